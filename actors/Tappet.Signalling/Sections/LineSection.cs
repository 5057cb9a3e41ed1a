namespace Tappet.Signalling;

/// <summary>A single or bidirectional line between two places, on which all trains must be going the same way.</summary>
internal sealed record LineSection(Item Id, IReadOnlyList<Item> Tracks)
{
    /// <summary>Keeps at stop every signal that leads into it, as does any doubt about this.</summary>
    public Condition? HeldWhile { get; init; }
}

/// <summary>A route runs over a section in this direction.</summary>
internal sealed record RouteSection(Item Section, Side Towards);

internal enum Direction
{
    Free,
    Up,
    Down,
}
