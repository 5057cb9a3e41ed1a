using Tappet.Layout.Text;

namespace Tappet.Proof;

/// <summary>
/// Tries an invariant that has a deadline. For each way of breaking it, all the terms but one are brought about and
/// then that one, and the railway must have undone one of them in time.
/// </summary>
internal static class TimedInvariant
{
    private const int MostWays = 256;
    private const int CommandsAllowed = 400;
    private const int Attempts = 4;

    public static DeadlineTally TallyFor(Invariant invariant) =>
        new(
            invariant.Name,
            $"Always {invariant.Always}, within {Quantities.Format(invariant.Within.GetValueOrDefault())}."
        );

    public static bool Try(SearchIndex index, Invariant invariant, DeadlineTally tally, CancellationToken cancel)
    {
        var wait = new Command.Wait(invariant.Within.GetValueOrDefault());
        foreach (var terms in Ways(invariant.Always, holds: false).Take(MostWays))
        {
            Expr[] goals =
            [
                .. terms.Select(term =>
                    index.Interlocking.Works.Readings.Truth(term.Holds ? term.Atom : new Condition.Not(term.Atom))
                ),
            ];
            for (int last = 0; last < goals.Length; last++)
            {
                var reached = Enumerable
                    .Range(0, Attempts)
                    .Select(seed => Reach(new Planner(index, seed, CommandsAllowed, cancel), goals, last))
                    .FirstOrDefault(state => state is not null);
                if (reached is not null)
                {
                    tally.Count(terms[last].Atom.Item, Miss(reached, Expr.All(goals), wait, terms));
                }
            }
        }

        return true;
    }

    /// <summary>Gives a counterexample if the invariant is broken both before and after the time allowed.</summary>
    private static Counterexample? Miss(SearchState reached, Expr isBroken, Command.Wait allowed, List<Term> terms)
    {
        var later = reached.Holds(isBroken) ? reached.Then(allowed) : null;
        if (later is null || !later.Holds(isBroken))
        {
            return null;
        }

        return new(
            [.. later.Commands, .. Denial(later, terms)],
            $"{string.Join(" and ", terms)} for longer than allowed"
        );
    }

    private static SearchState? Reach(Planner planner, Expr[] goals, int last) =>
        planner.Achieve(planner.Index.Start, Expr.All(goals.Where((_, index) => index != last))) is { } ready
            ? planner.Achieve(ready, goals[last])
            : null;

    /// <summary>An "expect" that fails in this state, so that playing the commands does.</summary>
    private static IEnumerable<Command> Denial(SearchState broken, List<Term> terms) =>
        terms
            .Select(term => term.Atom.Item)
            .Where(broken.Simulation.Board.Items.Contains)
            .OrderBy(item => item.Kind != Kinds.Signal)
            .Take(1)
            .Select(item => (item, State: broken.Simulation.Board.Shown(item)))
            .Select(each => new Command.Expect(each.item, each.State, [each.State], Negated: true));

    /// <summary>The sets of atoms that give a condition a value.</summary>
    private static IEnumerable<List<Term>> Ways(Condition condition, bool holds) =>
        condition switch
        {
            Condition.Is atom =>
            [
                [new(atom, holds)],
            ],
            Condition.Not not => Ways(not.Inner, !holds),
            Condition.All all => Combine(all.Terms, holds, together: holds),
            Condition.Any any => Combine(any.Terms, holds, together: !holds),
            _ => throw new ArgumentOutOfRangeException(nameof(condition)),
        };

    private static IEnumerable<List<Term>> Combine(IReadOnlyList<Condition> terms, bool holds, bool together)
    {
        if (!together)
        {
            return terms.SelectMany(term => Ways(term, holds));
        }

        IEnumerable<List<Term>> ways = [new List<Term>()];
        foreach (var term in terms)
        {
            ways = from way in ways from more in Ways(term, holds) select way.Concat(more).ToList();
        }

        return ways;
    }

    private sealed record Term(Condition.Is Atom, bool Holds)
    {
        public override string ToString() => $"{Atom.Item} is {(Holds ? string.Empty : "not ")}{Atom.State}";
    }
}
