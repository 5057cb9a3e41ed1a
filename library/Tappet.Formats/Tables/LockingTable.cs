using Tappet.Layout;
using Route = Tappet.Signalling.Route;

namespace Tappet.Formats.Tables;

/// <summary>
/// One row for each lever, with the locking that the data states and the locking that follows from its routes.
/// </summary>
internal sealed class LockingTable
{
    private static readonly string[] Columns =
    [
        "frame",
        "lever",
        "works",
        "released-by",
        "locks-normal",
        "locks-both-ways",
        "locked-normal-while",
        "locked-reverse-while",
        "needs",
        "key",
        "clip",
    ];

    private readonly Naming names;
    private readonly ILookup<Item?, Route> routesByLever;
    private readonly Dictionary<Item, Item> leverByPoints;
    private readonly ILookup<Item?, string> duties;

    private LockingTable(Railway railway)
    {
        var scheme = railway.Scheme;
        names = new Naming(railway);
        routesByLever = scheme.Routes.ToLookup(route => route.WorkedBy);
        leverByPoints = scheme.Points.ToDictionary(points => points.Id, points => points.WorkedBy);
        duties = Duties(scheme).ToLookup(duty => duty.Lever, duty => duty.Text);
    }

    public static Table Of(Railway railway)
    {
        var table = new LockingTable(railway);
        var rows = railway.Scheme.Frames.SelectMany(frame => frame.Levers.Select(lever => table.Row(frame, lever)));
        return new("Locking table", Columns, [.. rows]);
    }

    private static bool Oppose(Route one, Route other) =>
        one.Tracks.Intersect(other.Tracks).Any() && !PointsSetting.Clash(one.Points, other.Points);

    /// <summary>Everything that a lever works, accepts or releases.</summary>
    private List<(Item? Lever, string Text)> Duties(Scheme scheme) =>
        [
            .. scheme.Points.Select(points => (points.WorkedBy, names.WithKind(points.Id))),
            .. scheme.Routes.Select(route => (route.WorkedBy, $"route {names.Of(route)}")),
            .. scheme.Routes.SelectMany(route =>
                route.AcceptedBy.Select(lever => (lever, $"acceptance of route {names.Of(route)}"))
            ),
            .. scheme.Keys.Select(key => (key.ReleasedBy, names.WithKind(key.Id))),
            .. scheme.Frames.Select(frame => (frame.ReleasedBy, names.WithKind(frame.Id))),
        ];

    private string[] Row(LeverFrame frame, Lever lever)
    {
        var routes = routesByLever[lever.Id].ToList();
        var others = frame.Levers.Select(other => other.Id).Where(other => other != lever.Id).ToList();
        IEnumerable<Item> PointsLevers(Route route, Lie lie) =>
            route
                .Points.Where(setting => setting.Lie == lie)
                .Select(setting => leverByPoints[setting.Points])
                .Intersect(others);
        IEnumerable<Item> Opposing(Route route) =>
            others.Where(other => routesByLever[other].Any(its => Oppose(route, its)));
        bool IsNeeded(Item other, Lie lie) => routes.Exists(route => PointsLevers(route, lie).Contains(other));

        var lockedBothWays = others.Where(other => IsNeeded(other, Lie.Normal) && IsNeeded(other, Lie.Reverse));
        return
        [
            names.WithKind(frame.Id),
            lever.Id.Kind == Kinds.Lever ? lever.Id.Name : $"{lever.Id}",
            Table.Join(duties[lever.Id]),
            Locking(routes, route => PointsLevers(route, Lie.Reverse)),
            Locking(routes, route => PointsLevers(route, Lie.Normal).Concat(Opposing(route))),
            Table.Join(lockedBothWays.Select(other => other.Name)),
            Naming.Alternatives(lever.LockedNormalWhile),
            Naming.Alternatives(lever.LockedReverseWhile),
            $"{lever.Needs}",
            names.Of(lever.Key),
            lever.HasClip ? "yes" : "",
        ];
    }

    /// <summary>Locking that is true of only some of a lever's routes says which.</summary>
    private static string Locking(List<Route> routes, Func<Route, IEnumerable<Item>> locked)
    {
        var levers =
            from route in routes
            from lever in locked(route).Distinct()
            group route.Destination by lever into destinations
            let name = destinations.Key.Name
            select destinations.Count() == routes.Count ? name : $"{name} (to {string.Join(" or ", destinations)})";
        return Table.Join(levers);
    }
}
