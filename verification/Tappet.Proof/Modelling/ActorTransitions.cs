namespace Tappet.Proof;

/// <summary>
/// The transitions of the actors and their links, read straight from the machines that the actors run.
/// </summary>
internal static class ActorTransitions
{
    public static IEnumerable<Transition> Of(Network network) =>
        network.Machines.SelectMany(OfMachine).Concat(OfLinks(network));

    private static IEnumerable<Transition> OfMachine(Machine machine)
    {
        string name = machine.Item.Path;

        // An operator may give any order at any time, so a rule that waits for one is as free to fire as any other.
        foreach (var rule in machine.Rules)
        {
            yield return new($"{name}: {rule}", machine.Index, rule.Enabled, rule.Effects)
            {
                Given = rule.Given,
                Rule = rule,
            };
        }

        foreach (var timer in machine.Timers)
        {
            Assignment[] expiry = [new(timer.Expired, 1)];
            yield return new($"{name}: {timer.Expired} is over", machine.Index, timer.Running, expiry)
            {
                Given = timer.Given,
            };
        }

        var lost = machine.Variables.Where(variable => variable.Role != Role.Input).Except(machine.Stored);
        yield return new($"{name}: restarts", machine.Index, Expr.True, Afresh(lost));
    }

    private static IEnumerable<Transition> OfLinks(Network network)
    {
        foreach (var link in network.Wires.GroupBy(wire => (wire.From, wire.To)))
        {
            var (from, to) = link.Key;
            string name = $"link from {network.Machines[from].Item.Path} to {network.Machines[to].Item.Path}";
            yield return new(
                $"{name}: sends",
                from,
                Expr.True,
                [.. link.Select(wire => new Update(wire.Slot, wire.Value))]
            );
            yield return new(
                $"{name}: delivers",
                to,
                Expr.True,
                [.. link.Select(wire => new Update(wire.View, Selection.Of(wire.Slot)))]
            );
            yield return new($"{name}: goes silent", to, Expr.True, Afresh(link.Select(wire => wire.View)));
        }
    }

    private static IEnumerable<Assignment> Afresh(IEnumerable<Variable> variables) =>
        variables.Select(variable => new Assignment(variable, variable.Initial));
}
