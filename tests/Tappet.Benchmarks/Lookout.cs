using System.Collections.Concurrent;
using System.Net.ServerSentEvents;
using System.Text.Json;
using Tappet.Cluster.Tests;

namespace Tappet.Benchmarks;

/// <summary>Follows one node's events, so that no change is missed and none has to be polled for.</summary>
internal sealed class Lookout
{
    private readonly ConcurrentDictionary<string, string> states = [];
    private readonly Rack rack;

    /// <summary>It follows until the node ends.</summary>
    public Lookout(Rack rack, string node)
    {
        this.rack = rack;
        _ = FollowAsync(rack.Url(node, "/api/v1/events"));
    }

    public Action Changed { get; set; } = () => { };

    /// <param name="item">Such as "signal 41.25".</param>
    public string this[string item] => states.GetValueOrDefault(item);

    public bool ShowsProceed(string signal) => this[$"signal {signal}"] is "caution" or "clear";

    public Task<TimeSpan> UntilAsync(string signal, bool proceed) => rack.UntilAsync($"{signal} is {(proceed ? "off" : "on")}", () => Task.FromResult(ShowsProceed(signal) == proceed));

    private async Task FollowAsync(string url)
    {
        await foreach (var news in SseParser.Create(await rack.Http.GetStreamAsync(url)).EnumerateAsync())
        {
            var body = JsonSerializer.Deserialize<JsonElement>(news.Data);
            foreach (var item in news.EventType switch { "state" => body.GetProperty("items").EnumerateArray(), "item" => [body], _ => Enumerable.Empty<JsonElement>() })
            {
                states[$"{item.GetProperty("kind")} {item.GetProperty("name")}"] = item.GetProperty("state").GetString();
            }

            Changed();
        }
    }
}
