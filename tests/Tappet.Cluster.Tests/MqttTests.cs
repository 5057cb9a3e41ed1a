using System.Collections.Concurrent;
using System.Net;
using MQTTnet;

namespace Tappet.Cluster.Tests;

public sealed class MqttTests
{
    [Needs(Services.Mqtt)]
    public async Task Equipment_is_believed_only_while_it_keeps_speaking_and_outputs_are_neither_retained_nor_repeated_for_a_dead_node()
    {
        await using var cluster = new ProcessCluster("1", parts: 1);
        var broker = HostPort.Parse(Services.Address(Services.Mqtt));
        var prefix = $"t{Guid.NewGuid():N}";
        File.AppendAllText(
            cluster.PathOf("node-1.conf"),
            $$"""
            mqtt {
              broker = "{{broker}}", prefix = {{prefix}}, lamp-proving = no
              words.track { clear = INACTIVE }
              topics { "loop-1/signal/1DM" { set = "{{prefix}}/mast/7" }, "loop-1/track/1ST" { state = "{{prefix}}/block/3" } }
            }
            """
        );
        ConcurrentQueue<string> orders = [];
        using var layout = await ConnectAsync(orders);
        await layout.PublishStringAsync($"{prefix}/block/3", "INACTIVE", retain: true);
        await cluster.StartAllAsync();

        ConcurrentDictionary<string, string> saying = new()
        {
            [$"{prefix}/loop-1/points/1B/state"] = "normal",
            [$"{prefix}/loop-1/track/1BT/state"] = "INACTIVE",
            [$"{prefix}/loop-1/track/UET/state"] = "INACTIVE",
        };
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        var speaking = SpeakAsync();
        await cluster.UntilShownAsync("node-1", "track", "1BT", "clear");
        Assert.Equal("occupied", await cluster.ShownAsync("node-1", "track", "1ST"));
        Assert.Equal(HttpStatusCode.Conflict, (await cluster.TryAsync("node-1", "clear track 1ST")).Status);

        saying[$"{prefix}/block/3"] = "INACTIVE";
        await cluster.UntilAsync("the signal is driven to proceed", async () =>
            await cluster.TryAsync("node-1", "set signal 1DM") is var _
            && orders.LastOrDefault()
                is """{"value":"caution","epoch":0,"validMs":1000}"""
                    or """{"value":"clear","epoch":0,"validMs":1000}"""
        );
        saying.TryRemove($"{prefix}/block/3", out _);
        await cluster.UntilShownAsync("node-1", "track", "1ST", "occupied");
        await cluster.UntilAsync("the signal is driven to stop", () => Task.FromResult(orders.Last().Contains("stop")));

        // The broker keeps order, so a retained output would come before this.
        await cluster.KillAsync("node-1");
        ConcurrentQueue<string> later = [];
        using var newcomer = await ConnectAsync(later);
        await newcomer.PublishStringAsync($"{prefix}/mast/7", "nothing else");
        await cluster.UntilAsync("the newcomer hears itself", () => Task.FromResult(!later.IsEmpty));
        Assert.Equal(["nothing else"], later);
        ticks.Dispose();
        await speaking;

        async Task SpeakAsync()
        {
            while (await ticks.WaitForNextTickAsync())
            {
                await Task.WhenAll(saying.Select(each => layout.PublishStringAsync(each.Key, each.Value)));
            }
        }

        async Task<IMqttClient> ConnectAsync(ConcurrentQueue<string> heard)
        {
            var client = new MqttClientFactory().CreateMqttClient();
            client.ApplicationMessageReceivedAsync += received =>
            {
                heard.Enqueue(received.ApplicationMessage.ConvertPayloadToString());
                return Task.CompletedTask;
            };
            await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port).Build());
            await client.SubscribeAsync($"{prefix}/mast/7");
            return client;
        }
    }
}
