namespace Tappet.Logic;

/// <summary>Reads the guards of a refused order term by term, and follows hearsay back to whoever said it.</summary>
/// <param name="state">The state of every machine. It is used for words only, so it may lag.</param>
internal sealed class Refusal(Network network, Func<Variable, byte> state)
{
    private const int FurthestHearsay = 4;

    /// <summary>Why no rule for this order is enabled: one line for each thing in the way.</summary>
    /// <param name="notes">What is written on the machine's dockets.</param>
    public IReadOnlyList<string> Reasons(Machine machine, Order order, IReadOnlyList<string>? notes = null)
    {
        var rules = machine.Rules.Where(rule => rule.Order == order).ToList();
        if (notes is not null && rules is [{ Docket: { } docket } first, ..])
        {
            rules = [.. rules.Where(Docket.Eligible(machine, order, notes))];
            if (rules.Count == 0)
            {
                string key = order.Particulars?.Key ?? docket.Unnamed;
                string lack = first.Opens ? "can take no more" : $"has nothing under \"{key}\"";
                var written = machine
                    .Dockets.Where(each => each.Item == order.Item)
                    .Select(each => notes[each.Index])
                    .Where(note => note.Length > 0);
                return [$"{order.Item} {lack}", .. written.Select(note => $"it has {note}")];
            }
        }

        string[] reasons =
        [
            .. rules
                .SelectMany(rule => rule.Guards)
                .Where(guard => !guard.Holds(state))
                .SelectMany(guard => Why(!guard))
                .Distinct(),
        ];
        return reasons.Length > 0 ? reasons : [$"{order.Item} was locked when the order arrived"];
    }

    /// <summary>The terms that make an expression true.</summary>
    public IEnumerable<string> Why(Expr expr) => Why(expr, 0).Distinct();

    private IEnumerable<string> Why(Expr expr, int hops) =>
        expr switch
        {
            Expr.Worded { Text: null } worded => Why(worded.Inner, hops),
            Expr.Worded { Text: "" } => [],
            Expr.Worded { IsHeading: false } worded => [worded.Text],
            Expr.Worded worded => Why(worded.Inner, hops)
                .Select(term => $"{worded.Text}: {term}")
                .DefaultIfEmpty(worded.Text),
            Expr.Junction junction => junction
                .Terms.Where(term => term.Holds(state))
                .SelectMany(term => Why(term, hops)),
            Expr.Test { Variable.Role: Role.View } test => Hearsay(network.WireTo(test.Variable), hops),
            Expr.Test test => [$"{test.Variable} is {test.Variable.Values[state(test.Variable)]}"],
            _ => throw new ArgumentOutOfRangeException(nameof(expr)),
        };

    private IEnumerable<string> Hearsay(Wire wire, int hops)
    {
        var speaker = network.Machines[wire.From];
        byte heard = state(wire.View);
        if (heard == wire.Unknown)
        {
            return [$"nothing is heard from {speaker}"];
        }

        var said = wire.Value.Is(heard);
        return hops < FurthestHearsay && said.Holds(state)
            ? Why(said, hops + 1)
            : [$"word from {speaker} is still on its way"];
    }
}
