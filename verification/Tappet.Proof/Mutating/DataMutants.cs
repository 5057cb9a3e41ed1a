using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>
/// The slips that a control table or a locking table can have: each of its entries left out, and each set of points the
/// wrong way.
/// </summary>
internal sealed class DataMutants(Railway railway)
{
    private readonly Scheme scheme = railway.Scheme;

    public IEnumerable<Mutant> All() =>
        [
            .. scheme.Frames.SelectMany(OfFrame),
            .. scheme.Keys.Where(key => key.ReleasedBy is not null).Select(Unreleased),
            .. scheme.Frames.Where(frame => frame.ReleasedBy is not null).Select(Unreleased),
            .. scheme.Signals.SelectMany(OfSignal),
            .. scheme.Routes.SelectMany(OfRoute),
        ];

    private static List<T> Swap<T>(IEnumerable<T> all, T one, T other)
        where T : class => [.. all.Select(each => ReferenceEquals(each, one) ? other : each)];

    private static List<T> Less<T>(IEnumerable<T> all, T one)
        where T : class => [.. all.Where(each => !ReferenceEquals(each, one))];

    private static IEnumerable<(Condition Term, Condition? Others)> Obstacles(Condition? condition) =>
        Dropping([.. Condition.Alternatives(condition)], rest => new Condition.Any(rest));

    private static IEnumerable<(Condition Term, Condition? Others)> Dropping(
        List<Condition> terms,
        Func<List<Condition>, Condition> join
    ) => terms.Select(term => (term, terms.Count == 1 ? null : join(Less(terms, term))));

    private static IEnumerable<Condition> Conjuncts(Condition? condition) =>
        condition switch
        {
            null => [],
            Condition.All all => all.Terms.SelectMany(Conjuncts),
            _ => [condition],
        };

    private Mutant Make(Item item, string[] entry, string change, Func<Scheme> mutated) =>
        new(Mutant.NameOf([item.Location, item.Kind, item.Name, .. entry]), $"{item} {change}", () =>
            new(mutated(), railway.DataHash)
        );

    private Scheme With(LeverFrame frame, LeverFrame other) =>
        scheme with
        {
            Frames = Swap(scheme.Frames, frame, other),
        };

    private Mutant Unreleased(KeyLock key)
    {
        var free = key with { ReleasedBy = null };
        Scheme Mutated() => scheme with { Keys = Swap(scheme.Keys, key, free) };
        return Make(key.Id, ["released-by"], $"is free without {key.ReleasedBy}", Mutated);
    }

    private Mutant Unreleased(LeverFrame frame)
    {
        var free = frame with { ReleasedBy = null };
        return Make(frame.Id, ["released-by"], $"is free without {frame.ReleasedBy}", () => With(frame, free));
    }

    private IEnumerable<Mutant> OfFrame(LeverFrame frame) =>
        [
            .. frame.Levers.SelectMany(lever => OfLever(frame, lever)),
            .. frame.Holds.SelectMany(hold => OfHold(frame, hold)),
        ];

    private IEnumerable<Mutant> OfLever(LeverFrame frame, Lever lever)
    {
        Mutant As(string key, Condition term, string change, Lever other) =>
            Make(lever.Id, [key, $"{term}"], $"{change} {term}", () =>
                With(frame, frame with { Levers = Swap(frame.Levers, lever, other) })
            );

        foreach (var (term, others) in Obstacles(lever.LockedNormalWhile))
        {
            var mutated = lever with { LockedNormalWhile = others };
            yield return As("locked-normal-while", term, "is not locked normal by", mutated);
        }

        foreach (var (term, others) in Obstacles(lever.LockedReverseWhile))
        {
            var mutated = lever with { LockedReverseWhile = others };
            yield return As("locked-reverse-while", term, "is not locked reverse by", mutated);
        }

        foreach (var (term, others) in Dropping([.. Conjuncts(lever.Needs)], rest => new Condition.All(rest)))
        {
            yield return As("needs", term, "does not need", lever with { Needs = others });
        }
    }

    private IEnumerable<Mutant> OfHold(LeverFrame frame, TrainHold hold)
    {
        foreach (var lever in hold.Levers)
        {
            var holds = Swap(frame.Holds, hold, hold with { Levers = Less(hold.Levers, lever) });
            var mutated = frame with { Holds = holds };
            yield return Make(hold.Id, ["levers", lever.Name], $"is not armed by {lever}", () => With(frame, mutated));
        }
    }

    private IEnumerable<Mutant> OfSignal(Signal signal)
    {
        Mutant As(string[] entry, string change, Signal other) =>
            Make(signal.Id, entry, change, () => scheme with { Signals = Swap(scheme.Signals, signal, other) });
        if (signal.Kind is SignalKind.Main or SignalKind.Shunt && signal.ApproachLocking > TimeSpan.Zero)
        {
            var mutated = signal with { ApproachLocking = TimeSpan.Zero };
            yield return As(["approach-locking"], "has no approach locking", mutated);
        }

        foreach (var (term, others) in Obstacles(signal.HeldWhile))
        {
            yield return As(["held-while", $"{term}"], $"is not held by {term}", signal with { HeldWhile = others });
        }
    }

    private IEnumerable<Mutant> OfRoute(Route route)
    {
        Mutant As(string[] entry, string change, Route other) =>
            Make(route.Id, entry, change, () => scheme with { Routes = Swap(scheme.Routes, route, other) });

        foreach (var track in route.Tracks.Count > 1 ? route.Tracks : [])
        {
            var mutated = route with { Tracks = Less(route.Tracks, track) };
            yield return As(["tracks", track.Name], $"does not lock {track}", mutated);
        }

        foreach (var setting in route.Points)
        {
            var mutated = route with { Points = Less(route.Points, setting) };
            yield return As(["points", setting.Points.Name], $"does not lock {setting}", mutated);
        }

        foreach (var setting in route.Points)
        {
            var wrong = setting with { Lie = setting.Lie.Opposite() };
            var mutated = route with { Points = Swap(route.Points, setting, wrong) };
            yield return As(["wrong-points", wrong.Points.Name], $"locks {wrong.Points} {wrong.Lie.Word()}", mutated);
        }

        foreach (var flank in route.Flank)
        {
            var mutated = route with { Flank = Less(route.Flank, flank) };
            string change = $"has no flank protection from {flank.Setting}";
            yield return As(["flank", flank.Setting.Points.Name], change, mutated);
        }

        foreach (var use in route.Sections)
        {
            var mutated = route with { Sections = Less(route.Sections, use) };
            yield return As(["sections", use.Section.Name], $"does not lock {use.Section}", mutated);
        }

        if (route.Overlap is not null)
        {
            yield return As(["overlap"], "has no overlap", route with { Overlap = null });
        }

        foreach (var lever in route.AcceptedBy)
        {
            var mutated = route with { AcceptedBy = Less(route.AcceptedBy, lever) };
            yield return As(["accepted-by", lever.Name], $"needs no acceptance by {lever}", mutated);
        }
    }
}
