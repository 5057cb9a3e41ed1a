using System.Globalization;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Tappet.Runtime;

/// <summary>
/// Carries a <see cref="WiredField"/>'s inputs, outputs and marks through an MQTT broker. Nothing is retained or
/// queued.
/// </summary>
internal sealed class MqttField(MqttSettings settings) : IAsyncDisposable
{
    private static readonly TimeSpan BetweenMarks = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(500);

    private readonly ILookup<string, int> inputsByTopic = settings
        .Inputs.Index()
        .ToLookup(each => each.Item.Topic, each => each.Index);
    private readonly CancellationTokenSource closing = new();
    private readonly SemaphoreSlim hurry = new(0);
    private readonly string id = $"tappet-{Guid.NewGuid():N}";
    private Task life = Task.CompletedTask;

    public WiringPlan Plan { get; } =
        new(
            $"the MQTT broker at {settings.Broker}",
            [.. settings.Inputs.Select(input => input.Item)],
            [.. settings.Outputs.Select(output => output.Item)]
        )
        {
            Silence = settings.Silence,
            Fixed = [.. settings.Unproved.Select(signal => (signal, (byte)LampProving.Working))],
        };

    private string MarkTopic => $"{settings.Prefix}/marks/{id}";

    public void Connect(NodeHost host) => life = Task.Run(() => WorkAsync(host));

    /// <summary>The node has outputs to send.</summary>
    public void Hurry()
    {
        if (hurry.CurrentCount == 0 && !closing.IsCancellationRequested)
        {
            hurry.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await life;
        closing.Dispose();
        hurry.Dispose();
    }

    private static bool IsLostConnection(Exception error) =>
        error
            is MqttCommunicationException
                or MqttProtocolViolationException
                or OperationCanceledException
                or IOException
                or AuthenticationException;

    private static MqttApplicationMessage Message(string topic, string payload) =>
        new MqttApplicationMessageBuilder()
            .WithTopic(topic)
            .WithPayload(payload)
            .WithMessageExpiryInterval((uint)WiredField.OutputLife.TotalSeconds)
            .Build();

    private async Task WorkAsync(NodeHost host)
    {
        while (!closing.IsCancellationRequested)
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            client.ApplicationMessageReceivedAsync += received => Receive(host, received.ApplicationMessage);
            try
            {
                await ConnectAsync(client);
                host.Handle(new NodeInput.WiringFault(null));
                do
                {
                    Task hurried = hurry.WaitAsync(BetweenMarks, closing.Token);
                    await hurried.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    await PublishAsync(host, client);
                } while (!closing.IsCancellationRequested);
                await client.TryDisconnectAsync();
            }
            catch (Exception error) when (IsLostConnection(error))
            {
                host.Handle(new NodeInput.WiringFault(error.GetBaseException().Message.TrimEnd('.')));
                await Task.Delay(BetweenAttempts, closing.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ConnectAsync(IMqttClient client)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Broker.Host, settings.Broker.Port)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId(id)
            .WithCleanStart()
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(5))
            .WithTimeout(TimeSpan.FromSeconds(3));
        if (settings.Username is { } user)
        {
            options.WithCredentials(user, settings.Password);
        }

        if (settings.Authority is { } authority)
        {
            options.WithTlsOptions(tls => tls.WithTrustChain(authority).WithRevocationMode(X509RevocationMode.NoCheck));
        }

        var answer = await client.ConnectAsync(options.Build(), closing.Token);
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"it answers {answer.ResultCode}");
        }

        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (string topic in inputsByTopic.Select(each => each.Key).Append(MarkTopic))
        {
            subscription.WithTopicFilter(topic, retainHandling: MqttRetainHandling.DoNotSendOnSubscribe);
        }

        await client.SubscribeAsync(subscription.Build(), closing.Token);
    }

    private Task Receive(NodeHost host, MqttApplicationMessage message)
    {
        string text = message.ConvertPayloadToString()?.Trim() ?? string.Empty;
        if (message.Topic == MarkTopic && long.TryParse(text, CultureInfo.InvariantCulture, out long ticks))
        {
            host.Handle(new NodeInput.MarkReturned(new(ticks)));
        }

        // A retained message says what was once so. A broker is asked not to send any, and may all the same.
        foreach (int place in message.Retain ? [] : inputsByTopic[message.Topic])
        {
            byte value = settings.Inputs[place].Payloads.GetValueOrDefault(text, Telemetry.Safe);
            host.Handle(new NodeInput.InputsHeard(place, [value]));
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// Sends a mark, and the outputs that are due. It stops after one round of them, so that marks keep going.
    /// </summary>
    private async Task PublishAsync(NodeHost host, IMqttClient client)
    {
        using var patience = new CancellationTokenSource(WiredField.OutputLife);
        await client.PublishAsync(
            Message(MarkTopic, host.Now.Ticks.ToString(CultureInfo.InvariantCulture)),
            patience.Token
        );
        for (int sent = 0; sent < settings.Outputs.Count && NextOutput(host) is { } message; sent++)
        {
            await client.PublishAsync(message, patience.Token);
        }
    }

    private MqttApplicationMessage? NextOutput(NodeHost host)
    {
        if (
            host.Handle(new NodeInput.TakeOutputs(Most: 1)).OfType<NodeAction.Drive>().SingleOrDefault()
            is not { } drive
        )
        {
            return null;
        }

        var (place, value) = drive.Outputs.Single();
        var output = settings.Outputs[place];
        var payload = new
        {
            value = output.Words[value],
            epoch = drive.Epoch,
            validMs = WiredField.OutputLife.TotalMilliseconds,
        };
        return Message(output.Topic, JsonSerializer.Serialize(payload));
    }
}
