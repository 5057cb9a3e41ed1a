using System.Numerics;

namespace Tappet.Proof;

/// <summary>
/// The whole model as a sequential circuit. Its inputs spell the number of a transition, and if that one is not enabled
/// nothing changes.
/// </summary>
internal sealed class Circuit
{
    public Circuit(Model model, IReadOnlySet<string> assumptions)
    {
        Model = model;
        int choiceBits = BitOperations.Log2((uint)model.Transitions.Count) + 1;
        Choice = [.. Enumerable.Range(0, choiceBits).Select(_ => Aig.Input())];
        var changes = model.Variables.ToDictionary(variable => variable, _ => new List<(int Fires, int[] Value)>());
        Latches =
        [
            .. model.Variables.SelectMany(variable =>
                Encoder.Bits(variable).Select((literal, bit) => new CircuitLatch(variable, bit, literal))
            ),
        ];
        foreach (var (number, transition) in model.Transitions.Index())
        {
            int fires = Aig.And(IsChosen(number), Encoder.Encode(transition.GuardAssuming(assumptions)));
            foreach (var (variable, value) in Encoder.After(model, transition))
            {
                changes[variable].Add((fires, value));
            }
        }

        Next = changes.ToDictionary(each => each.Key, each => Merge(Encoder.Bits(each.Key), each.Value));
    }

    public Model Model { get; }

    public Encoder Encoder { get; } = new();

    public Aig Aig => Encoder.Aig;

    /// <summary>The inputs, lowest bit first.</summary>
    public int[] Choice { get; }

    public IReadOnlyList<CircuitLatch> Latches { get; }

    /// <summary>Each variable's bits after one step.</summary>
    public Dictionary<Variable, int[]> Next { get; }

    /// <summary>For each property, the literal that is true where it is violated.</summary>
    public List<(string Name, int Literal)> Violations(IEnumerable<Property> properties) =>
        [
            .. properties.Select(property =>
                (property.Name, Aig.Any([.. property.Cases.Select(each => Encoder.Encode(each.Bad))]))
            ),
        ];

    private int IsChosen(int transition)
    {
        int chosen = Aig.True;
        for (int bit = Choice.Length - 1; bit >= 0; bit--)
        {
            chosen = Aig.And(chosen, Aig.EqualsBit(Choice[bit], transition, bit));
        }

        return chosen;
    }

    private int[] Merge(int[] now, List<(int Fires, int[] Value)> changes)
    {
        int kept = Aig.Not(Aig.Any([.. changes.Select(change => change.Fires)]));
        int Written(int bit) => Aig.Any([.. changes.Select(change => Aig.And(change.Fires, change.Value[bit]))]);
        return [.. now.Select((literal, bit) => Aig.Or(Aig.And(kept, literal), Written(bit)))];
    }
}

/// <summary>One bit of a variable.</summary>
internal readonly record struct CircuitLatch(Variable Variable, int Bit, int Literal)
{
    public bool Initially => ((Variable.Initial >> Bit) & 1) != 0;
}
