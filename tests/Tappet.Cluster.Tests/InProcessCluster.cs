using Akka.Actor;
using Microsoft.Extensions.Time.Testing;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Cluster.Tests;

/// <summary>
/// Real nodes on SQLite in one process, with a clock that moves and packets that arrive only when the test says.
/// </summary>
internal sealed class InProcessCluster : IAsyncDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("tappet-cluster").FullName;
    private readonly FakeTimeProvider time = new();
    private readonly Queue<(string From, string To, Packet Packet)> inFlight = [];
    private readonly Dictionary<string, (LiveNode Node, DataFolder Data)> running = [];
    private readonly Dictionary<string, ActorSystem> systems = [];
    private readonly Territory[] territories;

    /// <param name="shares">For each loop of a generated line, the nodes that host it, a letter each.</param>
    public InProcessCluster(params string[] shares)
    {
        Railway = Railways.Parse(PassingLoops.Write(shares.Length));
        territories =
        [
            .. shares.Select(
                (nodes, index) => new Territory([$"loop-{index + 1}"], nodes.Select(letter => $"{letter}"))
            ),
        ];
    }

    public Railway Railway { get; }

    /// <summary>Says whether a packet is delivered. One that is not is lost.</summary>
    public Func<string, string, Packet, bool> Delivers { get; set; } = (_, _, _) => true;

    /// <summary>Is called whenever a packet has been dealt with.</summary>
    public Action Watch { get; set; } = () => { };

    public LiveNode this[string node] => running[node].Node;

    public static async Task<InProcessCluster> StartAsync(params string[] shares)
    {
        var cluster = new InProcessCluster(shares);
        foreach (string node in shares)
        {
            await cluster.StartAsync(node);
        }

        await cluster.PassAsync(2);
        return cluster;
    }

    public async Task StartAsync(string name, Railway railway = null, ILease lease = null)
    {
        railway ??= Railway;
        var division = new Division(railway.BuildInterlocking(), territories);
        string path = Path.Combine(folder, name);
        var data = DataFolder.Open(
            path,
            Edition.Of(railway, division, territories.Single(each => each.Nodes.Contains(name)))
        );
        var system = systems[name] = systems.GetValueOrDefault(name) ?? ActorSystems.Create(SqliteStore.Settings(path));
        var port = new ClusterPort(new(name, division), (to, packet) => Post(name, to, packet), new LogQueue(time));
        var node = new LiveNode(railway, division.Interlocking, data, system, time, new(port, lease));
        running[name] = (node, data);
        await node.StartAsync();
    }

    /// <summary>Nobody is told, and whatever it had sent or was to be sent is lost.</summary>
    public async Task CrashAsync(string name)
    {
        var (node, data) = running[name];
        lock (inFlight)
        {
            running.Remove(name);
        }

        await node.DisposeAsync();
        data.Dispose();
        await QuietAsync();
    }

    public string Shown(string node, string kind, string name) =>
        this[node].Indications.Picture().Items.Single(each => each.Item.Kind == kind && each.Item.Name == name).State;

    /// <summary>Each train that a node shows, as "T1 on 1ST 2AT".</summary>
    public string Trains(string node) =>
        string.Join(
            ", ",
            this[node]
                .Indications.Picture()
                .Field.Trains.Select(train =>
                    $"{train.Name} on {string.Join(' ', train.Tracks.Select(track => track.Name))}"
                )
        );

    public Task<Outcome> Begin(string node, string line, string key = null) =>
        this[node].ExecuteAsync(new CommandReader(this[node].Catalogue).Read(line, null), key);

    public async Task<Outcome> TryAsync(string node, string line, string key = null)
    {
        var outcome = Begin(node, line, key);
        while (!outcome.IsCompleted)
        {
            await Task.WhenAny(outcome, Task.Delay(5));
            await PassAsync(0.05);
        }

        return await outcome;
    }

    public async Task DoAsync(string node, params string[] lines)
    {
        foreach (string line in lines)
        {
            var outcome = await TryAsync(node, line);
            Assert.True(outcome.Status == CommandStatus.Accepted, $"{line}: {string.Join("; ", outcome.Reasons)}");
            await PassAsync(0.1);
        }
    }

    public async Task PassAsync(double seconds)
    {
        var step = TimeSpan.FromSeconds(seconds > 10 ? 0.25 : 0.05);
        for (var left = TimeSpan.FromSeconds(seconds); left > TimeSpan.Zero; left -= step)
        {
            time.Advance(step);
            await QuietAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        Watch = () => { };
        foreach (string node in running.Keys.ToList())
        {
            await CrashAsync(node);
        }

        await Task.WhenAll(systems.Values.Select(system => system.Terminate()));
        Directory.Delete(folder, recursive: true);
    }

    private void Post(string from, string to, Packet packet)
    {
        lock (inFlight)
        {
            inFlight.Enqueue((from, to, packet));
        }
    }

    private async Task QuietAsync()
    {
        do
        {
            foreach (var (node, _) in running.Values)
            {
                await node.SettleAsync();
            }

            Watch();
        } while (DeliverOne());
    }

    private bool DeliverOne()
    {
        (string From, string To, Packet Packet) next;
        lock (inFlight)
        {
            if (!inFlight.TryDequeue(out next))
            {
                return false;
            }
        }

        if (running.ContainsKey(next.From) && running.ContainsKey(next.To) && Delivers(next.From, next.To, next.Packet))
        {
            this[next.To].Cluster.Receive(next.Packet);
        }

        return true;
    }
}
