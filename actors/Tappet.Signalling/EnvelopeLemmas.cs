namespace Tappet.Signalling;

/// <summary>
/// Why trains keep apart in an envelope. Lever locking and holds do most of it, and have their own lemmas.
/// What is left is a train that crosses from one line to the other, which is on both and must be shown to be alone.
/// </summary>
internal static class EnvelopeLemmas
{
    public static IEnumerable<Lemma> For(Works works, Envelope envelope)
    {
        var world = works.World;
        var topology = works.Topology;
        var tracks = envelope.OneLine.Concat(envelope.OtherLine).ToList();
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

        var turnouts = envelope
            .Points.Select(points => works.Find<PointsRules>(points))
            .Select(points =>
                (
                    points.Id,
                    InUse: works.FindOrNull<LeverRules>(points.WorkedBy)?.IsEngaged ?? points.IsDriven(Lie.Reverse)
                )
            )
            .ToList();
        var startsInside = works
            .Scheme.Signals.Where(signal => tracks.Contains(signal.Berth))
            .SelectMany(signal => works.RoutesBySignal[signal.Id]);
        var crossesOver = works.Scheme.Routes.Where(route =>
            route.Tracks.Any(envelope.OneLine.Contains) && route.Tracks.Any(envelope.OtherLine.Contains)
        );
        foreach (var route in startsInside.Union(crossesOver))
        {
            var rules = works.Find<RouteRules>(route.Id);
            var path = route.Tracks.Prepend(works.Find<SignalRules>(route.Signal).Signal.Berth).ToList();
            Expr Joined(Item track, int head) =>
                path.IndexOf(track) is var at and >= 0
                && at + 1 < path.Count
                && at < head
                && topology.Joint(track, path[at + 1]) is { } joint
                && world.Span(joint) is { } span
                    ? span
                    : Expr.False;

            foreach (
                var (head, (points, inUse)) in Enumerable
                    .Range(1, route.Tracks.Count)
                    .Where(i => tracks.Contains(path[i]))
                    .SelectMany(i => turnouts.Select(turnout => (i, turnout)))
            )
            {
                var train =
                    inUse & rules.IsInUse & rules.Locks.Tracks[head - 1].Claim.IsGranted & world.Occupied(path[head]);
                foreach (var other in tracks.Where(track => path.IndexOf(track) < head))
                {
                    yield return new(
                        $"{route.Id.Path}: with {points} in use, a train on {other} is the one on {path[head]}",
                        (train & world.Occupied(other)).Implies(Joined(other, head))
                    );
                }
            }
        }
    }
}
