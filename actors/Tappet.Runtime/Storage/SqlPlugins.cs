using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Journal;
using Akka.Persistence.Sql.Snapshot;
using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>
/// Akka.Persistence.Sql with its three recovery queries in plain SQL. It writes as it always does. Its own reads
/// go through LINQ, a transaction and a stream for each actor, which took half of the time to start a large railway.
/// </summary>
internal static class SqlPlugins
{
    public const string Sqlite = "SQLite.MS";
    public const string PostgreSql = "PostgreSQL.15";

    public static Config Settings(string connectionString, string provider, int parallelism)
    {
        string connection = $$"""
            connection-string = {{JsonSerializer.Serialize(connectionString)}}
            provider-name = {{provider}}
            auto-initialize = false

            # The node paces its own attempts after a failure.
            circuit-breaker { max-failures = 1000000, call-timeout = 60s, reset-timeout = 1s }
            """;
        return ConfigurationFactory.ParseString($$"""
            akka.persistence {
              journal.plugin = akka.persistence.journal.sql
              snapshot-store.plugin = akka.persistence.snapshot-store.sql
              snapshot-store.sql {
                class = "{{ActorSystems.NameOf<Snapshots>()}}"
                {{connection}}
              }
              journal.sql {
                class = "{{ActorSystems.NameOf<Journal>()}}"
                {{connection}}
                tag-write-mode = Csv
                event-adapters.keyed = "{{ActorSystems.NameOf<KeyedCommands>()}}"
                event-adapter-bindings { "{{ActorSystems.NameOf<Entry>()}}" = keyed }
                parallelism = {{parallelism}}
                batch-size = 1000
              }
            }
            """).WithFallback(SqlPersistence.DefaultConfiguration);
    }

    private static List<T> Query<T>(Config config, string sql, object[] values, Func<DbDataReader, T> read)
    {
        using var connection = config.GetString("provider-name") == Sqlite ? new SqliteConnection() : NewPostgres();
        connection.ConnectionString = config.GetString("connection-string");
        connection.Open();
        return connection.Query(sql, values, read);
    }

    /// <summary>It is apart so that a node on SQLite never loads Npgsql.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage("Performance", "CA1859", Justification = "The caller must not name the type.")]
    private static DbConnection NewPostgres() => new Npgsql.NpgsqlConnection();

    private static Entry EntryOf(DbDataReader row) => Entries.Decode(row.GetFieldValue<byte[]>(1), row.GetString(2));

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
