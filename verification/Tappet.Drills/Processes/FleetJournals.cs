using System.Net;
using Microsoft.Data.Sqlite;
using Npgsql;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>
/// The journals of a drill's cluster, and outages of them. A SQLite file is locked against its node. PostgreSQL is
/// reached through a proxy that hangs up, so the server itself is never touched, and the drill's own schemas are
/// dropped afterwards.
/// </summary>
internal sealed class FleetJournals : IDisposable
{
    private readonly PostgresStore[] stores = [];
    private readonly TcpProxy? proxy;
    private SqliteConnection? locked;

    /// <param name="postgreSql">A connection string, or null for SQLite.</param>
    /// <exception cref="UsageException">The server is not on loopback.</exception>
    /// <exception cref="JournalException">It cannot be used.</exception>
    public FleetJournals(IEnumerable<Territory> territories, string? postgreSql)
    {
        if (postgreSql is null)
        {
            return;
        }

        // A store refuses a string that cannot be read, without repeating its password.
        new PostgresStore(postgreSql, territories.First()).Dispose();
        var connection = new NpgsqlConnectionStringBuilder(postgreSql)
        {
            SearchPath = $"tappet_drill_{Guid.NewGuid().ToString("N")[..12]}",
        };
        if (!HostPort.IsLoopbackHost(connection.Host!))
        {
            throw new UsageException($"A drill uses only a PostgreSQL server on loopback, not {connection.Host}.");
        }

        stores = [.. territories.Select(territory => new PostgresStore(connection.ConnectionString, territory))];
        stores[0].Query("SELECT 1", [], _ => 0);
        proxy = new(new DnsEndPoint(connection.Host!, connection.Port), _ => false);
        connection.Host = $"{IPAddress.Loopback}";
        connection.Port = proxy.Port;
        Connection = connection.ConnectionString;
    }

    /// <summary>For the nodes, or null for SQLite.</summary>
    public string? Connection { get; }

    /// <param name="data">The node's data folder. An outage of PostgreSQL is one for every node.</param>
    public void Deny(string data, bool denied)
    {
        locked?.Dispose();
        if (proxy is not null && denied)
        {
            proxy.HangUp();
        }
        else if (proxy is not null)
        {
            proxy.Reopen();
        }
        else if (denied)
        {
            var file = new SqliteConnectionStringBuilder
            {
                DataSource = Path.Combine(data, JournalFile.Name),
                Mode = SqliteOpenMode.ReadWrite,
                Pooling = false,
            };
            locked = new(file.ConnectionString);
            locked.Open();
            locked.BeginTransaction(deferred: false);
        }
    }

    public IReadOnlySet<string> Keys(IEnumerable<string> folders)
    {
        var rows = proxy is null ? folders.SelectMany(RowsIn) : stores.SelectMany(RowsIn);
        return rows.Select(row => row.Entry.Command?.IdempotencyKey).OfType<string>().ToHashSet();
    }

    public void Dispose()
    {
        locked?.Dispose();
        proxy?.Dispose();
        foreach (var store in stores)
        {
            store.Query($"DROP SCHEMA IF EXISTS {store.Schema} CASCADE", [], _ => 0);
            store.Dispose();
        }
    }

    private static IEnumerable<JournalRow> RowsIn(PostgresStore store) => new PostgresContents(store).Rows();

    private static List<JournalRow> RowsIn(string folder)
    {
        using var file = JournalFile.Open(folder);
        return [.. file.Rows()];
    }
}
