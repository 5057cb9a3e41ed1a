namespace Tappet.Drills;

/// <summary>Node processes that a drill has started for itself, and the harm that it can do them.</summary>
internal interface IFleet
{
    /// <summary>The locations of each node. The two of a standby pair have the same.</summary>
    IReadOnlyList<IReadOnlyList<string>> Nodes { get; }

    /// <summary>Gives the address of its API, or null if it ended without becoming ready.</summary>
    Task<Uri?> StartAsync(int node);

    /// <summary>As kill -9.</summary>
    Task KillAsync(int node);

    void Freeze(int node, bool frozen);

    /// <summary>Holds up all that one node sends to another, or lets it through again.</summary>
    void Cut(int from, int to, bool cut);

    void DenyJournal(int node, bool denied);

    /// <summary>The idempotency key of every command in every journal.</summary>
    IReadOnlySet<string> JournalledKeys();

    /// <summary>The last few lines of a node's log.</summary>
    IReadOnlyList<string> LogOf(int node);
}
