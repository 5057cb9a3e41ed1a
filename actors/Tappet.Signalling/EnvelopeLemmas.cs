namespace Tappet.Signalling;

/// <summary>
/// Why trains keep apart in an envelope. Lever locking and holds do most of it, and have their own lemmas.
/// What is left is a train that crosses from one line to the other, which is on both and must be shown to be alone.
/// </summary>
internal static class EnvelopeLemmas
{
    public static IEnumerable<Lemma> For(Works works, Envelope envelope)
    {
        List<Item> tracks = [.. envelope.OneLine, .. envelope.OtherLine];
        var startsInside = works
            .Scheme.Signals.Where(signal => tracks.Contains(signal.Berth))
            .SelectMany(signal => works.RoutesBySignal[signal.Id]);
        var crossesOver = works.Scheme.Routes.Where(route =>
            route.Tracks.Any(envelope.OneLine.Contains) && route.Tracks.Any(envelope.OtherLine.Contains)
        );
        var aloneOnRoutes = startsInside
            .Union(crossesOver)
            .SelectMany(route => TrainIsAlone(works, envelope, tracks, route));
        return WhereTrainsAre(works, envelope, tracks).Concat(aloneOnRoutes);
    }

    private static IEnumerable<Lemma> WhereTrainsAre(Works works, Envelope envelope, List<Item> tracks)
    {
        var world = works.World;
        var topology = works.Topology;
        foreach (var end in tracks.SelectMany(track => topology[track].Ends))
        {
            if (world.Span(end) is { } span)
            {
                var ways = topology[end.Track].WaysFrom(end).Select(way => world.Lies(way.Needs));
                yield return new(
                    $"{end}: a train across the joint is on the track",
                    span.On.Implies(world.Occupied(end.Track) & Expr.Any(ways))
                );
            }
        }

        foreach (var fringe in world.Fringes.Where(fringe => fringe.Envelope.Id == envelope.Id))
        {
            yield return new(
                $"{fringe.Track.Path}: fouled only by a train",
                fringe.Fouled.On.Implies(world.Occupied(fringe.Track))
            );
        }
    }

    private static IEnumerable<Lemma> TrainIsAlone(Works works, Envelope envelope, List<Item> tracks, Route route)
    {
        var world = works.World;
        var rules = works.Find<RouteRules>(route.Id);
        var berth = works.Find<SignalRules>(route.Signal).Signal.Berth;
        List<Item> path = [berth, .. route.Tracks];
        var placesInside = Enumerable.Range(1, route.Tracks.Count).Where(place => tracks.Contains(path[place]));
        foreach (int head in placesInside)
        {
            var granted = rules.Locks.Tracks[head - 1].Claim.IsGranted;
            foreach (var points in envelope.Points)
            {
                var train = AreInUse(works, points) & rules.IsInUse & granted & world.Occupied(path[head]);
                foreach (var other in tracks.Where(track => path.IndexOf(track) < head))
                {
                    yield return new(
                        $"{route.Id.Path}: with {points} in use, a train on {other} is the one on {path[head]}",
                        (train & world.Occupied(other)).Implies(ReachesOnward(works, path, other))
                    );
                }
            }
        }
    }

    private static Expr AreInUse(Works works, Item points)
    {
        var rules = works.Find<PointsRules>(points);
        return works.FindOrNull<LeverRules>(rules.WorkedBy)?.IsEngaged ?? rules.IsDriven(Lie.Reverse);
    }

    /// <summary>One train stands across the joint from this track, which is not the path's last, to the next.</summary>
    private static Expr ReachesOnward(Works works, List<Item> path, Item track)
    {
        int place = path.IndexOf(track);
        var joint = place < 0 ? null : works.Topology.Joint(track, path[place + 1]);
        return joint is not null && works.World.Span(joint) is { } span ? span : Expr.False;
    }
}
