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
/// Real equipment behind an MQTT broker. Both directions carry present state over and over, so silence is the safe
/// state at either end: nothing is retained or queued, and a lost message needs no recovery.
/// </summary>
internal sealed class MqttField : IWiredField, IAsyncDisposable
{
    /// <summary>How long equipment may obey an output that is not repeated.</summary>
    public static readonly TimeSpan OutputLife = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan BetweenMarks = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(500);

    private readonly MqttSettings settings;
    private readonly SessionContext board;
    private readonly InputFreshness freshness;
    private readonly ILookup<string, WiredInput> inputs;
    private readonly Dictionary<Item, WiredOutput> outputs;
    private readonly Dictionary<Item, (byte Value, TimeSpan DueAt)> driven = [];
    private readonly CancellationTokenSource closing = new();
    private readonly SemaphoreSlim hurry = new(0);
    private readonly string id = $"tappet-{Guid.NewGuid():N}";
    private readonly ITimer watch;
    private readonly Task life;
    private Session? session;
    private long epoch;
    private string? fault;

    public MqttField(MqttSettings settings, SessionContext board)
    {
        this.settings = settings;
        this.board = board;
        freshness = new(settings.Silence);
        inputs = settings.Inputs.ToLookup(input => input.Topic);
        outputs = settings.Outputs.ToDictionary(output => output.Item);
        watch = board.Time.CreateTimer(_ => Expire(), null, BetweenMarks, BetweenMarks);
        life = Task.Run(WorkAsync);
    }

    public string? Problem =>
        freshness.IsCurrent(board.Now)
            ? null
            : $"Nothing is heard from the MQTT broker at {settings.Broker}{(fault is null ? string.Empty : $": {fault}")}.";

    private string MarkTopic => $"{settings.Prefix}/marks/{id}";

    public void Serve(Session? next)
    {
        session = next;
        epoch = next?.Epoch ?? epoch;
        foreach (
            var (item, value) in freshness.Values.Concat(
                settings.Unproved.Select(signal => (signal, (byte)LampProving.Working))
            )
        )
        {
            session?.Sense(item, value);
        }

        // A shift that has ended has put its signals to stop and its booms down. That is said once, since it is safe to
        // obey from anyone.
        foreach (var item in driven.Keys.Where(item => item.Kind == Kinds.Points || next is not null).ToList())
        {
            driven.Remove(item);
        }
    }

    public void Drive(Item item, byte value)
    {
        driven[item] = (value, TimeSpan.Zero);
        _ = hurry.CurrentCount == 0 ? hurry.Release() : 0;
    }

    public async ValueTask DisposeAsync()
    {
        await watch.DisposeAsync();
        await closing.CancelAsync();
        await life;
        closing.Dispose();
        hurry.Dispose();
    }

    private void Expire()
    {
        lock (board.Gate)
        {
            freshness.Expire(board.Now).ForEach(item => session?.Sense(item, Telemetry.Safe));
        }
    }

    private async Task WorkAsync()
    {
        while (!closing.IsCancellationRequested)
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            client.ApplicationMessageReceivedAsync += received => Receive(received.ApplicationMessage);
            try
            {
                await ConnectAsync(client);
                do
                {
                    await ((Task)hurry.WaitAsync(BetweenMarks, closing.Token)).ConfigureAwait(
                        ConfigureAwaitOptions.SuppressThrowing
                    );
                    using var patience = new CancellationTokenSource(OutputLife);
                    foreach (var message in Due())
                    {
                        await client.PublishAsync(message, patience.Token);
                    }
                } while (!closing.IsCancellationRequested);
                await client.TryDisconnectAsync();
            }
            catch (Exception error)
                when (error
                        is MqttCommunicationException
                            or MqttProtocolViolationException
                            or OperationCanceledException
                            or IOException
                            or AuthenticationException
                )
            {
                fault = error.GetBaseException().Message.TrimEnd('.');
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
        _ = settings.Username is { } user ? options.WithCredentials(user, settings.Password) : null;
        _ = settings.Authority is { } authority
            ? options.WithTlsOptions(tls =>
                tls.WithTrustChain(authority).WithRevocationMode(X509RevocationMode.NoCheck)
            )
            : null;
        if (
            (await client.ConnectAsync(options.Build(), closing.Token)).ResultCode
            is not MqttClientConnectResultCode.Success
                and var refusal
        )
        {
            throw new IOException($"it answers {refusal}");
        }

        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (string topic in inputs.Select(each => each.Key).Append(MarkTopic))
        {
            subscription.WithTopicFilter(topic, retainHandling: MqttRetainHandling.DoNotSendOnSubscribe);
        }

        await client.SubscribeAsync(subscription.Build(), closing.Token);
        fault = null;
    }

    private Task Receive(MqttApplicationMessage message)
    {
        string text = message.ConvertPayloadToString()?.Trim() ?? string.Empty;
        lock (board.Gate)
        {
            if (
                message.Topic == MarkTopic
                && long.TryParse(text, CultureInfo.InvariantCulture, out long ticks)
                && ticks <= board.Now.Ticks
            )
            {
                freshness.Mark(new(ticks));
            }

            // A retained message says what was once so. A broker is asked not to send any, and may all the same.
            foreach (var input in message.Retain ? [] : inputs[message.Topic])
            {
                if (
                    freshness.Take(input.Item, input.Payloads.GetValueOrDefault(text, Telemetry.Safe), board.Now) is
                    { } value
                )
                {
                    session?.Sense(input.Item, value);
                }
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// Each is made only as it is about to be sent, so a node that was frozen sends nothing that it decided before.
    /// </summary>
    private IEnumerable<MqttApplicationMessage> Due()
    {
        yield return Message(MarkTopic, string.Create(CultureInfo.InvariantCulture, $"{board.Now.Ticks}"));
        foreach (var output in outputs.Values)
        {
            string? payload = null;
            lock (board.Gate)
            {
                if (
                    driven.TryGetValue(output.Item, out var order)
                    && order.DueAt <= board.Now
                    && session?.IsInCharge != false
                )
                {
                    driven[output.Item] = (
                        order.Value,
                        session is null ? TimeSpan.MaxValue : board.Now + Contact.Heartbeat
                    );
                    payload = JsonSerializer.Serialize(
                        new
                        {
                            value = output.Words[order.Value],
                            epoch,
                            validMs = OutputLife.TotalMilliseconds,
                        }
                    );
                }
            }

            if (payload is not null)
            {
                yield return Message(output.Topic, payload);
            }
        }
    }

    private static MqttApplicationMessage Message(string topic, string payload) =>
        new MqttApplicationMessageBuilder()
            .WithTopic(topic)
            .WithPayload(payload)
            .WithMessageExpiryInterval((uint)OutputLife.TotalSeconds)
            .Build();
}
