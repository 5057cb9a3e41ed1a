namespace Tappet.Signalling;

/// <summary>Everything that one route claims from other actors, sorted by what releases it.</summary>
internal sealed class RouteLocks
{
    /// <param name="holdingBack">
    /// Gives the condition that the signal is not yet wanted, from the condition that all but the crossings are
    /// granted.
    /// </param>
    public RouteLocks(Works works, Route route, MachineBuilder signal, Func<Expr, Expr> holdingBack)
    {
        int last = route.Tracks.Count - 1;
        int LastOf(IEnumerable<Item?> tracks) =>
            tracks
                .Select(track => route.Tracks.ToList().IndexOf(track!))
                .Where(index => index >= 0)
                .DefaultIfEmpty(last)
                .Max();
        Requirement Points(PointsSetting setting, string holder) =>
            works.Find<PointsRules>(setting.Points).ClaimFor(route, holder, signal, setting.Lie);

        Tracks =
        [
            .. route.Tracks.Select(track => works.Find<TrackRules>(track).ClaimFor(route, signal, isOverlap: false)),
        ];
        List<(Requirement Requirement, int Track)> followers =
        [
            .. route.Points.Select(setting =>
                (Points(setting, $"{route.Id}"), LastOf(works.Topology.TracksOf(setting.Points)))
            ),
            .. route.Flank.Select(flank =>
                (Points(flank.Setting, $"the flank of {route.Id}"), LastOf([flank.Protects]))
            ),
            .. route
                .Sections.Where(_ => !route.IsAutomatic)
                .Select(each =>
                    (
                        works.Find<SectionRules>(each.Section).ClaimFor(route, signal, each.Towards),
                        LastOf(works.Find<SectionRules>(each.Section).Tracks)
                    )
                ),
            .. from over in route.Sections
            from keeper in works.Scheme.Sections
            where !route.IsAutomatic && keeper.Id != over.Section && keeper.Keys.Any(key => key.Locks.Contains(over))
            select (
                works.Find<SectionRules>(keeper.Id).ClaimOnKeysFor(route, signal, over),
                LastOf(works.Find<SectionRules>(over.Section).Tracks)
            ),
            .. route.AcceptedBy.Select(lever => (works.Find<LeverRules>(lever).AcceptanceFor(route, signal), 0)),
            .. route
                .Conflicts.Select(rival => works.Find<RouteRules>(rival).Route)
                .Where(rival => !route.LocksOut(rival))
                .GroupBy(rival => rival.Tracks[0])
                .Select(rivals =>
                    (
                        works.Find<TrackRules>(rivals.Key).BarFor(route, signal, [.. rivals.Select(rival => rival.Id)]),
                        last
                    )
                ),
        ];

        HoldingBack = holdingBack(
            Expr.All(Tracks.Concat(followers.Select(each => each.Requirement)).Select(each => each.Claim.HeardGranted))
        );
        Followers =
        [
            .. followers,
            .. route.Crossings.Select(each =>
                (
                    works.Find<CrossingRules>(each.Crossing).ClaimFor(route, signal, each, HoldingBack),
                    LastOf(works.Find<CrossingRules>(each.Crossing).Tracks)
                )
            ),
        ];

        // An automatic route is always set, so a lock on its overlap would never come off. It only looks that the
        // overlap is clear.
        bool isAutomatic = route.IsAutomatic;
        var overlapTracks = (route.Overlap?.Tracks ?? []).Select(works.Find<TrackRules>).ToList();
        Overlap = isAutomatic
            ? []
            :
            [
                .. overlapTracks.Select(track => track.ClaimFor(route, signal, isOverlap: true)),
                .. (route.Overlap?.Points ?? []).Select(setting => Points(setting, $"the overlap of {route.Id}")),
            ];
        AreSound =
            Expr.All(All.Select(each => each.Claim.HeardGranted & each.Sound))
            & Expr.All(overlapTracks.Where(_ => isAutomatic).Select(track => track.IsClear(signal).Yes));
    }

    /// <summary>In running order. Each is withdrawn once the one before it is released.</summary>
    public IReadOnlyList<Requirement> Tracks { get; }

    /// <summary>
    /// Points, sections, acceptances and crossings. Each is withdrawn once the track with this number is released.
    /// </summary>
    public IReadOnlyList<(Requirement Requirement, int Track)> Followers { get; }

    public IReadOnlyList<Requirement> Overlap { get; }

    /// <summary>Every lock is known to be held, every track clear and all points detected.</summary>
    public Expr AreSound { get; }

    /// <summary>It is not yet to be set, whatever locks it has.</summary>
    public Expr HoldingBack { get; }

    /// <summary>All but the overlap.</summary>
    public IEnumerable<Requirement> OnRoute => Tracks.Concat(Followers.Select(each => each.Requirement));

    public IEnumerable<Requirement> All => OnRoute.Concat(Overlap);

    public static Expr Idle(IEnumerable<Requirement> some) => Expr.All(some.Select(each => each.Claim.IsIdle));
}
