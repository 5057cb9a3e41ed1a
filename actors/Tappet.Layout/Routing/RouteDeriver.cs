namespace Tappet.Layout.Routing;

/// <summary>What a route needs beyond its exit signal.</summary>
/// <param name="Standing">How long after arriving a train is taken to have stopped.</param>
internal sealed record OverlapRule(int Tracks, TimeSpan Standing)
{
    public static OverlapRule Usual { get; } = new(1, TimeSpan.FromSeconds(60));
}

/// <summary>
/// Works out routes from the track alone, with their flank protection and overlaps. Who works them is left to the
/// caller.
/// </summary>
internal sealed class RouteDeriver(Topology topology)
{
    public Func<Signal, OverlapRule> OverlapBeyond { get; init; } = _ => OverlapRule.Usual;

    public Func<PointsSetting, bool> MayProtectFlank { get; init; } = _ => true;

    /// <summary>
    /// A route for each path, the straightest first. Null if the paths pass the bounds of <see cref="PathSearch"/>.
    /// </summary>
    public List<Route>? From(Signal signal)
    {
        if (signal.Kind == SignalKind.Limit)
        {
            return [];
        }

        if (PathSearch.From(topology, signal.At) is not { } paths)
        {
            return null;
        }

        var found = paths
            .Select(path => (Path: path, Course: CourseOf(path)))
            .OrderBy(each => each.Course.Turns)
            .ToList();
        var destinations = Destinations.Name(signal.Id, found.ConvertAll(each => each.Course));
        return [.. found.Zip(destinations, (each, name) => RouteOver(signal, each.Path, each.Course, name))];
    }

    private Course CourseOf(IReadOnlyList<Way> path) =>
        new(
            topology.SignalAt(path[^1].Out)?.Id ?? path[^1].Track,
            [.. path.Select(way => way.Track)],
            [.. path.SelectMany(way => way.Needs).Distinct()]
        );

    private Route RouteOver(Signal signal, IReadOnlyList<Way> path, Course course, string destination)
    {
        var exit = topology.SignalAt(path[^1].Out);
        var isShunt = signal.Kind == SignalKind.Shunt;

        // An automatic route is always set, so any points that it held could never move again.
        var isAutomatic = signal.Kind == SignalKind.Automatic;
        var flank = isAutomatic ? [] : Flank(path, course.Points);
        Overlap? overlap = null;
        if (!isShunt && exit is { Kind: SignalKind.Main or SignalKind.Automatic })
        {
            List<PointsSetting> held = [.. course.Points, .. flank.Select(each => each.Setting)];
            overlap = Overlap(exit, used: [signal.Berth, .. course.Tracks], held);
        }

        return new Route(signal.Id, destination, course.Tracks)
        {
            Exit = exit?.Id,
            Points = course.Points,
            Flank = flank,
            Overlap = isAutomatic && overlap is not null ? overlap with { Points = [] } : overlap,
            LeavesRailway = exit is null && path[^1].Out.IsBoundary,
            IsShunt = isShunt,
        };
    }

    private List<FlankProtection> Flank(IReadOnlyList<Way> path, IReadOnlyList<PointsSetting> onRoute)
    {
        // Points that protect two tracks are held until the later is released.
        OrderedDictionary<PointsSetting, Item> protecting = [];
        foreach (var way in path.Where(way => way.Needs.Count > 0))
        {
            var unusedLegs = topology[way.Track].Ends.Where(leg => leg != way.In && leg != way.Out);
            foreach (var entry in unusedLegs.Select(topology.Beyond).OfType<End>())
            {
                foreach (var setting in ShutOff(entry, onRoute, protecting.Keys))
                {
                    protecting[setting] = way.Track;
                }
            }
        }

        return [.. protecting.Select(each => new FlankProtection(each.Key, each.Value))];
    }

    /// <summary>
    /// Settings that leave no way to this end. None if the route's own points see to that, or if nothing can.
    /// </summary>
    private List<PointsSetting> ShutOff(
        End end,
        IReadOnlyList<PointsSetting> onRoute,
        IReadOnlyCollection<PointsSetting> onFlank
    )
    {
        var open = topology[end.Track].WaysFrom(end).Where(way => !PointsSetting.Clash(way.Needs, onRoute)).ToList();
        List<PointsSetting> chosen = [];
        while (open.Count > 0)
        {
            // The best setting is the one that shuts off the most ways.
            var held = onRoute.Concat(onFlank).Concat(chosen);
            var candidates = open.SelectMany(way => way.Needs)
                .Select(need => need with { Lie = need.Lie.Opposite() })
                .Where(setting => MayProtectFlank(setting) && !PointsSetting.Clash([setting], held));
            var best = candidates
                .CountBy(setting => setting)
                .OrderByDescending(each => each.Value)
                .ThenBy(each => each.Key.Lie)
                .Select(each => each.Key)
                .FirstOrDefault();
            if (best is null)
            {
                return [];
            }

            chosen.Add(best);
            open.RemoveAll(way => PointsSetting.Clash(way.Needs, [best]));
        }

        return chosen;
    }

    private Overlap? Overlap(Signal exit, HashSet<Item> used, List<PointsSetting> held)
    {
        var rule = OverlapBeyond(exit);
        List<Item> tracks = [];
        List<PointsSetting> points = [];
        var entry = topology.Beyond(exit.At);
        while (entry is not null && tracks.Count < rule.Tracks && used.Add(entry.Track))
        {
            // Points that every way needs are trailing. The others face the train, and any way that they lie will do.
            var ways = topology[entry.Track].WaysFrom(entry).ToList();
            var trailing = ways[0].Needs.Where(need => ways.TrueForAll(way => way.Needs.Contains(need))).ToList();
            if (PointsSetting.Clash(trailing, held.Concat(points)))
            {
                break;
            }

            tracks.Add(entry.Track);
            points = [.. points.Union(trailing)];
            entry = ways is [var only] ? topology.Beyond(only.Out) : null;
        }

        return tracks.Count == 0 ? null : new Overlap(tracks, points, rule.Standing);
    }
}
