namespace Tappet.Signalling;

/// <summary>
/// A railway's signalling scheme: every piece of equipment and how it is locked. Its references are already checked.
/// </summary>
internal sealed record Scheme
{
    public IReadOnlyList<Track> Tracks { get; init; } = [];

    public IReadOnlyList<PointSet> Points { get; init; } = [];

    public IReadOnlyList<Signal> Signals { get; init; } = [];

    /// <summary>
    /// The control table. Of two routes that are asked for at the same instant, the earlier here wins.
    /// </summary>
    public IReadOnlyList<Route> Routes { get; init; } = [];

    public IReadOnlyList<LeverFrame> Frames { get; init; } = [];

    public IReadOnlyList<KeyLock> Keys { get; init; } = [];

    public IReadOnlyList<Crossing> Crossings { get; init; } = [];

    public IReadOnlyList<LineSection> Sections { get; init; } = [];

    public IReadOnlyList<Detector> Detectors { get; init; } = [];

    public IReadOnlyList<Indicator> Indicators { get; init; } = [];

    public IReadOnlyList<AxleCounter> Counters { get; init; } = [];

    public IReadOnlyList<Period> Periods { get; init; } = [];

    public IReadOnlyList<Area> Areas { get; init; } = [];

    public IReadOnlyList<Envelope> Envelopes { get; init; } = [];

    public IReadOnlyList<Invariant> Invariants { get; init; } = [];

    /// <summary>
    /// The longest that a train needs to stop, or to pass, after a signal goes back to stop in front of it.
    /// </summary>
    public TimeSpan StoppingTime { get; init; } = TimeSpan.FromSeconds(60);
}

/// <summary>Something that the railway's author says is always so.</summary>
/// <param name="Within">
/// How long it may be broken while word travels. With this it is a deadline, which is timed and not proved.
/// </param>
internal sealed record Invariant(string Name, Condition Always, TimeSpan? Within = null);

/// <summary>
/// A stretch, in metres along the line, where two lines are too close for trains to be on both
/// unless all of <paramref name="Points"/> lie normal.
/// </summary>
/// <param name="OneLine">The tracks of one line that lie wholly or partly in the stretch.</param>
internal sealed record Envelope(
    Item Id,
    double From,
    double To,
    IReadOnlyList<Item> OneLine,
    IReadOnlyList<Item> OtherLine,
    IReadOnlyList<Item> Points
);
