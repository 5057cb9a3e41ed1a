namespace Tappet.Signalling;

/// <summary>Everything that one route claims from other actors, sorted by what releases it.</summary>
internal sealed class RouteLocks
{
    public RouteLocks(Works works, Route route, MachineBuilder signal)
    {
        int last = route.Tracks.Count - 1;
        int LastOf(IEnumerable<Item?> tracks) => tracks.Select(track => route.Tracks.ToList().IndexOf(track!)).Where(index => index >= 0).DefaultIfEmpty(last).Max();
        Requirement Points(PointsSetting setting, string holder) => works.Find<PointsRules>(setting.Points).ClaimFor(route, holder, signal, setting.Lie);

        Tracks = [.. route.Tracks.Select(track => works.Find<TrackRules>(track).ClaimFor(route, signal, isOverlap: false))];
        Followers =
        [
            .. route.Points.Select(setting => (Points(setting, $"{route.Id}"), LastOf(works.Topology.TracksOf(setting.Points)))),
            .. route.Flank.Select(flank => (Points(flank.Setting, $"the flank of {route.Id}"), LastOf([flank.Protects]))),
            .. route.Crossings.Select(each => (
                works.Find<CrossingRules>(each.Crossing).ClaimFor(route, signal, each.StrikeIn),
                LastOf(works.Find<CrossingRules>(each.Crossing).Tracks))),
            .. route.AcceptedBy.Select(lever => (works.Find<LeverRules>(lever).AcceptanceFor(route, signal), 0)),
        ];

        // An automatic route is always set, so a lock on its overlap would never come off. It only looks that the overlap is clear.
        bool isAutomatic = route.WorkedBy is null;
        var overlapTracks = (route.Overlap?.Tracks ?? []).Select(works.Find<TrackRules>).ToList();
        Overlap = isAutomatic ? [] :
        [
            .. overlapTracks.Select(track => track.ClaimFor(route, signal, isOverlap: true)),
            .. (route.Overlap?.Points ?? []).Select(setting => Points(setting, $"the overlap of {route.Id}")),
        ];
        AreSound = Expr.All(All.Select(each => each.Claim.HeardGranted & each.Sound))
            & Expr.All(overlapTracks.Where(_ => isAutomatic).Select(track => track.IsClear(signal).Yes));
    }

    /// <summary>In running order. Each is withdrawn once the one before it is released.</summary>
    public IReadOnlyList<Requirement> Tracks { get; }

    /// <summary>Points, crossings and acceptances. Each is withdrawn once the track with this number is released.</summary>
    public IReadOnlyList<(Requirement Requirement, int Track)> Followers { get; }

    public IReadOnlyList<Requirement> Overlap { get; }

    /// <summary>Every lock is known to be held, every track clear and all points detected.</summary>
    public Expr AreSound { get; }

    /// <summary>All but the overlap.</summary>
    public IEnumerable<Requirement> OnRoute => Tracks.Concat(Followers.Select(each => each.Requirement));

    public IEnumerable<Requirement> All => OnRoute.Concat(Overlap);

    public static Expr Idle(IEnumerable<Requirement> some) => Expr.All(some.Select(each => each.Claim.IsIdle));
}
