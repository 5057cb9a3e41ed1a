using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace Tappet.Drills;

/// <summary>
/// Follows every node's event stream, and records what each shows of its own territory while it is in charge of it.
/// All that it hears waits for <see cref="CatchUp"/>, so the drill has only one thread to think about.
/// </summary>
internal sealed class EventStreamRecorder(NodeLayout layout, IReadOnlyList<int> territories, HttpClient http)
{
    /// <summary>A stream has a heartbeat every 500 ms.</summary>
    private static readonly TimeSpan LongestQuiet = TimeSpan.FromMilliseconds(600);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<Action> pending = [];
    private readonly NodeView[] views = [.. territories.Select(_ => new NodeView())];
    private readonly int?[] inCharge = new int?[layout.Count];
    private readonly Dictionary<Item, string> shown = [];
    private readonly HashSet<string> incidents = [];

    public TimeSpan Now => clock.Elapsed;

    public List<RecordedEvent> History { get; } = [];

    /// <summary>
    /// Each train's tracks from tail to head, and when the node that drives it last showed them changed.
    /// </summary>
    public Dictionary<string, (Item[] Tracks, TimeSpan Since)> Trains { get; } = [];

    public bool HasSeenIncident => incidents.Count > 0;

    /// <summary>Every territory is being worked with no problem, and every other node is standing by.</summary>
    public bool IsAllWell => !Unwell.Any() && Array.TrueForAll(inCharge, node => node is not null);

    public IEnumerable<int> Unwell =>
        Enumerable
            .Range(0, views.Length)
            .Where(node => views[node].Status != (inCharge[territories[node]] == node ? "working" : "standby"));

    public int? InCharge(int territory) => inCharge[territory];

    public Uri? AddressOf(int node) => views[node].Address;

    public string StatusOf(int node) => $"{views[node].Status}. {views[node].Problem}".TrimEnd();

    public string Shown(Item item) => shown.GetValueOrDefault(item, "unknown");

    public bool AnyShows(string train) => Array.Exists(views, view => view.Trains.Contains(train));

    /// <summary>Any thread may call it.</summary>
    public void Later(Action action) => pending.Enqueue(action);

    public void CatchUp()
    {
        while (pending.TryDequeue(out var action))
        {
            action();
        }
    }

    public void Follow(int node, Uri address, CancellationToken cancel)
    {
        views[node] = new() { Address = address };
        _ = FollowAsync(node, views[node], cancel);
    }

    /// <summary>Is told that the drill has killed, frozen or thawed a node.</summary>
    public void NoteDown(int node, bool isDown, bool isForGood = false)
    {
        views[node].HeardAt = null;
        if (isForGood)
        {
            views[node] = new();
        }
        if (inCharge[territories[node]] == node)
        {
            History.Add(new RecordedEvent.Down(Now, territories[node], isDown));
        }
    }

    private static Item ItemOf(JsonElement body, string kind) =>
        new(body.GetProperty("location").GetString()!, kind, body.GetProperty("name").GetString()!);

    private async Task FollowAsync(int node, NodeView view, CancellationToken cancel)
    {
        try
        {
            await using var stream = await http.GetStreamAsync(new Uri(view.Address!, "/api/v1/events"), cancel);
            var parser = SseParser.Create(stream, (_, data) => JsonElement.Parse(data));
            await foreach (var item in parser.EnumerateAsync(cancel))
            {
                var when = Now;
                Later(() => Take(node, view, item, when));
            }
        }
        catch (Exception ended) when (ended is IOException or HttpRequestException or OperationCanceledException)
        {
            // The node has gone. If the drill did not kill it, it will never be well again, and that is reported.
        }

        Later(() => view.Status = "gone");
    }

    private void Take(int node, NodeView view, SseItem<JsonElement> item, TimeSpan when)
    {
        if (view != views[node])
        {
            return;
        }

        if (when - view.HeardAt is { } quiet && quiet > LongestQuiet)
        {
            History.Add(new RecordedEvent.Stall(when, quiet));
        }

        view.HeardAt = when;
        if (item.EventType is "state" or "item")
        {
            JsonElement[] bodies =
                item.EventType == "item" ? [item.Data] : [.. item.Data.GetProperty("items").EnumerateArray()];
            foreach (var body in bodies)
            {
                string kind = body.GetProperty("kind").GetString()!;
                Show(node, ItemOf(body, kind), body.GetProperty("state").GetString()!, when);
            }
        }

        if (item.EventType is "state" or "status")
        {
            TakeStatus(node, item.Data, when);
        }

        if (item.EventType is "state" or "field")
        {
            TakeField(node, item.Data, when);
        }
    }

    private void Show(int node, Item item, string state, TimeSpan when)
    {
        if (layout.Host(item.Location) == territories[node])
        {
            views[node].Items[item] = state;
            if (inCharge[territories[node]] == node && Shown(item) != state)
            {
                shown[item] = state;
                History.Add(new RecordedEvent.Shown(when, item, state));
            }
        }
    }

    /// <summary>
    /// Only a node that begins working takes charge. One that wakes still believing that it is does not.
    /// </summary>
    private void TakeStatus(int node, JsonElement body, TimeSpan when)
    {
        var view = views[node];
        bool wasWorking = view.IsWorking;
        view.Status = body.GetProperty("status").GetString()!;
        view.Problem = body.TryGetProperty("problem", out var problem) ? problem.GetString() : null;
        if (view.IsWorking && !wasWorking)
        {
            inCharge[territories[node]] = node;
            foreach (var (item, state) in view.Items.ToList())
            {
                Show(node, item, state, when);
            }

            History.Add(new RecordedEvent.Down(when, territories[node], IsDown: false));
        }
    }

    private void TakeField(int node, JsonElement body, TimeSpan when)
    {
        views[node].Trains.Clear();
        foreach (var train in body.GetProperty("trains").EnumerateArray())
        {
            string name = train.GetProperty("name").GetString()!;
            Item[] tracks =
            [
                .. train.GetProperty("tracks").EnumerateArray().Select(track => ItemOf(track, Kinds.Track)),
            ];
            views[node].Trains.Add(name);
            bool isDrivenHere = tracks is [.., var head] && layout.Keeper(head) == territories[node];
            if (isDrivenHere && Trains.GetValueOrDefault(name).Tracks?.SequenceEqual(tracks) != true)
            {
                Trains[name] = (tracks, when);
            }
        }

        History.AddRange(
            body.GetProperty("incidents")
                .EnumerateArray()
                .Select(incident => incident.GetString()!)
                .Where(incidents.Add)
                .Select(text => new RecordedEvent.Incident(when, text))
        );
    }

    private sealed class NodeView
    {
        public Uri? Address { get; init; }

        public string Status { get; set; } = "not running";

        public string? Problem { get; set; }

        public bool IsWorking => Status is "working" or "degraded";

        public TimeSpan? HeardAt { get; set; }

        public Dictionary<Item, string> Items { get; } = [];

        public HashSet<string> Trains { get; } = [];
    }
}
