using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>
/// Sets up Akka.Persistence.Sql, with its three recovery queries in plain SQL. Its own reads
/// go through LINQ, a transaction and a stream for each actor, which would double the time to start a large railway.
/// </summary>
internal static class SqlPlugins
{
    public const string Sqlite = "SQLite.MS";
    public const string PostgreSql = "PostgreSQL.15";

    public static Config Settings(string connectionString, string provider)
    {
        string connection = $$"""
            connection-string = {{JsonSerializer.Serialize(connectionString)}}
            provider-name = {{provider}}
            auto-initialize = false

            # The node paces its own attempts after a failure.
            circuit-breaker { max-failures = 1000000, call-timeout = 60s, reset-timeout = 1s }
            """;
        return ConfigurationFactory
            .ParseString(
                $$"""
                akka.persistence {
                  journal.plugin = akka.persistence.journal.sql
                  snapshot-store.plugin = akka.persistence.snapshot-store.sql
                  snapshot-store.sql {
                    class = "{{ActorSystems.NameOf<SqlSnapshots>()}}"
                    {{connection}}
                  }
                  journal.sql {
                    class = "{{ActorSystems.NameOf<SqlJournal>()}}"
                    {{connection}}
                    tag-write-mode = Csv
                    event-adapters.keyed = "{{ActorSystems.NameOf<KeyedCommands>()}}"
                    event-adapter-bindings { "{{ActorSystems.NameOf<Entry>()}}" = keyed }

                    # SQLite takes one writer. With a server, a second lets actors go on stepping while the first waits.
                    parallelism = {{(provider == Sqlite ? 1 : 2)}}

                    # Binding a statement's values takes SQLite's driver a time that grows with the square of their number.
                    db-round-trip-max-batch-size = {{(provider == Sqlite ? 50 : 1000)}}
                  }
                }
                """
            )
            .WithFallback(SqlPersistence.DefaultConfiguration);
    }

    public static List<T> Query<T>(Config config, string sql, object[] values, Func<DbDataReader, T> read)
    {
        using var connection = config.GetString("provider-name") == Sqlite ? new SqliteConnection() : NewPostgres();
        connection.ConnectionString = config.GetString("connection-string");
        connection.Open();
        return connection.Query(sql, values, read);
    }

    public static Entry EntryOf(DbDataReader row) => Entries.Decode(row.GetFieldValue<byte[]>(1), row.GetString(2));

    /// <summary>It is apart so that a node on SQLite never loads Npgsql.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage("Performance", "CA1859", Justification = "The caller must not name the type.")]
    private static DbConnection NewPostgres() => new Npgsql.NpgsqlConnection();
}
