using Akka.Actor;
using Microsoft.Extensions.Time.Testing;

namespace Tappet.Runtime.Tests;

/// <summary>A real node on SQLite, with a clock that moves only when it is told to.</summary>
internal sealed class LiveLithgow : IAsyncDisposable
{
    private readonly FakeTimeProvider time = new();
    private readonly DataFolder data;
    private readonly ActorSystem system;

    private LiveLithgow(string folder)
    {
        data = DataFolder.Open(folder, Lithgow.Railway, Lithgow.Network);
        system = ActorSystems.Create(SqliteStore.Settings(folder));
        Node = new Node(Lithgow.Railway, Lithgow.Interlocking, data, time);
        Node.Start(system);
    }

    public Node Node { get; }

    public NodeStatus Status => Node.Indications.Status;

    public IEnumerable<string> Aspects => Node.Indications.Picture().Items.Where(each => each.Item.Kind == Kinds.Signal).Select(each => each.State).Distinct();

    public IReadOnlyList<TrainView> Trains => Node.Indications.Picture().Field.Trains;

    public string this[string kind, string name] => Node.Indications.Picture().Items.Single(each => each.Item == Lithgow.Item(kind, name)).State;

    public static async Task<LiveLithgow> StartAsync(Scratch scratch)
    {
        var live = new LiveLithgow(scratch.Folder);
        await live.Node.Started;
        return live;
    }

    public Task<Outcome> TryAsync(string line, string? key = null) => Node.ExecuteAsync(Lithgow.Command(line), key);

    public async Task DoAsync(params string[] lines)
    {
        foreach (string line in lines)
        {
            var outcome = await TryAsync(line);
            Assert.True(outcome.Verdict == Verdict.Accepted, $"{line}: {string.Join("; ", outcome.Reasons)}");
        }
    }

    /// <summary>Moves the clock without waiting for what that sets off.</summary>
    public void Jump(double seconds) => time.Advance(TimeSpan.FromSeconds(seconds));

    public async Task PassAsync(int seconds)
    {
        for (int half = 0; half < 2 * seconds; half++)
        {
            Jump(0.5);
            await Node.SettleAsync();
        }
    }

    /// <summary>The node sets the timer for its next attempt on a thread of its own, so the clock is moved until it has.</summary>
    public async Task ResumeAsync()
    {
        while (Status.Health != Health.Working)
        {
            Jump(0.1);
            await Task.WhenAny(Node.Indications.WhenAfter(Node.Indications.Picture().Number), Task.Delay(20));
        }

        // Frames that grew too old while the clock was moving are repeated.
        await Node.SettleAsync();
        await PassAsync(2);
    }

    public async ValueTask DisposeAsync()
    {
        await Node.DisposeAsync();
        await system.Terminate();
        data.Dispose();
    }
}
