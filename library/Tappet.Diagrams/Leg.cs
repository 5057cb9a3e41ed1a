namespace Tappet.Diagrams;

/// <summary>A joint, a turnout or the end of a line.</summary>
/// <param name="along">Roughly where it is, in metres.</param>
internal sealed class Vertex(double along)
{
    public double Along { get; set; } = along;

    /// <summary>Its place from left to right among all the vertices.</summary>
    public int Order { get; set; }

    public List<Leg> Left { get; } = [];

    public List<Leg> Right { get; } = [];

    /// <summary>An end of a track that is here. A turnout has none.</summary>
    public End? End { get; init; }

    public Item? Points { get; init; }

    /// <summary>The one of a turnout's two legs that stays on its row.</summary>
    public Leg? Straight { get; set; }

    /// <summary>The line whose row it is on.</summary>
    public Strand? Strand { get; set; }

    public bool IsTurnout => Left.Count > 1 || Right.Count > 1;

    public bool IsTerminus => Left.Count == 0 || Right.Count == 0;

    public bool IsBuffer => End is { Neighbour: null, IsBoundary: false };
}

/// <summary>The part of a track between two vertices.</summary>
/// <param name="ways">Those that run over it, each from left to right.</param>
internal sealed class Leg(Vertex from, Vertex to, Track track, IReadOnlyList<Way> ways)
{
    public Vertex From => from;

    public Vertex To => to;

    public Track Track => track;

    public IReadOnlyList<Way> Ways => ways;

    public IReadOnlyList<PointsSetting> Needs { get; } = CommonTo(ways);

    /// <summary>The signal at its left end, which faces left and is drawn below.</summary>
    public Signal? LeftSignal { get; init; }

    /// <summary>The signal at its right end, which faces right and is drawn above.</summary>
    public Signal? RightSignal { get; init; }

    /// <summary>Width that has been added because a label did not fit.</summary>
    public double Extra { get; set; }

    public bool Diverges => From.Right.Count > 1 && From.Straight != this;

    public bool Converges => To.Left.Count > 1 && To.Straight != this;

    public static IReadOnlyList<PointsSetting> CommonTo(IReadOnlyList<Way> ways) =>
        [.. ways[0].Needs.Where(need => ways.All(way => way.Needs.Contains(need)))];

    /// <summary>How a turnout at one of its ends lies for it.</summary>
    public PointsSetting? SettingOf(Vertex turnout) =>
        (turnout == From ? turnout.Right : turnout.Left).Count > 1
            ? Needs.FirstOrDefault(need => need.Points == turnout.Points)
            : null;
}
