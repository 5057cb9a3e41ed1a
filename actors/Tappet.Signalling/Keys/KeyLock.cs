namespace Tappet.Signalling;

/// <summary>A key and the lock that is its home.</summary>
/// <param name="ReleasedBy">
/// The lever, release or switch that frees it, or another key that is trapped while this one is out. Null if anyone may
/// take it.
/// </param>
internal sealed record KeyLock(Item Id, Item? ReleasedBy)
{
    /// <summary>Someone carries it, so it starts out of its lock.</summary>
    public bool IsCarried { get; init; }

    /// <summary>It cannot be taken while this may hold.</summary>
    public Condition? LockedWhile { get; init; }
}
