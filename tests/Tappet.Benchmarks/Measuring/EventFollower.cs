using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace Tappet.Benchmarks;

/// <summary>Follows one node's events, so that no change is missed and none has to be polled for.</summary>
internal sealed class EventFollower
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<string, string> states = [];

    /// <summary>It follows until the node ends.</summary>
    public EventFollower(HttpClient http, string url) => _ = FollowAsync(http, $"{url}/api/v1/events");

    public EventFollower(ProcessCluster cluster, string node)
        : this(cluster.Http, cluster.Url(node, string.Empty)) { }

    public event Action Changed = () => { };

    /// <param name="item">Such as "signal 41.25".</param>
    public string this[string item] => states.GetValueOrDefault(item);

    public bool ShowsProceed(string signal) => this[$"signal {signal}"] is "caution" or "clear";

    /// <summary>Gives how long it took.</summary>
    public async Task<TimeSpan> UntilAsync(string signal, bool proceed)
    {
        var clock = Stopwatch.StartNew();
        var seen = new TaskCompletionSource<TimeSpan>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Look() => _ = ShowsProceed(signal) == proceed && seen.TrySetResult(clock.Elapsed);
        Changed += Look;
        Look();
        await ((Task)seen.Task).WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Changed -= Look;
        return seen.Task.IsCompleted
            ? await seen.Task
            : throw new TimeoutException($"Signal {signal} is still {this[$"signal {signal}"]}.");
    }

    private async Task FollowAsync(HttpClient http, string url)
    {
        await foreach (var news in SseParser.Create(await http.GetStreamAsync(url)).EnumerateAsync())
        {
            var body = JsonSerializer.Deserialize<JsonElement>(news.Data);
            foreach (
                var item in news.EventType switch
                {
                    "state" => body.GetProperty("items").EnumerateArray(),
                    "item" => [body],
                    _ => Enumerable.Empty<JsonElement>(),
                }
            )
            {
                states[$"{item.GetProperty("kind")} {item.GetProperty("name")}"] = item.GetProperty("state")
                    .GetString();
            }

            Changed();
        }
    }
}
