using System.Data.Common;
using Microsoft.Data.Sqlite;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>A journal in either database, as a command other than "run" or "node" uses it.</summary>
internal sealed class StoredJournal(string folder)
{
    private readonly PostgresStore? store;

    public StoredJournal(NodeSettings settings)
        : this(settings.Data) => store = settings.PostgreSql is { } connection ? new(connection, settings.Own) : null;

    public string Place => store is null ? Path.GetFullPath(folder) : $"schema {store.Schema}";

    /// <summary>Every entry that belongs to an edition, in the order written. A node may be running.</summary>
    /// <param name="withHistory">Those of earlier editions come first.</param>
    /// <exception cref="JournalException">It belongs to another, or cannot be read.</exception>
    public IEnumerable<JournalRow> Rows(Edition edition, bool withHistory = false)
    {
        using var file = store is null ? JournalFile.Open(folder) : null;
        IEnumerable<JournalRow> rows;
        if (store is null)
        {
            JournalCheck.CheckBinding($"The journal in {folder}", file!.RailwayName, file.Canonical, edition.Binding);
            rows = (withHistory ? file.PastRows() : []).Concat(file.Rows());
        }
        else
        {
            store.Check(edition.Binding);
            var journal = Journal(store, edition);
            rows = (withHistory ? journal.PastRows() : []).Concat(journal.Rows(latestFirst: false));
        }

        foreach (var row in rows)
        {
            yield return row;
        }
    }

    /// <summary>
    /// Shuts every node out, looks again at whether all is at rest, and amends it if so. Gives whatever is not.
    /// </summary>
    public async Task<List<string>> AmendAsync(Edition before, Edition after, Amendment amendment)
    {
        using var held = store is null
            ? DataFolder.Open(folder, before.Railway, before.Interlocking.Network, before.Binding)
            : null;
        var lease = store is null ? null : Journal(store, before).Lease;
        if (lease is not null && lease.Take() is { } holder)
        {
            throw new UsageException($"Node {holder} is working from this journal. Stop it and its standby first.");
        }

        await using var kept = lease is null ? null : new HeldLease(lease);
        var (opening, obstacles) = amendment.Carry(Rows(before));
        if (obstacles.Count == 0)
        {
            using var connection = Connection();
            if (store is null)
            {
                await connection.OpenAsync();
            }

            Archive.BeginAgain(connection, after, opening, TimeProvider.System.GetUtcNow());
        }

        return obstacles;
    }

    private static PostgresJournal Journal(PostgresStore store, Edition edition) =>
        new(store, edition.Railway, edition.Binding, "amend");

    /// <summary>One to PostgreSQL is already open, and one to SQLite is not.</summary>
    private DbConnection Connection() =>
        store is null ? new SqliteConnection(SqliteStore.ConnectionString(folder)) : PostgresStore.Guard(store.Connect);
}
