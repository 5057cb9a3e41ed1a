using System.Data.Common;

namespace Tappet.Runtime;

/// <summary>Reads a journal in PostgreSQL, whether or not a node is working from it. Its header is read once.</summary>
internal sealed class PostgresContents(PostgresStore store) : IJournalContents
{
    private const int RowsAtOnce = 1000;

    public string Description => store.Description;

    public JournalHeader Header => field ??= ReadHeader();

    public bool Exists => HasTable("railway");

    public IEnumerable<JournalRow> Rows() => Rows("journal", latestFirst: false);

    public IEnumerable<JournalRow> RowsBackwards() => Rows("journal", latestFirst: true);

    /// <inheritdoc cref="IJournalReader.KeyedRows"/>
    public IEnumerable<JournalRow> KeyedRows() => Rows("journal", latestFirst: true, KeyedCommands.Condition);

    public IEnumerable<JournalRow> PastRows() => HasTable("history") ? Rows("history", latestFirst: false) : [];

    public IEnumerable<ActorHistory> Histories() =>
        store.Query(Sql.EveryActor, [], row => row.GetString(0)).Select(HistoryOf);

    /// <exception cref="JournalException">It has none, so no node could ever work from it.</exception>
    public void CheckLease()
    {
        if (store.Query("SELECT writer, node, epoch, expires FROM lease", [], _ => true) is not [_])
        {
            throw Damaged("it has no lease");
        }
    }

    public JournalException Damaged(string how) =>
        new($"{Description} is damaged: {how.TrimEnd('.')}. Nothing has been changed.");

    private bool HasTable(string name) =>
        store.Query("SELECT to_regclass($1) IS NOT NULL", [name], row => row.GetBoolean(0))[0];

    private JournalHeader ReadHeader()
    {
        var formats = store.Query("SELECT CAST(format AS TEXT) FROM railway", [], Sql.Texts);
        if (formats is not [[var text], ..])
        {
            throw Damaged("it names no railway");
        }

        if (!long.TryParse(text, out long format))
        {
            throw Damaged("it does not say what its format is");
        }

        return JournalHeader.Read(this, format, columns =>
            store.Query($"SELECT {columns} FROM railway", [], Sql.Texts).FirstOrDefault()
        );
    }

    private ActorHistory HistoryOf(string actor)
    {
        const string Latest =
            "SELECT persistence_id, sequence_number, snapshot, manifest FROM snapshot "
            + "WHERE persistence_id = $1 ORDER BY 2 DESC LIMIT 1";
        const string Since =
            "SELECT persistence_id, sequence_number, message, manifest FROM journal "
            + "WHERE persistence_id = $1 AND sequence_number >= $2 ORDER BY 2";
        var snapshot = store.Query(Latest, [actor], row => Read(row, "snapshot")).FirstOrDefault();
        return ActorHistory.Read(this, actor, snapshot, first =>
            store.Query(Since, [actor, first], row => Read(row, "entry"))
        );
    }

    private IEnumerable<JournalRow> Rows(string table, bool latestFirst, string condition = "TRUE")
    {
        string onwards = latestFirst ? "ordering < $1 ORDER BY ordering DESC" : "ordering > $1 ORDER BY ordering";
        string sql =
            $"SELECT persistence_id, sequence_number, message, manifest, ordering FROM {table} "
            + $"WHERE {condition} AND {onwards} LIMIT {RowsAtOnce}";
        long last = latestFirst ? long.MaxValue : 0;
        while (store.Query(sql, [last], row => (Ordering: row.GetInt64(4), Row: Read(row, "entry"))) is [_, ..] page)
        {
            last = page[^1].Ordering;
            foreach (var (_, row) in page)
            {
                yield return row;
            }
        }
    }

    private JournalRow Read(DbDataReader row, string kind)
    {
        string actor = row.GetString(0);
        long number = row.GetInt64(1);
        byte[] bytes = row.IsDBNull(2) ? [] : row.GetFieldValue<byte[]>(2);
        string manifest = row.IsDBNull(3) ? string.Empty : row.GetString(3);
        return new(actor, number, this.Decode($"{kind} {number} of {actor}", bytes, manifest));
    }
}
