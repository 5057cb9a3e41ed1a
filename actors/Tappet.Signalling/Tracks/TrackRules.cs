namespace Tappet.Signalling;

/// <summary>
/// A track section. It gives itself to one route at a time, and stays locked until the train has left it.
/// </summary>
internal sealed class TrackRules : Equipment
{
    private readonly Expr occupied;
    private readonly Expr clear;
    private readonly List<Use> uses = [];
    private readonly List<Bar> bars = [];
    private readonly List<Claim> probes = [];
    private readonly Dictionary<MachineBuilder, Indication> listeners = [];

    public TrackRules(Works works, Track track)
        : base(works, track.Id)
    {
        occupied = Machine.Input<Occupancy>(Id).Is(Occupancy.Occupied).Means($"{Id} is occupied", $"{Id} is clear");
        clear = !occupied;
        works.Readings.Define(Id, "occupied", "clear", () =>
            Reading.Plain(Machine, occupied, works.World.Occupied(Id))
        );
        works.Readings.Define(Id, "possessed", () => Reading.Plain(Machine, Possession?.IsSought ?? Expr.False));
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Track)
        {
            Shows = ["clear", "occupied"],
            Conditions = ["clear", "occupied", "possessed"],
            Input = FieldInput.Of<Occupancy>() with { Failable = scheme => scheme.Tracks.Select(track => track.Id) },
        };

    /// <summary>Its area's lock on it, if it is in one.</summary>
    public Possession? Possession { get; private set; }

    /// <summary>The routes that run over it, each with its claim.</summary>
    public IEnumerable<(Route Route, Claim Claim)> Routes =>
        uses.Where(use => !use.IsOverlap).Select(use => (use.Route, use.Bid.Claim));

    private Expr IsRouted => Expr.Any(uses.Select(use => use.Bid.Claim.IsHeld));

    public Possession PossessionFor(MachineBuilder area) => Possession = new Possession(Works, area, Machine, occupied);

    public Requirement ClaimFor(Route route, MachineBuilder signal, bool isOverlap)
    {
        var claim = Works.Claim(signal, Machine, isOverlap ? $"the overlap of {route.Id}" : $"{route.Id}");
        var requirement = new Requirement(claim, signal, Machine, IsClear(signal).Yes);
        uses.Add(new Use(route, isOverlap, new Bid(claim, Works.Priority(route), occupied), requirement));
        return requirement;
    }

    /// <summary>
    /// Denies this track to some conflicting routes that start with it. The track itself need not be clear.
    /// </summary>
    public Requirement BarFor(Route route, MachineBuilder signal, IReadOnlyList<Item> barred)
    {
        var claim = Works.Claim(signal, Machine, $"the protection of {route.Id}");
        var requirement = new Requirement(claim, signal, Machine, Expr.True);
        bars.Add(new Bar(barred, new Bid(claim, Works.Priority(route), Expr.False), requirement));
        return requirement;
    }

    public Indication IsClear(MachineBuilder listener)
    {
        if (!listeners.TryGetValue(listener, out var indication))
        {
            indication = listener.Hears(Machine, "being clear", clear);
            listeners[listener] = indication;
        }

        return indication;
    }

    public Probe ProbeFor(MachineBuilder asker, string purpose)
    {
        probes.Add(Works.Claim(asker, Machine, purpose, "Check"));
        return new Probe(probes[^1], IsClear(asker));
    }

