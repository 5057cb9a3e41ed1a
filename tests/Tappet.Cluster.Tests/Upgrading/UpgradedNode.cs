using Akka.Actor;
using Microsoft.Extensions.Time.Testing;
using Tappet.Layout.Commands;

namespace Tappet.Cluster.Tests;

/// <summary>Lithgow on real actors and a pinned journal, with a clock that stands still.</summary>
internal sealed class UpgradedNode : IAsyncDisposable
{
    private readonly IJournalReader reader;
    private readonly ActorSystem system;
    private readonly LiveNode node;

    private UpgradedNode(JournalCopy journal, IReadOnlyList<Migration> migrations)
    {
        (reader, var lease, var store) = journal.Open(migrations, Said.Add);
        system = ActorSystems.Create(store);
        var (railway, interlocking, _) = JournalCopy.Lithgow;

        // An idempotency key is honoured for a day after its entry.
        var time = new FakeTimeProvider(journal.ReadRegister().Max(line => line.Time));
        node = new(railway, interlocking, reader, system, time, new(Lease: lease));
    }

    /// <summary>What the operator was told.</summary>
    public List<string> Said { get; } = [];

    public IReadOnlyList<TrainView> Trains => node.Indications.Picture().Field.Trains;

    public string this[string path] => node.Indications.Picture().Items.Single(each => each.Item.Path == path).State;

    public static async Task<UpgradedNode> StartAsync(JournalCopy journal, params Migration[] migrations)
    {
        var started = new UpgradedNode(journal, migrations.Length > 0 ? migrations : Migration.All);
        await started.node.StartAsync();
        await started.node.SettleAsync();
        Assert.Null(started.node.Indications.Status.Problem);
        return started;
    }

    public Task<Outcome> TryAsync(string line, string key = null) =>
        node.ExecuteAsync(new CommandReader(node.Catalogue).Read(line, "lithgow-coal-stage"), key);

    public async Task RepeatAsync(string line, int times)
    {
        for (int done = 0; done < times; done++)
        {
            Assert.Equal(CommandStatus.Accepted, (await TryAsync(line)).Status);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await node.DisposeAsync();
        await system.Terminate();
        (reader as IDisposable)?.Dispose();
    }
}
