namespace Tappet.Proof;

/// <summary>
/// What is proved: the interlocking's own rules, with links that may delay or lose anything, crashes, timers that may
/// run out at any moment, operators who try everything, equipment that fails, and any number of trains.
/// </summary>
internal sealed class Model
{
    private readonly ILookup<Variable, Countdown> timersByVariable;

    public Model(Interlocking interlocking)
    {
        Interlocking = interlocking;
        var network = interlocking.Network;
        Variables =
        [
            .. network.Machines.SelectMany(machine => machine.Variables),
            .. network.Wires.Select(wire => wire.Slot),
            .. interlocking.World.Variables,
        ];
        Transitions = [.. ActorTransitions.Of(network), .. new FieldTransitions(interlocking).All()];
        timersByVariable = network
            .Machines.SelectMany(machine => machine.Timers)
            .SelectMany(timer => timer.Running.Variables().Distinct().Select(variable => (variable, timer)))
            .ToLookup(each => each.variable, each => each.timer);
    }

    public Interlocking Interlocking { get; }

    public IReadOnlyList<Variable> Variables { get; }

    public IReadOnlyList<Transition> Transitions { get; }

    /// <summary>The assumptions that guard some transition, and so can be dropped.</summary>
    public IEnumerable<string> Assumptions =>
        Transitions
            .Select(transition => transition.Given?.Assumption)
            .OfType<string>()
            .Distinct()
            .Order(StringComparer.Ordinal);

    /// <summary>The timers that a transition may stop, in the order that the compiled step looks at them.</summary>
    public IReadOnlyList<Countdown> TimersAffectedBy(Transition transition)
    {
        List<Countdown> affected = [];
        Queue<Variable> changed = new(transition.Updates.Select(update => update.Variable));
        while (changed.TryDequeue(out var variable))
        {
            foreach (var timer in timersByVariable[variable].Where(timer => !affected.Contains(timer)))
            {
                affected.Add(timer);
                changed.Enqueue(timer.Expired);
            }
        }

        return [.. affected.OrderBy(timer => timer.Expired.Index)];
    }
}
