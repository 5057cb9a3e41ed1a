namespace Tappet.Signalling;

/// <summary>A single or bidirectional line between two places, on which all trains must be going the same way.</summary>
internal sealed record LineSection(Item Id, IReadOnlyList<Item> Tracks)
{
    /// <summary>Keeps at stop every signal that leads into it, as does any doubt about this.</summary>
    public Condition? HeldWhile { get; init; }

    /// <summary>The keys that are its half pilot staffs: none, both, or the one at this railway's end.</summary>
    public IReadOnlyList<Item> HalfStaffs { get; init; } = [];

    /// <summary>Other keys that lock it, each in one direction or in both.</summary>
    public IReadOnlyList<(Item Key, Side? Locks)> Keys { get; init; } = [];

    public IEnumerable<(Item Key, Side? Locks)> AllKeys => HalfStaffs.Select(half => (half, (Side?)null)).Concat(Keys);

    public Item? PilotStaff => HalfStaffs.Count == 2 ? new(Id.Location, Kinds.Staff, Id.Name) : null;
}

/// <summary>A route runs over a section in this direction.</summary>
internal sealed record RouteSection(Item Section, Side Towards);

internal enum Direction
{
    Free,
    Up,
    Down,
}
