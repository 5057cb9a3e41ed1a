using System.Data.Common;
using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>A journal in PostgreSQL, which the nodes of a standby pair share, with its lease.</summary>
internal sealed class PostgresJournal : IJournalReader
{
    private const int RowsAtOnce = 1000;

    private readonly PostgresStore store;
    private readonly Railway railway;
    private readonly string binding;
    private bool exists;

    public PostgresJournal(PostgresStore store, Railway railway, string binding, string node)
    {
        this.store = store;
        this.railway = railway;
        this.binding = binding;
        Lease = new PostgresLease(store, binding, node, Prepare);
    }

    public ILease Lease { get; }

    /// <summary>The server refuses any write that it would not keep.</summary>
    public string? Loss => null;

    /// <summary>
    /// Finds at once whatever waiting would not mend. A server that cannot be used yet is tried again with the lease.
    /// </summary>
    /// <exception cref="JournalException">The journal belongs to something else.</exception>
    public void Open()
    {
        try
        {
            Prepare();
        }
        catch (JournalException error) when (error.InnerException is not null)
        {
            store.ForgetConnections();
        }
    }

    public IEnumerable<JournalRow> Rows(bool latestFirst) => Rows("journal", latestFirst);

    public IEnumerable<JournalRow> KeyedRows() => Rows("journal", latestFirst: true, KeyedCommands.Condition);

    /// <summary>What was journalled before the railway's data was last amended, oldest first.</summary>
    public IEnumerable<JournalRow> PastRows() =>
        store.Query("SELECT to_regclass('history') IS NULL", [], row => row.GetBoolean(0))[0]
            ? []
            : Rows("history", latestFirst: false);

    /// <summary>It is made only once, so one that has been dropped is not silently begun again.</summary>
    private void Prepare()
    {
        if (!exists)
        {
            store.Create(railway, binding);
            store.Check(binding);
            exists = true;
        }
    }

    private IEnumerable<JournalRow> Rows(string table, bool latestFirst, string condition = "TRUE")
    {
        string onwards = latestFirst ? "ordering < $1 ORDER BY 1 DESC" : "ordering > $1 ORDER BY 1";
        string sql =
            $"SELECT ordering, persistence_id, sequence_number, message, manifest FROM {table} "
            + $"WHERE {condition} AND {onwards} LIMIT {RowsAtOnce}";
        long last = latestFirst ? long.MaxValue : 0;
        while (store.Query(sql, [last], row => (Ordering: row.GetInt64(0), Row: Read(row))) is [_, ..] page)
        {
            last = page[^1].Ordering;
            foreach (var (_, row) in page)
            {
                yield return row;
            }
        }
    }

    private JournalRow Read(DbDataReader row)
    {
        var actor = row.GetString(1);
        var number = row.GetInt64(2);
        try
        {
            return new(actor, number, Entries.Decode(row.GetFieldValue<byte[]>(3), row.GetString(4)));
        }
        catch (InvalidDataException error)
        {
            throw new JournalException(
                $"{store.Description} is damaged: entry {number} of {actor} cannot be read, because {error.Message}."
            );
        }
    }
}
