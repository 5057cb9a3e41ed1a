namespace Tappet.Runtime;

/// <summary>What a node asks of its journal other than through its actors.</summary>
internal interface IJournalReader
{
    /// <summary>Why writes that succeed would not be found after a restart, or null if they would.</summary>
    string? Loss { get; }

    /// <summary>Every entry, in the order written or its reverse. They are read as they are asked for.</summary>
    IEnumerable<JournalRow> Rows(bool latestFirst);

    /// <summary>The entries of commands that had an idempotency key, latest first.</summary>
    IEnumerable<JournalRow> KeyedRows();
}
