using Tappet.Layout;
using Route = Tappet.Signalling.Route;

namespace Tappet.Formats.Tables;

/// <summary>
/// One row for each lever, with the locking that the data states and the locking that follows from its routes.
/// </summary>
internal static class LockingTable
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

    public static Table Of(Railway railway)
    {
        var scheme = railway.Scheme;
        var names = new Naming(railway);
        var routes = scheme.Routes.ToLookup(route => route.WorkedBy);
        var levers = scheme.Points.ToDictionary(points => points.Id, points => points.WorkedBy);
        var duties = scheme
            .Points.Select(points => (By: (Item?)points.WorkedBy, Text: names.WithKind(points.Id)))
            .Concat(scheme.Routes.Select(route => (route.WorkedBy, $"route {names.Of(route)}")))
            .Concat(
                scheme.Routes.SelectMany(route =>
                    route.AcceptedBy.Select(lever => ((Item?)lever, $"acceptance of route {names.Of(route)}"))
                )
            )
            .Concat(scheme.Keys.Select(key => (key.ReleasedBy, names.WithKind(key.Id))))
            .Concat(scheme.Frames.Select(frame => (frame.ReleasedBy, names.WithKind(frame.Id))))
            .ToLookup(each => each.Item1, each => each.Item2);

        string[] Row(LeverFrame frame, Lever lever)
        {
            var others = frame.Levers.Select(other => other.Id).Where(other => other != lever.Id).ToList();
            IEnumerable<Item> PointsLevers(Route route, Lie lie) =>
                route
                    .Points.Where(setting => setting.Lie == lie)
                    .Select(setting => levers[setting.Points])
                    .Intersect(others);
            IEnumerable<Item> Opposing(Route route) =>
                others.Where(other =>
                    routes[other]
                        .Any(its =>
                            route.Tracks.Intersect(its.Tracks).Any() && !PointsSetting.Clash(route.Points, its.Points)
                        )
                );

            // Locking that is true of only some of a lever's routes says which.
            string ForRoutes(Func<Route, IEnumerable<Item>> locked) =>
                Table.Join(
                    routes[lever.Id]
                        .SelectMany(route => locked(route).Distinct().Select(other => (other, route)))
                        .GroupBy(each => each.other, each => each.route)
                        .Select(each =>
                            each.Count() == routes[lever.Id].Count()
                                ? each.Key.Name
                                : $"{each.Key.Name} (to {string.Join(" or ", each.Select(route => route.Destination))})"
                        )
                );

            return
            [
                names.WithKind(frame.Id),
                lever.Id.Kind == Kinds.Lever ? lever.Id.Name : $"{lever.Id}",
                Table.Join(duties[lever.Id]),
                ForRoutes(route => PointsLevers(route, Lie.Reverse)),
                ForRoutes(route => PointsLevers(route, Lie.Normal).Concat(Opposing(route))),
                Table.Join(
                    others
                        .Where(other =>
                            routes[lever.Id].Any(route => PointsLevers(route, Lie.Normal).Contains(other))
                            && routes[lever.Id].Any(route => PointsLevers(route, Lie.Reverse).Contains(other))
                        )
                        .Select(other => other.Name)
                ),
                Naming.Alternatives(lever.LockedNormalWhile),
                Naming.Alternatives(lever.LockedReverseWhile),
                $"{lever.Needs}",
                names.Of(lever.Key),
                lever.HasClip ? "yes" : "",
            ];
        }

        return new(
            "Locking table",
            Columns,
            [.. scheme.Frames.SelectMany(frame => frame.Levers.Select(lever => Row(frame, lever)))]
        );
    }
}
