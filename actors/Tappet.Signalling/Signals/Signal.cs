namespace Tappet.Signalling;

/// <param name="At">The end of its berth track that it guards.</param>
/// <param name="Kilometrage">Where it stands, in metres: at that end or a little short of it.</param>
internal sealed record Signal(Item Id, SignalKind Kind, End At, double Kilometrage)
{
    /// <summary>
    /// How long a route stays locked after the signal is put back in front of a train. Zero is no approach locking.
    /// </summary>
    public TimeSpan ApproachLocking { get; init; } = TimeSpan.FromSeconds(120);

    /// <summary>Tracks in rear of the berth on which a train also brings approach locking on.</summary>
    public IReadOnlyList<Item> ApproachTracks { get; init; } = [];

    /// <summary>Keeps it at stop, as does any doubt about this.</summary>
    public Condition? HeldWhile { get; init; }

    public Item Berth => At.Track;
}

internal enum SignalKind
{
    Main,
    Shunt,

    /// <summary>Its one route is always set, and it clears again behind each train.</summary>
    Automatic,

    /// <summary>A shunt limit or stop sign. It has no routes and no actor, and no train passes it.</summary>
    Limit,
}

internal enum Aspect
{
    Stop,
    Caution,
    Clear,
}

/// <summary>What a signal's lamp proving reports.</summary>
internal enum LampProving
{
    Failed,
    Working,
}
