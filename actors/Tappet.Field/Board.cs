namespace Tappet.Field;

/// <summary>
/// What every actor last made known. It is for showing and explaining, never for deciding.
/// Each actor's entry is replaced whole, so any thread may read it.
/// </summary>
internal sealed class Board
{
    private readonly byte[][] states;
    private readonly byte[][] outputs;
    private readonly IReadOnlyList<string>[] notes;
    private readonly Dictionary<Item, (int Actor, int Output)> shown;

    public Board(Network network)
    {
        Network = network;
        states =
        [
            .. network.Machines.Select(machine => machine.Variables.Select(variable => variable.Initial).ToArray()),
        ];
        outputs = [.. network.Machines.Select(machine => new byte[machine.Outputs.Count])];
        notes = [.. network.Machines.Select(machine => machine.Dockets.Select(_ => string.Empty).ToArray())];
        shown = [];
        foreach (var machine in network.Machines)
        {
            foreach (var (index, output) in machine.Outputs.Index())
            {
                if (output.IsShown)
                {
                    shown.Add(output.Item, (machine.Index, index));
                }
            }
        }
    }

    public Board(Board other)
    {
        Network = other.Network;
        states = [.. other.states];
        outputs = [.. other.outputs];
        notes = [.. other.notes];
        shown = other.shown;
    }

    public Network Network { get; }

    public IEnumerable<Item> Items => shown.Keys;

    public byte this[Variable variable] => states[variable.Actor][variable.Index];

    public void Update(int actor, in Effects effects)
    {
        states[actor] = effects.State ?? states[actor];
        outputs[actor] = effects.Outputs ?? outputs[actor];
        notes[actor] = effects.Notes ?? notes[actor];
    }

    /// <summary>The value of each of an actor's variables.</summary>
    public ReadOnlySpan<byte> StateOf(int actor) => states[actor];

    /// <summary>What is written on each of an actor's dockets.</summary>
    public IReadOnlyList<string> Notes(int actor) => notes[actor];

    /// <summary>The state of an item in the words that "expect" uses.</summary>
    public string Shown(Item item)
    {
        var (actor, output) = shown[item];
        return Network.Machines[actor].Outputs[output].Value.Values[outputs[actor][output]];
    }

    public IReadOnlyList<string> WhyRefused(int actor, Order order) =>
        new Refusal(Network, variable => this[variable]).Reasons(Network.Machines[actor], order, notes[actor]);

    /// <summary>
    /// Why a signal or indicator is at stop although it is wanted clear. It is empty for any other item.
    /// </summary>
    public IReadOnlyList<string> WhyAtStop(Works works, Item? signal)
    {
        if (works.FindOrNull<IndicatorRules>(signal) is { } indicator)
        {
            return Why(!indicator.ShowsProceed);
        }

        var rules = works.FindOrNull<SignalRules>(signal);
        return rules is null || rules.ShowsProceed.Holds(variable => this[variable]) ? [] : Why(rules.HeldAtStop);
    }

    /// <summary>The terms that make a condition true, or none if it is false.</summary>
    public IReadOnlyList<string> Why(Expr condition) =>
        condition.Holds(variable => this[variable])
            ? [.. new Refusal(Network, variable => this[variable]).Why(condition)]
            : [];
}
