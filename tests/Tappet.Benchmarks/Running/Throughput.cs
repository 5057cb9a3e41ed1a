using System.Diagnostics;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.Benchmarks;

internal sealed class Throughput : IBenchmark
{
    private const int Loops = 100;
    private const int BareEntriesEach = 5;

    private static readonly TimeSpan Spell = TimeSpan.FromSeconds(10);

    public string Name => "throughput";

    public string Description =>
        $"journal entries a second with {Loops} signallers at work, beside bare Akka.Persistence.Sql with as many actors";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workspace = new BenchmarkFolder();
        var railway = Railways.Load(workspace.Loops(Loops));
        var interlocking = railway.BuildInterlocking();
        int actors = interlocking.Network.Machines.Count;
        void Compare(string store, double ours, double bare)
        {
            card.Note($"{store}, {actors} actors", $"{ours:N0} entries a second, and {bare:N0} bare");
            card.AtLeast($"{store}, share of bare", 100 * ours / bare, 70, "per cent");
        }

        var folder = workspace.NewFolder();
        var bareFolder = workspace.NewFolder();
        var rate = 0.0;
        await BusyLine.OnSqliteAsync(railway, folder, async round =>
            rate = await RateAsync(round, () => MeasuredStart.Entries(folder))
        );
        Compare(
            "SQLite",
            rate,
            await BareJournal.OnSqliteAsync(railway, bareFolder, actors, bare =>
                RateAsync(() => bare.WriteAsync(BareEntriesEach), () => MeasuredStart.Entries(bareFolder))
            )
        );

        if (Services.Address(Services.PostgreSql) is not { } server)
        {
            card.NotMeasured("PostgreSQL", ".ci/services");
            return;
        }

        using var store = new PostgresStore(server, new Territory([$"t{Guid.NewGuid():N}"], []));
        var journal = new PostgresJournal(store, Edition.Of(railway), "benchmark");
        long Count() => store.Query("SELECT max(ordering) FROM journal", [], row => row.GetInt64(0))[0];
        await BusyLine.RunAsync(railway, interlocking, journal, store.Settings, journal.Lease, async round =>
            rate = await RateAsync(round, Count)
        );

        // Only the holder of the lease can write.
        journal.Lease.Take();
        await using var held = new HeldLease(journal.Lease);
        using (var bare = new BareJournal(store.Settings, actors, writers: 2))
        {
            Compare("PostgreSQL", rate, await RateAsync(() => bare.WriteAsync(BareEntriesEach), Count));
        }
    }

    /// <summary>The first spell lets the runtime compile, and the second is measured.</summary>
    private static async Task<double> RateAsync(Func<Task> round, Func<long> entries)
    {
        async Task<TimeSpan> SpellAsync()
        {
            var clock = Stopwatch.StartNew();
            while (clock.Elapsed < Spell)
            {
                await round();
            }

            return clock.Elapsed;
        }

        await SpellAsync();
        long before = entries();
        var taken = await SpellAsync();
        return (entries() - before) / taken.TotalSeconds;
    }
}
