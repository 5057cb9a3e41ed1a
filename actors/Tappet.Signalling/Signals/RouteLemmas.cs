namespace Tappet.Signalling;

/// <summary>
/// Why a route is safe: it holds its locks for as long as a train can need them, and is empty ahead of that train.
/// </summary>
internal static class RouteLemmas
{
    public static IEnumerable<Lemma> For(Works works, SignalRules signal, RouteRules rules) =>
        OfItsStates(works.World, signal, rules)
            .Concat(OfItsRelease(works, rules))
            .Select(lemma => lemma with { Name = $"{rules.Route.Id.Path}: {lemma.Name}" });

    private static Expr Holds(Requirement each) => each.Claim.IsRequested & each.Claim.IsGranted;

    private static Expr EmptyFrom(int first, Route route, World world) =>
        Expr.All(route.Tracks.Skip(first).Select(track => !world.Occupied(track)));

    private static IEnumerable<Lemma> OfItsStates(World world, SignalRules signal, RouteRules rules)
    {
        var route = rules.Route;
        var locks = rules.Locks;
        yield return new("free means no locks", rules.Is(RouteState.Free).Implies(RouteLocks.Idle(locks.OnRoute)));
        yield return new(
            "setting asks for every lock",
            rules.Is(RouteState.Setting).Implies(Expr.All(locks.OnRoute.Select(each => each.Claim.IsRequested)))
        );
        yield return new("open holds its first track", rules.IsOpen.Implies(Holds(locks.Tracks[0])));
        yield return new(
            "empty ahead of a train that may enter",
            (rules.IsOpen & world.Committed(route.Signal)).Implies(EmptyFrom(0, route, world))
        );

        var hasTheSignal = rules.Is(RouteState.Setting, RouteState.Set, RouteState.ApproachLocked);
        var othersHaveNot = signal
            .Routes.Where(other => other != rules)
            .Select(other => other.Is(RouteState.Free, RouteState.Releasing, RouteState.Abandoned));
        yield return new("alone at its signal", hasTheSignal.Implies(Expr.All(othersHaveNot)));

        if (rules.Request is { } request)
        {
            yield return new("its request stands until it is free", rules.Is(RouteState.Free) | request.IsHeld);
        }
        else if (rules.IsPermanent)
        {
            yield return new("never given up once set", !rules.Is(RouteState.ApproachLocked, RouteState.Releasing));
        }
    }

    private static IEnumerable<Lemma> OfItsRelease(Works works, RouteRules rules)
    {
        var route = rules.Route;
        var locks = rules.Locks;
        var world = works.World;
        foreach (var (requirement, track) in locks.Followers)
        {
            yield return new(
                $"the {requirement.Claim.Name} outlasts its track",
                (rules.IsInUse & !locks.Tracks[track].Claim.IsIdle).Implies(Holds(requirement))
            );
        }

        for (int i = 0; i < route.Tracks.Count; i++)
        {
            var track = route.Tracks[i];
            var claim = locks.Tracks[i].Claim;
            yield return new(
                $"{track} is empty until the route is used",
                (claim.IsGranted & !rules.IsInUse).Implies(!world.Occupied(track))
            );
            if (i + 1 == route.Tracks.Count)
            {
                continue;
            }

            yield return new(
                $"the track after {track} is released later",
                (rules.IsInUse & !claim.IsIdle).Implies(Holds(locks.Tracks[i + 1]))
            );
            if (works.Topology.Joint(track, route.Tracks[i + 1]) is { } onward && world.Head(onward) is { } head)
            {
                yield return new(
                    $"empty ahead of a train on {track}",
                    (claim.IsGranted & head).Implies(EmptyFrom(i + 1, route, world))
                );
            }
        }
    }
}
