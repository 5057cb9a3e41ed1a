namespace Tappet.Signalling;

/// <summary>
/// A track circuit or axle-counter section. <paramref name="From"/> and <paramref name="To"/> are in metres along the
/// line.
/// </summary>
/// <param name="From">The kilometrage of its up side, which is the lower.</param>
/// <param name="Ways">The ways through it, each given once, from its up side to its down side.</param>
internal sealed record Track(Item Id, string Line, double From, double To, IReadOnlyList<Way> Ways)
{
    public double Length => To - From;

    public IEnumerable<End> Ends => Ways.SelectMany(way => new[] { way.In, way.Out }).Distinct();

    public IEnumerable<Item> Points => Ways.SelectMany(way => way.Needs).Select(need => need.Points).Distinct();

    /// <summary>The ways that a train coming in at this end can take.</summary>
    public IEnumerable<Way> WaysFrom(End end) =>
        Ways.Select(way => end.Side == Side.Up ? way : way.Reversed).Where(way => way.In == end);

    public double Kilometrage(Side side) => side == Side.Up ? From : To;
}

internal enum Side
{
    Up,
    Down,
}

internal static class Sides
{
    public static Side Opposite(this Side side) => side == Side.Up ? Side.Down : Side.Up;
}

/// <summary>One of the places where a train can leave a track.</summary>
/// <param name="Number">Tells apart the ends on one side.</param>
/// <param name="Neighbour">
/// The track beyond, or null at a buffer stop or a boundary. Two tracks meet at most once.
/// </param>
/// <param name="IsBoundary">The line goes on, outside this railway.</param>
internal sealed record End(Item Track, Side Side, int Number, Item? Neighbour, bool IsBoundary = false)
{
    public override string ToString() =>
        $"{Track} towards {Neighbour?.ToString() ?? $"its {(Side == Side.Up ? "up" : "down")} end {Number + 1}"}";
}

/// <summary>A way through one track, and how the points must lie for it.</summary>
internal sealed record Way(End In, End Out, IReadOnlyList<PointsSetting> Needs)
{
    public Item Track => In.Track;

    public Way Reversed => new(Out, In, Needs);
}

/// <summary>What a track circuit reads. A failed one reads occupied.</summary>
internal enum Occupancy
{
    Occupied,
    Clear,
}
