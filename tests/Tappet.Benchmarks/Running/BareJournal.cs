using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;
using Akka.Persistence.Sql.Snapshot;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.Benchmarks;

/// <summary>
/// The baseline: Akka.Persistence.Sql's own journal on Tappet's tables and settings, with actors that do nothing but
/// persist.
/// </summary>
internal sealed class BareJournal(Config store, int actors, int writers) : IDisposable
{
    private readonly ActorSystem system = ActorSystems.Create(
        ConfigurationFactory
            .ParseString(
                $$"""
                akka.persistence.journal.sql { class = "{{ActorSystems.NameOf<SqlWriteJournal>()}}", parallelism = {{writers}}, batch-size = 1000 }
                akka.persistence.snapshot-store.sql.class = "{{ActorSystems.NameOf<SqlSnapshotStore>()}}"
                """
            )
            .WithFallback(store)
    );

    private IActorRef[] scribes;

    public static async Task<T> OnSqliteAsync<T>(
        Railway railway,
        string folder,
        int actors,
        Func<BareJournal, Task<T>> use
    )
    {
        using var data = DataFolder.Open(folder, Edition.Of(railway));
        using var bare = new BareJournal(SqliteStore.Settings(folder), actors, writers: 1);
        return await use(bare);
    }

    /// <summary>Has each actor write some entries, each durable before its next.</summary>
    public Task WriteAsync(int each) =>
        Task.WhenAll(
            (
                scribes ??= [
                    .. Enumerable
                        .Range(0, actors)
                        .Select(number => system.ActorOf(Props.Create<PersistingActor>($"bare/{number}"))),
                ]
            ).Select(scribe =>
            {
                var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                scribe.Tell((each, done));
                return done.Task;
            })
        );

    public void Dispose() => system.Dispose();

    internal sealed class PersistingActor(string persistenceId) : UntypedPersistentActor
    {
        public override string PersistenceId => persistenceId;

        protected override void OnRecover(object message) { }

        protected override void OnCommand(object message)
        {
            var (left, done) = ((int, TaskCompletionSource))message;
            if (left == 0)
            {
                done.SetResult();
                return;
            }

            Persist(Entries.Of([new("LockGranted", "route 1DH to 1DM", "held")]), _ => OnCommand((left - 1, done)));
        }
    }
}
