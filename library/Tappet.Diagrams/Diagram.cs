using System.Text;
using Tappet.Layout;

namespace Tappet.Diagrams;

/// <summary>One location's track diagram, as geometry in pixels. Down is to the right.</summary>
internal sealed record Diagram(
    Location Location,
    Box Bounds,
    IReadOnlyList<Stroke> Strokes,
    IReadOnlyList<Label> Labels
)
{
    public IReadOnlyList<SignalMark> Signals { get; init; } = [];

    public IReadOnlyList<RoadMark> Roads { get; init; } = [];

    public IReadOnlyList<EndMark> Ends { get; init; } = [];

    /// <summary>Where on each track a train's name goes.</summary>
    public IReadOnlyDictionary<Item, Point> Berths { get; init; } = new Dictionary<Item, Point>();
}

/// <summary>A piece of a track.</summary>
/// <param name="Needs">How the points lie when a train can be on it.</param>
/// <param name="Blade">
/// Set on the short piece next to a turnout, which fades to a hairline while the points lie the other way.
/// </param>
internal sealed record Stroke(
    Item Track,
    IReadOnlyList<Point> Points,
    IReadOnlyList<PointsSetting> Needs,
    PointsSetting? Blade
)
{
    public IEnumerable<Segment> Segments => Points.Zip(Points.Skip(1), (from, to) => new Segment(from, to));
}

/// <param name="Item">What it names, if that is equipment.</param>
internal sealed record Label(string Text, Box Box, Item? Item)
{
    /// <summary>The location that it points the way to.</summary>
    public string? Leads { get; init; }
}

/// <param name="Box">Holds its symbol, without its name.</param>
internal sealed record SignalMark(Signal Signal, Box Box, bool FacesRight);

/// <summary>A road where it crosses one track.</summary>
internal sealed record RoadMark(Item Crossing, Box Box);

internal sealed record EndMark(Point At, bool IsRight, bool IsBuffer);

/// <summary>The sizes that layout and drawing agree on.</summary>
internal static class Sizes
{
    /// <summary>Leaves room between two rows for a band of labels beside each.</summary>
    public const double Row = 46;

    /// <summary>How far along a diagonal goes for each row that it crosses.</summary>
    public const double Slant = 28;

    /// <summary>From a track to the nearer edge of its labels. A train's name fits inside this.</summary>
    public const double Verge = 8;
    public const double TextHeight = 13;
    public const double SignalWidth = 23;
    public const double RoadWidth = 14;
    public const double Blade = 14;

    /// <summary>
    /// Labels are set in a fixed-width face, so their size is known without a font. East Asian letters take two places.
    /// </summary>
    public static double WidthOf(string text) =>
        text.EnumerateRunes().Sum(letter => letter >= new Rune(0x2E80) ? 13.4 : 6.7);
}
