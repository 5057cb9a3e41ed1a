namespace Tappet.Runtime;

/// <summary>A journal in either database, as it is read before any actor starts. Reading changes nothing.</summary>
/// <remarks>Any member may throw a <see cref="JournalException"/>.</remarks>
internal interface IJournalContents
{
    /// <summary>The start of a sentence about it.</summary>
    string Description { get; }

    JournalHeader Header { get; }

    /// <summary>Every entry, in the order written.</summary>
    IEnumerable<JournalRow> Rows();

    /// <summary>What was journalled before the railway's data was last amended, oldest first.</summary>
    IEnumerable<JournalRow> PastRows();

    /// <summary>What each actor would start from, checked for gaps.</summary>
    IEnumerable<ActorHistory> Histories();

    JournalException Damaged(string how);
}

/// <summary>What an actor would start from.</summary>
/// <param name="Count">How many entries it has in all.</param>
/// <param name="Entries">Its latest snapshot, if it has one, and each entry since.</param>
internal sealed record ActorHistory(string Actor, long Count, IReadOnlyList<Entry> Entries)
{
    /// <param name="rowsFrom">Gives the actor's entries from a number on, in order.</param>
    public static ActorHistory Read(
        IJournalContents journal,
        string actor,
        JournalRow? snapshot,
        Func<long, List<JournalRow>> rowsFrom
    )
    {
        // The entry that the snapshot was taken at must be there too.
        long first = snapshot?.Number ?? 1;
        var rows = rowsFrom(first);
        int unbroken = rows.TakeWhile((row, index) => row.Number == first + index).Count();
        if (unbroken != Math.Max(rows.Count, 1))
        {
            throw journal.Damaged($"entry {first + unbroken} of {actor} is missing");
        }

        rows[0] = snapshot ?? rows[0];
        return new(actor, rows[^1].Number, rows.ConvertAll(row => row.Entry));
    }
}
