using Tappet.Layout.Text;

namespace Tappet.Formats.Importing;

/// <summary>
/// A foreign file in terms that all formats share: rails, the junctions between them, and what stands along them.
/// Its references are already checked. Its lists may be in any order.
/// </summary>
/// <param name="Format">The format and its version, for people.</param>
internal sealed record Survey(string Format, Place Place)
{
    public string? Name { get; set; }

    /// <summary>In metres a second.</summary>
    public double? LineSpeed { get; set; }

    /// <summary>How far ahead of a signal the detector that it guards may be, in metres.</summary>
    public double SignalReach { get; init; } = double.PositiveInfinity;

    /// <summary>The format lets a table state only the facing points of its routes.</summary>
    public bool MayImplyTrailingPoints { get; init; }

    public List<Rail> Rails { get; } = [];

    public List<Junction> Junctions { get; } = [];

    /// <summary>Places on different rails that are one place on the ground.</summary>
    public List<IReadOnlyList<Spot>> Diamonds { get; } = [];

    public List<Mark> Detectors { get; } = [];

    public List<Mark> Buffers { get; } = [];

    /// <summary>Named places where the line goes on outside the file.</summary>
    public List<Mark> Borders { get; } = [];

    public List<SurveyedSection> Sections { get; } = [];

    public List<SurveyedPoints> Points { get; } = [];

    public List<SurveyedSignal> Signals { get; } = [];

    public List<SurveyedCrossing> Crossings { get; } = [];

    public List<SurveyedRoute> Routes { get; } = [];

    public ImportNotes Notes { get; } = new();
}

/// <summary>A length of plain line. It runs from its near end, at position zero, to its far end.</summary>
/// <param name="Section">The id of the train detection section that holds all of it, where the format says so.</param>
internal sealed record Rail(string Id, double Length, string? Section = null);

internal readonly record struct RailEnd(string Rail, bool IsFar);

internal readonly record struct Spot(string Rail, double Position);

/// <param name="Points">The id of some <see cref="SurveyedPoints"/>.</param>
internal sealed record Setting(string Points, Lie Lie)
{
    public Setting Opposite => this with { Lie = Lie.Opposite() };
}

/// <summary>A way over a junction, in either direction.</summary>
internal sealed record JunctionWay(RailEnd One, RailEnd Other, IReadOnlyList<Setting> Needs)
{
    public bool Touches(RailEnd end) => One == end || Other == end;

    public RailEnd Beyond(RailEnd end) => One == end ? Other : One;
}

/// <summary>A plain joint, turnout, diamond or slip.</summary>
internal sealed record Junction(string Name, Place Place, IReadOnlyList<JunctionWay> Passages)
{
    public IEnumerable<RailEnd> Ends => Passages.SelectMany(passage => new[] { passage.One, passage.Other }).Distinct();
}

internal sealed record Mark(string Id, Spot At);

/// <param name="Limits">The ids of the detectors and buffers around it.</param>
internal sealed record SurveyedSection(string Id, string Name, IReadOnlyList<string> Limits);

/// <param name="Source">Its element, and what normal and reverse stand for.</param>
internal sealed record SurveyedPoints(string Id, string Name, string Source)
{
    public TimeSpan? ThrowTime { get; init; }

    /// <summary>Where they stand if they are a derailer, which lets a train by only when reverse.</summary>
    public Spot? Derailer { get; init; }

    /// <summary>The file has no words for their positions, so a route needs them as its path does.</summary>
    public bool AreImplied { get; init; }
}

/// <param name="FacesFar">It governs trains that run towards the far end of its rail.</param>
internal sealed record SurveyedSignal(string Id, string Name, string Source, Spot At, bool FacesFar)
{
    public bool IsShunt { get; init; }

    /// <summary>It may be no stop signal, so no track is divided for its sake.</summary>
    public bool IsDoubtful { get; init; }
}

/// <param name="Protection">As railway files word it.</param>
internal sealed record SurveyedCrossing(string Name, string Source, string Protection, IReadOnlyList<Spot> Spots);

internal enum WaypointKind
{
    Signal,
    Detector,

    /// <summary>A buffer or a border.</summary>
    End,
}

internal sealed record Waypoint(WaypointKind Kind, string Id);

/// <summary>A row of a published control table. Its lists hold ids.</summary>
internal sealed record SurveyedRoute(string Id, string Name, Place Place, Waypoint Entry, Waypoint Exit)
{
    /// <summary>Which way it leaves an entry that is a detector.</summary>
    public bool StartsTowardsFar { get; init; }

    /// <summary>Null where the file leaves them to the path.</summary>
    public IReadOnlyList<string>? Sections { get; init; }

    /// <summary>Sections off its path that must be clear too.</summary>
    public IReadOnlyList<string> OverlapSections { get; init; } = [];

    /// <summary>Where its overlap ends, if the file gives that and no sections.</summary>
    public Waypoint? OverlapLimit { get; init; }

    public IReadOnlyList<Setting> Points { get; init; } = [];

    public IReadOnlyList<Setting> OverlapPoints { get; init; } = [];

    public TimeSpan? StandingTime { get; init; }

    public IReadOnlyList<string> Conflicts { get; init; } = [];

    /// <summary>Signals that it keeps at stop.</summary>
    public IReadOnlyList<string> ProtectingSignals { get; init; } = [];

    public bool? IsShunt { get; init; }
}
