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
            .. scheme.Frames.SelectMany(frame =>
                frame
                    .Levers.SelectMany(lever => OfLever(frame, lever))
                    .Concat(frame.Holds.SelectMany(hold => OfHold(frame, hold)))
            ),
            .. scheme
                .Keys.Where(key => key.ReleasedBy is not null)
                .Select(key =>
                    Make(key.Id, ["released-by"], $"is free without {key.ReleasedBy}", () =>
                        scheme with
                        {
                            Keys = Swap(scheme.Keys, key, key with { ReleasedBy = null }),
                        }
                    )
                ),
            .. scheme
                .Frames.Where(frame => frame.ReleasedBy is not null)
                .Select(frame =>
                    Make(frame.Id, ["released-by"], $"is free without {frame.ReleasedBy}", () =>
                        With(frame, frame with { ReleasedBy = null })
                    )
                ),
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
        condition is Condition.All all ? all.Terms.SelectMany(Conjuncts)
        : condition is null ? []
        : [condition];

    private Mutant Make(Item item, string[] entry, string change, Func<Scheme> mutated) =>
        new(Mutant.NameOf([item.Location, item.Kind, item.Name, .. entry]), $"{item} {change}", () =>
            new(mutated(), railway.DataHash)
        );

    private Scheme With(LeverFrame frame, LeverFrame other) =>
        scheme with
        {
            Frames = Swap(scheme.Frames, frame, other),
        };

    private IEnumerable<Mutant> OfLever(LeverFrame frame, Lever lever)
    {
        Mutant As(string key, Condition term, string change, Lever other) =>
            Make(lever.Id, [key, $"{term}"], $"{change} {term}", () =>
                With(frame, frame with { Levers = Swap(frame.Levers, lever, other) })
            );
        return
        [
            .. Obstacles(lever.LockedNormalWhile)
                .Select(each =>
                    As(
                        "locked-normal-while",
                        each.Term,
                        "is not locked normal by",
                        lever with
                        {
                            LockedNormalWhile = each.Others,
                        }
                    )
                ),
            .. Obstacles(lever.LockedReverseWhile)
                .Select(each =>
                    As(
                        "locked-reverse-while",
                        each.Term,
                        "is not locked reverse by",
                        lever with
                        {
                            LockedReverseWhile = each.Others,
                        }
                    )
                ),
            .. Dropping([.. Conjuncts(lever.Needs)], rest => new Condition.All(rest))
                .Select(each => As("needs", each.Term, "does not need", lever with { Needs = each.Others })),
        ];
    }

    private IEnumerable<Mutant> OfHold(LeverFrame frame, TrainHold hold) =>
        hold.Levers.Select(lever =>
            Make(hold.Id, ["levers", lever.Name], $"is not armed by {lever}", () =>
                With(
                    frame,
                    frame with
                    {
                        Holds = Swap(frame.Holds, hold, hold with { Levers = Less(hold.Levers, lever) }),
                    }
                )
            )
        );

    private IEnumerable<Mutant> OfSignal(Signal signal)
    {
        Mutant As(string[] entry, string change, Signal other) =>
            Make(signal.Id, entry, change, () => scheme with { Signals = Swap(scheme.Signals, signal, other) });
        if (signal.Kind is SignalKind.Main or SignalKind.Shunt && signal.ApproachLocking > TimeSpan.Zero)
        {
            yield return As(
                ["approach-locking"],
                "has no approach locking",
                signal with
                {
                    ApproachLocking = TimeSpan.Zero,
                }
            );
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
        return
        [
            .. route
                .Tracks.Where(_ => route.Tracks.Count > 1)
                .Select(track =>
                    As(
                        ["tracks", track.Name],
                        $"does not lock {track}",
                        route with
                        {
                            Tracks = Less(route.Tracks, track),
                        }
                    )
                ),
            .. route.Points.Select(each =>
                As(
                    ["points", each.Points.Name],
                    $"does not lock {each}",
                    route with
                    {
                        Points = Less(route.Points, each),
                    }
                )
            ),
            .. route.Points.Select(each =>
                As(
                    ["wrong-points", each.Points.Name],
                    $"locks {each.Points} {each.Lie.Opposite().Word()}",
                    route with
                    {
                        Points = Swap(route.Points, each, each with { Lie = each.Lie.Opposite() }),
                    }
                )
            ),
            .. route.Flank.Select(each =>
                As(
                    ["flank", each.Setting.Points.Name],
                    $"has no flank protection from {each.Setting}",
                    route with
                    {
                        Flank = Less(route.Flank, each),
                    }
                )
            ),
            .. route.Sections.Select(each =>
                As(
                    ["sections", each.Section.Name],
                    $"does not lock {each.Section}",
                    route with
                    {
                        Sections = Less(route.Sections, each),
                    }
                )
            ),
            .. route.Overlap is null ? [] : new[] { As(["overlap"], "has no overlap", route with { Overlap = null }) },
            .. route.AcceptedBy.Select(lever =>
                As(
                    ["accepted-by", lever.Name],
                    $"needs no acceptance by {lever}",
                    route with
                    {
                        AcceptedBy = Less(route.AcceptedBy, lever),
                    }
                )
            ),
        ];
    }
}