    public override void WriteRules()
    {
        foreach (var use in uses)
        {
            var claim = use.Bid.Claim;
            var bid = use.Bid with { Obstacle = occupied | (Possession?.IsSought ?? Expr.False) };
            use.Requirement.UnavailableWhile(Arbiter.Decide(bid, Rivals(use), Id, Answer.Granted));
            if (!use.IsOverlap)
            {
                Machine
                    .Rule("note train", claim.Holder)
                    .When(claim.Answered(Answer.Granted))
                    .When(occupied)
                    .Then(claim.Becomes(Answer.Used));
            }

            // A train ends its run on a route's last track, and from then on its own presence keeps others out.
            bool trainRunsOn = !use.IsOverlap && use.Route.Tracks[^1] != Id;
            claim.ReleaseUnless(trainRunsOn ? claim.IsGranted & occupied : Expr.False);
        }

        foreach (var bar in bars)
        {
            bar.Requirement.UnavailableWhile(Arbiter.Decide(bar.Bid, Rivals(bar), Id, Answer.Granted));
            bar.Bid.Claim.ReleaseUnless(Expr.False);
        }

        foreach (var probe in probes)
        {
            probe.Answering("report clear").Unless(occupied).Then(probe.Becomes(Answer.Granted));
            probe.Answering("report occupied").When(occupied).Then(probe.Becomes(Answer.Denied));
            probe.ReleaseUnless(Expr.False);
        }

        Possession?.WriteRules(IsRouted);
        Machine.Shows(Id, Kind.Showing(occupied));
    }

    public override IEnumerable<Lemma> Lemmas() => LockLemmas().Concat(TrainLemmas());

    /// <summary>
    /// An overlap shares with other overlaps of the same signal, and with the routes onward from that signal.
    /// </summary>
    public static bool Share((Route Route, bool IsOverlap) one, (Route Route, bool IsOverlap) other) =>
        one.IsOverlap
            ? one.Route.Exit == (other.IsOverlap ? other.Route.Exit : other.Route.Signal)
            : other.IsOverlap && other.Route.Exit == one.Route.Signal;

    private IEnumerable<Lemma> LockLemmas()
    {
        foreach (var use in uses)
        {
            yield return Arbiter.Exclusive(use.Bid, Rivals(use));
            yield return new($"{use.Bid.Claim.Name}: never reserved", !use.Bid.Claim.Answered(Answer.Reserved));
        }

        foreach (var lemma in Possession?.Lemmas(IsRouted) ?? [])
        {
            yield return lemma;
        }

        foreach (var bar in bars)
        {
            yield return Arbiter.Exclusive(bar.Bid, Rivals(bar));
        }
    }

    private IEnumerable<Lemma> TrainLemmas()
    {
        var world = Works.World;
        var ends = Works.Topology[Id].Ends.ToList();
        var routes = Routes.ToList();
        bool trainsOnlyPassThrough =
            routes.All(each => each.Route.Tracks[^1] != Id) && !ends.Any(end => end.IsBoundary);
        if (trainsOnlyPassThrough)
        {
            yield return new($"{Id}: a train on it has a route", world.Occupied(Id).On.Implies(IsInUseBy(routes)));
        }

        foreach (var end in ends)
        {
            if (world.Head(end) is { } head)
            {
                var leadingOn = routes.Where(each => NextTrackOf(each.Route) == end.Neighbour);
                yield return new(
                    $"{end}: a train running on has a route that way",
                    head.On.Implies(world.Occupied(Id) & IsInUseBy(leadingOn))
                );
            }
        }
    }

    private Item? NextTrackOf(Route route) => route.Tracks.SkipWhile(track => track != Id).Skip(1).FirstOrDefault();

    private Expr IsInUseBy(IEnumerable<(Route Route, Claim Claim)> routes) =>
        Expr.Any(routes.Select(each => each.Claim.IsGranted & Works.Find<RouteRules>(each.Route.Id).IsInUse));

    private List<Bid> Rivals(Use use) =>
        [
            .. uses.Where(other => other != use && !Share((use.Route, use.IsOverlap), (other.Route, other.IsOverlap)))
                .Select(other => other.Bid with { GivesWay = other.Route.GivesWayTo(use.Route) }),
            .. bars.Where(bar => bar.Keeps(use)).Select(bar => bar.Bid),
        ];

    private List<Bid> Rivals(Bar bar) => [.. uses.Where(bar.Keeps).Select(use => use.Bid)];

    private sealed record Bar(IReadOnlyList<Item> Barred, Bid Bid, Requirement Requirement)
    {
        public bool Keeps(Use use) => !use.IsOverlap && Barred.Contains(use.Route.Id);
    }

    private sealed record Use(Route Route, bool IsOverlap, Bid Bid, Requirement Requirement);
}
