namespace Tappet.Signalling;

/// <summary>
/// Why a route is safe: it holds its locks for as long as a train can need them, and is empty ahead of that train.
/// </summary>
internal static class RouteLemmas
{
    public static IEnumerable<Lemma> For(Works works, SignalRules signal, RouteRules rules)
    {
        var route = rules.Route;
        var locks = rules.Locks;
        var world = works.World;
        static Expr Holds(Requirement each) => each.Claim.IsRequested & each.Claim.IsGranted;
        Expr EmptyFrom(int first) => Expr.All(route.Tracks.Skip(first).Select(track => !world.Occupied(track)));
        Lemma Lemma(string name, Expr claim) => new($"{route.Id.Path}: {name}", claim);

        yield return Lemma("free means no locks", rules.Is(RouteState.Free).Implies(RouteLocks.Idle(locks.OnRoute)));
        yield return Lemma(
            "setting asks for every lock",
            rules.Is(RouteState.Setting).Implies(Expr.All(locks.OnRoute.Select(each => each.Claim.IsRequested)))
        );
        yield return Lemma("open holds its first track", rules.IsOpen.Implies(Holds(locks.Tracks[0])));
        yield return Lemma(
            "empty ahead of a train that may enter",
            (rules.IsOpen & world.Committed(route.Signal)).Implies(EmptyFrom(0))
        );
        yield return Lemma(
            "alone at its signal",
            rules
                .Is(RouteState.Setting, RouteState.Set, RouteState.ApproachLocked)
                .Implies(
                    Expr.All(
                        signal
                            .Routes.Where(other => other != rules)
                            .Select(other => other.Is(RouteState.Free, RouteState.Releasing, RouteState.Abandoned))
                    )
                )
        );

        if (rules.Request is { } request)
        {
            yield return Lemma("its request stands until it is free", rules.Is(RouteState.Free) | request.IsHeld);
        }
        else if (rules.IsPermanent)
        {
            yield return Lemma("never given up once set", !rules.Is(RouteState.ApproachLocked, RouteState.Releasing));
        }

        foreach (var (requirement, track) in locks.Followers)
        {
            yield return Lemma(
                $"the {requirement.Claim.Name} outlasts its track",
                (rules.IsInUse & !locks.Tracks[track].Claim.IsIdle).Implies(Holds(requirement))
            );
        }

        for (int i = 0; i < route.Tracks.Count; i++)
        {
            var track = route.Tracks[i];
            var claim = locks.Tracks[i].Claim;
            yield return Lemma(
                $"{track} is empty until the route is used",
                (claim.IsGranted & !rules.IsInUse).Implies(!world.Occupied(track))
            );
            if (i + 1 == route.Tracks.Count)
            {
                continue;
            }

            yield return Lemma(
                $"the track after {track} is released later",
                (rules.IsInUse & !claim.IsIdle).Implies(Holds(locks.Tracks[i + 1]))
            );
            if (works.Topology.Joint(track, route.Tracks[i + 1]) is { } onward && world.Head(onward) is { } head)
            {
                yield return Lemma(
                    $"empty ahead of a train on {track}",
                    (claim.IsGranted & head).Implies(EmptyFrom(i + 1))
                );
            }
        }
    }
}
