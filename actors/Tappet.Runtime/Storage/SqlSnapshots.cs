using System.Data.Common;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Snapshot;

namespace Tappet.Runtime;

/// <summary>
/// The plugin's snapshot store. On SQLite it takes turns with the journal, since a writer that finds the file busy
/// sleeps for 150 ms.
/// </summary>
internal sealed class SqlSnapshots(Config config) : SqlSnapshotStore(config)
{
    private readonly Config config = config;
    private readonly IActorRef? journal =
        config.GetString("provider-name") == SqlPlugins.Sqlite
            ? Persistence.Instance.Apply(Context.System).JournalFor(string.Empty)
            : null;

    protected override Task<SelectedSnapshot?> LoadAsync(
        string persistenceId,
        SnapshotSelectionCriteria criteria,
        CancellationToken cancellationToken
    )
    {
        const string Sql =
            "SELECT sequence_number, snapshot, manifest FROM snapshot "
            + "WHERE persistence_id = $1 AND sequence_number <= $2 ORDER BY 1 DESC LIMIT 1";
        SelectedSnapshot Read(DbDataReader row)
        {
            var entry = SqlPlugins.EntryOf(row);
            return new(new SnapshotMetadata(persistenceId, row.GetInt64(0), entry.When.UtcDateTime), entry);
        }

        var found = SqlPlugins.Query(config, Sql, [persistenceId, criteria.MaxSequenceNr], Read);
        return Task.FromResult(found.FirstOrDefault());
    }

    protected override Task SaveAsync(SnapshotMetadata metadata, object snapshot, CancellationToken cancellationToken)
    {
        if (journal is null)
        {
            return base.SaveAsync(metadata, snapshot, cancellationToken);
        }

        var turn = new SqlJournal.Turn(new(() => base.SaveAsync(metadata, snapshot, cancellationToken)));
        journal.Tell(turn);
        return turn.Work.Unwrap();
    }
}
