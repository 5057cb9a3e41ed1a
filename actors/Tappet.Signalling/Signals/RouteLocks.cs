namespace Tappet.Signalling;

/// <summary>Everything that one route claims from other actors, sorted by what releases it.</summary>
internal sealed class RouteLocks
{
    private readonly Works works;
    private readonly Route route;
    private readonly MachineBuilder signal;
    private readonly List<(Requirement Requirement, int Track)> followers = [];

    /// <param name="holdingBack">
    /// Gives the condition that the signal is not yet wanted, from the condition that all but the crossings are
    /// granted.
    /// </param>
    public RouteLocks(Works works, Route route, MachineBuilder signal, Func<Expr, Expr> holdingBack)
    {
        this.works = works;
        this.route = route;
        this.signal = signal;

        Tracks = [.. route.Tracks.Select(track => ClaimTrack(track, isOverlap: false))];
        ClaimPointsAndFlanks();
        if (!route.IsAutomatic)
        {
            ClaimSections();
            ClaimKeysOfOtherSections();
        }

        ClaimAcceptances();
        BarConflictingRoutes();

        var allButCrossingsGranted = Expr.All(OnRoute.Select(each => each.Claim.HeardGranted));
        HoldingBack = holdingBack(allButCrossingsGranted);
        ClaimCrossings();

        // An automatic route is always set, so a lock on its overlap would never come off. It only looks that the
        // overlap is clear.
        Overlap = route.IsAutomatic ? [] : ClaimOverlap();
        var heldAndSound = Expr.All(All.Select(each => each.Claim.HeardGranted & each.Sound));
        AreSound = route.IsAutomatic ? heldAndSound & OverlapIsClear() : heldAndSound;
    }

    /// <summary>In running order. Each is withdrawn once the one before it is released.</summary>
    public IReadOnlyList<Requirement> Tracks { get; }

    /// <summary>
    /// Points, sections, acceptances and crossings. Each is withdrawn once the track with this number is released.
    /// </summary>
    public IReadOnlyList<(Requirement Requirement, int Track)> Followers => followers;

    public IReadOnlyList<Requirement> Overlap { get; }

    /// <summary>Every lock is known to be held, every track clear and all points detected.</summary>
    public Expr AreSound { get; }

    /// <summary>It is not yet to be set, whatever locks it has.</summary>
    public Expr HoldingBack { get; }

    /// <summary>All but the overlap.</summary>
    public IEnumerable<Requirement> OnRoute => Tracks.Concat(Followers.Select(each => each.Requirement));

    public IEnumerable<Requirement> All => OnRoute.Concat(Overlap);

    private int LastTrack => route.Tracks.Count - 1;

    public static Expr Idle(IEnumerable<Requirement> some) => Expr.All(some.Select(each => each.Claim.IsIdle));

    private Requirement ClaimTrack(Item track, bool isOverlap) =>
        works.Find<TrackRules>(track).ClaimFor(route, signal, isOverlap);

    private Requirement ClaimPoints(PointsSetting setting, string holder) =>
        works.Find<PointsRules>(setting.Points).ClaimFor(route, holder, signal, setting.Lie);

    private void ClaimPointsAndFlanks()
    {
        foreach (var setting in route.Points)
        {
            var points = ClaimPoints(setting, $"{route.Id}");
            ReleaseAfter(points, works.Topology.TracksOf(setting.Points));
        }

        foreach (var flank in route.Flank)
        {
            var points = ClaimPoints(flank.Setting, $"the flank of {route.Id}");
            ReleaseAfter(points, flank.Protects is { } track ? [track] : []);
        }
    }

    private void ClaimSections()
    {
        foreach (var over in route.Sections)
        {
            var section = works.Find<SectionRules>(over.Section);
            ReleaseAfter(section.ClaimFor(route, signal, over.Towards), section.Tracks);
        }
    }

    /// <summary>A key that locks this route out may be kept with a section that the route does not run over.</summary>
    private void ClaimKeysOfOtherSections()
    {
        foreach (var over in route.Sections)
        {
            var tracks = works.Find<SectionRules>(over.Section).Tracks;
            foreach (var keeper in works.Scheme.Sections)
            {
                if (keeper.Id != over.Section && keeper.Keys.Any(key => key.Locks.Contains(over)))
                {
                    var keys = works.Find<SectionRules>(keeper.Id).ClaimOnKeysFor(route, signal, over);
                    ReleaseAfter(keys, tracks);
                }
            }
        }
    }

    private void ClaimAcceptances()
    {
        foreach (var lever in route.AcceptedBy)
        {
            var acceptance = works.Find<LeverRules>(lever).AcceptanceFor(route, signal);
            followers.Add((acceptance, Track: 0));
        }
    }

    /// <summary>A conflicting route that no other lock keeps out is denied its first track.</summary>
    private void BarConflictingRoutes()
    {
        var rivalsByFirstTrack = route
            .Conflicts.Select(rival => works.Find<RouteRules>(rival).Route)
            .Where(rival => !route.LocksOut(rival))
            .GroupBy(rival => rival.Tracks[0], rival => rival.Id);
        foreach (var rivals in rivalsByFirstTrack)
        {
            var bar = works.Find<TrackRules>(rivals.Key).BarFor(route, signal, [.. rivals]);
            followers.Add((bar, LastTrack));
        }
    }

    private void ClaimCrossings()
    {
        foreach (var approach in route.Crossings)
        {
            var crossing = works.Find<CrossingRules>(approach.Crossing);
            ReleaseAfter(crossing.ClaimFor(route, signal, approach, HoldingBack), crossing.Tracks);
        }
    }

    private List<Requirement> ClaimOverlap()
    {
        if (route.Overlap is not { } overlap)
        {
            return [];
        }

        var tracks = overlap.Tracks.Select(track => ClaimTrack(track, isOverlap: true));
        var points = overlap.Points.Select(setting => ClaimPoints(setting, $"the overlap of {route.Id}"));
        return [.. tracks, .. points];
    }

    private Expr OverlapIsClear()
    {
        var tracks = route.Overlap?.Tracks ?? [];
        return Expr.All(tracks.Select(track => works.Find<TrackRules>(track).IsClear(signal).Yes));
    }

    /// <summary>
    /// Holds a lock until the last of these tracks is released, or the whole route if it runs over none of them.
    /// </summary>
    private void ReleaseAfter(Requirement requirement, IEnumerable<Item> tracks)
    {
        var inRunningOrder = route.Tracks.ToList();
        var places = tracks.Select(track => inRunningOrder.IndexOf(track)).Where(place => place >= 0);
        followers.Add((requirement, places.DefaultIfEmpty(LastTrack).Max()));
    }
}
