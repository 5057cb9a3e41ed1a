namespace Tappet.Signalling;

/// <summary>
/// A scheme turned into machines. The actors, the simulator and the prover all work from this one object.
/// </summary>
internal sealed record Interlocking
{
    private readonly IReadOnlyList<Equipment> equipment;

    /// <param name="dataHash">Identifies the data that the scheme was read from.</param>
    public Interlocking(Scheme scheme, ulong dataHash = 0)
    {
        Works = new Works(scheme);

        // Machines are numbered in this order, and messages between nodes carry the numbers.
        equipment =
        [
            .. scheme.Tracks.Select(track => new TrackRules(Works, track)),
            .. scheme.Points.Select(points => new PointsRules(Works, points)),
            .. scheme.Crossings.Select(crossing => new CrossingRules(Works, crossing)),
            .. scheme.Sections.Select(section => new SectionRules(Works, section)),
            .. scheme.Detectors.Select(detector => new DetectorRules(Works, detector)),
            .. scheme.Indicators.Select(indicator => new IndicatorRules(Works, indicator)),
            .. scheme.Counters.Select(counter => new CounterRules(Works, counter)),
            .. scheme.Periods.Select(period => new PeriodRules(Works, period)),
            .. scheme.Keys.Select(key => new KeyRules(Works, key)),
            .. scheme.Frames.Select(frame => new FrameRules(Works, frame)),
            .. scheme
                .Signals.Where(signal => signal.Kind != SignalKind.Limit)
                .Select(signal => new SignalRules(Works, signal)),
            .. scheme.Areas.Select(area => new AreaRules(Works, area)),
        ];

        foreach (var each in equipment)
        {
            Works.Register(each.Id, each);
        }

        foreach (var each in equipment)
        {
            each.Connect();
        }

        foreach (var each in equipment)
        {
            each.WriteRules();
        }

        Works.Safeguards.WriteRules();
        Network = Works.Network.Build(dataHash);
    }

    public Network Network { get; init; }

    /// <summary>The rules of each item by name, from which the prover words its hazards.</summary>
    public Works Works { get; }

    public Scheme Scheme => Works.Scheme;

    public Topology Topology => Works.Topology;

    public World World => Works.World;

    /// <summary>Whether an input is worked out from the node's own clock, and so is never wired.</summary>
    public static bool FollowsClock(Item source) =>
        EquipmentKinds.ByName.GetValueOrDefault(source.Kind)?.Input is { FollowsClock: true };

    public IEnumerable<Purpose> Purposes() => equipment.SelectMany(each => each.Purposes());

    public IEnumerable<Lemma> Lemmas() =>
        Works
            .Claims.SelectMany(claim => claim.Lemmas())
            .Concat(Works.Safeguards.Lemmas())
            .Concat(equipment.SelectMany(each => each.Lemmas()))
            .Concat(Scheme.Envelopes.SelectMany(envelope => EnvelopeLemmas.For(Works, envelope)));

    /// <summary>The flag that says that a train may leave its track by this end, or null if none ever may.</summary>
    public Flag? AuthorityToPass(End end) =>
        Topology.SignalAt(end) switch
        {
            null => World.Head(end),
            { Kind: SignalKind.Limit } => null,
            var signal => World.Committed(signal.Id),
        };
}
