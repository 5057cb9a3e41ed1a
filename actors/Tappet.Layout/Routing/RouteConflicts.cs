namespace Tappet.Layout.Routing;

/// <summary>
/// Which routes cannot be set together, for people to read. The locks themselves decide it in the interlocking.
/// </summary>
internal sealed class RouteConflicts(IReadOnlyList<Route> routes)
{
    private readonly ILookup<Item, Route> users = routes
        .SelectMany(route => Uses(route).Append(route.Id).Select(item => (item, route)))
        .ToLookup(each => each.item, each => each.route);
    private readonly Dictionary<Item, int> order = routes
        .Index()
        .ToDictionary(each => each.Item.Id, each => each.Index);

    /// <summary>In the order of the table.</summary>
    public IEnumerable<Route> With(Route route) =>
        Uses(route)
            .Concat(route.Conflicts)
            .SelectMany(item => users[item])
            .DistinctBy(other => other.Id)
            .Where(other => other.Id != route.Id && Conflict(route, other))
            .OrderBy(other => order[other.Id]);

    private static IEnumerable<Item> Uses(Route route) =>
        [
            route.Signal,
            .. Locked(route).Select(use => use.Track),
            .. route.AllPoints.Select(setting => setting.Points),
            .. route.Sections.Select(each => each.Section),
        ];

    private static IEnumerable<(Item Track, bool IsOverlap)> Locked(Route route) =>
        route
            .Tracks.Select(track => (track, false))
            .Concat((route.Overlap?.Tracks ?? []).Where(_ => !route.IsAutomatic).Select(track => (track, true)));

    private static bool Conflict(Route one, Route other) =>
        one.Signal == other.Signal
        || one.Conflicts.Contains(other.Id)
        || PointsSetting.Clash(one.AllPoints, other.AllPoints)
        || OpposeInSection(one, other)
        || CompeteForTrack(one, other);

    private static bool OpposeInSection(Route one, Route other) =>
        one.Sections.Any(own => other.Sections.Any(its => its.Section == own.Section && its.Towards != own.Towards));

    private static bool CompeteForTrack(Route one, Route other)
    {
        var shared =
            from own in Locked(one)
            from its in Locked(other)
            where own.Track == its.Track
            select (One: (one, own.IsOverlap), Other: (other, its.IsOverlap));
        return shared.Any(uses => !TrackRules.Share(uses.One, uses.Other));
    }
}
