namespace Tappet.Signalling;

/// <summary>
/// A single or bidirectional line between two places, on which all trains must be going the same way.
/// </summary>
internal sealed record LineSection(Item Id, IReadOnlyList<Item> Tracks)
{
    /// <summary>Keeps at stop every signal that leads into it, as does any doubt about this.</summary>
    public Condition? HeldWhile { get; init; }

    /// <summary>The keys that are its half pilot staffs: none, both, or the one at this railway's end.</summary>
    public IReadOnlyList<Item> HalfStaffs { get; init; } = [];

    /// <summary>Other keys that are kept with it, such as X, Y and Z keys.</summary>
    public IReadOnlyList<SectionKey> Keys { get; init; } = [];

    public IEnumerable<SectionKey> AllKeys =>
        HalfStaffs.Select(half => new SectionKey(half, [new(Id, Side.Up), new(Id, Side.Down)])).Concat(Keys);

    public Item? PilotStaff => HalfStaffs.Count == 2 ? new(Id.Location, Kinds.Staff, Id.Name) : null;
}

/// <param name="Locks">
/// The routes that it locks out, by section and direction. One key can serve both lines of a double track.
/// </param>
internal sealed record SectionKey(Item Id, IReadOnlyList<RouteSection> Locks);

/// <summary>A route runs over a section in this direction.</summary>
internal sealed record RouteSection(Item Section, Side Towards);

internal enum Direction
{
    Free,
    Up,
    Down,
}
