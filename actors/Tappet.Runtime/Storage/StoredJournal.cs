using System.Data.Common;
using Microsoft.Data.Sqlite;
using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>A journal in either database, as it is used when no node is being run on it.</summary>
internal sealed class StoredJournal(string folder) : IDisposable
{
    private readonly PostgresStore? store;

    public StoredJournal(NodeSettings settings)
        : this(settings.Data) => store = settings.PostgreSql is { } connection ? new(connection, settings.Own) : null;

    public string Place => store is null ? Path.GetFullPath(folder) : $"schema {store.Schema}";

    /// <summary>Reads it without changing it. A node may be running.</summary>
    /// <exception cref="JournalException">It is not there, or cannot be read.</exception>
    public T Read<T>(Func<IJournalContents, T> read)
    {
        var contents = Open();
        using var owner = contents as IDisposable;
        return read(contents);
    }

    /// <summary>Every entry that it has ever had, in the order written. They are read as they are asked for.</summary>
    /// <exception cref="JournalException">It belongs to another edition, or cannot be read.</exception>
    public IEnumerable<JournalRow> AllRows(Edition edition)
    {
        var contents = Open();
        using var owner = contents as IDisposable;
        contents.CheckBelongsTo(edition);
        contents.CheckHistories();
        foreach (var row in contents.PastRows().Concat(contents.Rows()))
        {
            yield return row;
        }
    }

    /// <inheritdoc cref="JournalRailway.EarlierEdition"/>
    /// <remarks>A journal that cannot be read has none. Whatever goes on to open it says why.</remarks>
    public Railway? EarlierEdition(Railway wanted)
    {
        try
        {
            return wanted.Source.BuiltIn is null
                ? null
                : Read(contents => JournalRailway.EarlierEdition(contents, wanted));
        }
        catch (JournalException)
        {
            return null;
        }
    }

    /// <summary>All that each actor has stored, as this version has it. A node may be running.</summary>
    public IReadOnlyDictionary<string, Entry> States(Edition edition) =>
        Read(contents => new JournalUpgrade(contents, edition).States);

    /// <summary>
    /// Shuts every node out, looks again at whether all is at rest, and amends it if so. Gives whatever is not.
    /// </summary>
    /// <param name="upgraded">Is told what was done, if the journal had to be upgraded first.</param>
    public async Task<List<string>> AmendAsync(Amendment amendment, Action<string> upgraded)
    {
        if (store is null)
        {
            using var held = DataFolder.Open(folder, amendment.Before);
            held.Notes.ToList().ForEach(upgraded);
            using var file = new SqliteConnection(SqliteStore.ConnectionString(folder));
            await file.OpenAsync();
            return Amend(amendment, file);
        }

        var lease = new PostgresJournal(store, amendment.Before, "amend") { Upgraded = upgraded }.Lease;
        if (lease.Take() is { } holder)
        {
            throw new UsageException($"Node {holder} is working from this journal. Stop it and its standby first.");
        }

        await using var kept = new HeldLease(lease);
        using var server = PostgresStore.Guard(store.Connect);
        return Amend(amendment, server);
    }

    public void Dispose() => store?.Dispose();

    private IJournalContents Open()
    {
        if (store is null)
        {
            return JournalFile.Open(folder);
        }

        var contents = new PostgresContents(store);
        return contents.Exists
            ? contents
            : throw new JournalException($"There is no journal in schema {store.Schema}.");
    }

    private List<string> Amend(Amendment amendment, DbConnection connection)
    {
        var (opening, obstacles) = amendment.Carry(States(amendment.Before));
        if (obstacles.Count == 0)
        {
            JournalWriter.Transact(connection, "amended", () =>
            {
                JournalWriter.Archive(connection);
                JournalWriter.SetHeader(connection, amendment.After);
                JournalWriter.Append(connection, opening, TimeProvider.System.GetUtcNow());
            });
        }

        return obstacles;
    }
}
