using System.Collections.Concurrent;
using System.Collections.Immutable;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;
using Akka.Persistence.Sql.Snapshot;
using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>
/// Akka.Persistence.Sql with its three recovery queries in plain SQL. It writes as it always does. Its own reads
/// go through LINQ, a transaction and a stream for each actor, which took half of the time to start a large railway.
/// </summary>
internal static class SqlitePlugins
{
    private static List<T> Query<T>(Config config, string sql, object[] values, Func<SqliteDataReader, T> read)
    {
        using var connection = new SqliteConnection(config.GetString("connection-string"));
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index + 1}", value)));
        using var rows = command.ExecuteReader();
        List<T> results = [];
        while (rows.Read())
        {
            results.Add(read(rows));
        }

        return results;
    }

    private static Entry EntryOf(SqliteDataReader row) => Entries.Decode(row.GetFieldValue<byte[]>(1), row.GetString(2));

    internal sealed class Journal(Config config) : SqlWriteJournal(config)
    {
        private readonly Config config = config;
        private readonly ConcurrentDictionary<string, Task> lastWrites = [];

        public override async Task<long> ReadHighestSequenceNrAsync(string persistenceId, long fromSequenceNr, CancellationToken cancellationToken)
        {
            // An earlier incarnation's write may yet land, and the new one must start from after it.
            await lastWrites.GetValueOrDefault(persistenceId, Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return Query(config, "SELECT coalesce(max(sequence_number), 0) FROM journal WHERE persistence_id = $1", [persistenceId], row => row.GetInt64(0))[0];
        }

        public override Task ReplayMessagesAsync(
            IActorContext context, string persistenceId, long fromSequenceNr, long toSequenceNr, long max, Action<IPersistentRepresentation> recoveryCallback)
        {
            const string Sql = """
                SELECT sequence_number, message, manifest, writer_uuid FROM journal
                WHERE persistence_id = $1 AND sequence_number BETWEEN $2 AND $3 ORDER BY sequence_number LIMIT $4
                """;
            Query(config, Sql, [persistenceId, fromSequenceNr, toSequenceNr, max], row => new Persistent(EntryOf(row), row.GetInt64(0), persistenceId, writerGuid: row.GetString(3)))
                .ForEach(entry => recoveryCallback(entry));
            return Task.CompletedTask;
        }

        protected override Task<IImmutableList<Exception>> WriteMessagesAsync(IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken)
        {
            var writes = messages.ToList();
            var written = base.WriteMessagesAsync(writes, cancellationToken);
            lastWrites[writes[0].PersistenceId] = written;
            return written;
        }
    }

    internal sealed class Snapshots(Config config) : SqlSnapshotStore(config)
    {
        private readonly Config config = config;

        protected override Task<SelectedSnapshot?> LoadAsync(string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
        {
            const string Sql = "SELECT sequence_number, snapshot, manifest FROM snapshot WHERE persistence_id = $1 AND sequence_number <= $2 ORDER BY 1 DESC LIMIT 1";
            return Task.FromResult(Query(config, Sql, [persistenceId, criteria.MaxSequenceNr], row =>
            {
                var entry = EntryOf(row);
                return new SelectedSnapshot(new SnapshotMetadata(persistenceId, row.GetInt64(0), entry.When.UtcDateTime), entry);
            }).FirstOrDefault());
        }
    }
}
