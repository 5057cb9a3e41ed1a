namespace Tappet.Signalling;

/// <summary>A key and the lock that is its home.</summary>
/// <param name="ReleasedBy">The lever, release or switch that frees it, or null if anyone may take it.</param>
internal sealed record KeyLock(Item Id, Item? ReleasedBy);
