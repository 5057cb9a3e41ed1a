using System.Text;

namespace Tappet.Proof;

/// <summary>Writes circuits as binary AIGER, with the reset values of version 1.9.</summary>
internal static class Aiger
{
    /// <summary>
    /// The model alone: an output for each property, true where it is violated, and the transition that each choice
    /// stands for.
    /// </summary>
    public static byte[] OfModel(Circuit circuit, IEnumerable<Property> properties) =>
        Write(
            circuit,
            circuit.Violations(properties),
            circuit.Model.Transitions.Select((transition, number) => $"choice {number}: {transition}")
        );

    public static byte[] Write(
        Circuit circuit,
        IReadOnlyList<(string Name, int Literal)> outputs,
        IEnumerable<string> comments
    )
    {
        int[] next = [.. circuit.Latches.Select(latch => circuit.Next[latch.Variable][latch.Bit])];
        var (numbers, gates) = Number(circuit.Aig, next.Concat(outputs.Select(output => output.Literal)));
        int Renumbered(int literal) => (numbers[literal >> 1] * 2) + (literal & 1);

        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Lines(IEnumerable<string> lines) =>
            writer.Write(
                Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line.ReplaceLineEndings(" ") + "\n")))
            );

        int inputs = circuit.Choice.Length;
        int nodes = inputs + next.Length + gates.Count;
        Lines([$"aig {nodes} {inputs} {next.Length} {outputs.Count} {gates.Count}"]);
        Lines(circuit.Latches.Zip(next, (latch, value) => Renumbered(value) + (latch.Initially ? " 1" : string.Empty)));
        Lines(outputs.Select(output => $"{Renumbered(output.Literal)}"));
        foreach (int gate in gates)
        {
            var (left, right) = circuit.Aig.Operands(gate);
            writer.Write7BitEncodedInt(Renumbered(gate * 2) - Renumbered(left));
            writer.Write7BitEncodedInt(Renumbered(left) - Renumbered(right));
        }

        var machines = circuit.Model.Interlocking.Network.Machines;
        string Owner(Variable variable) => variable.Actor < 0 ? "world" : machines[variable.Actor].Item.Path;
        Lines(circuit.Choice.Select((_, bit) => $"i{bit} choice[{bit}]"));
        string NameOf(CircuitLatch latch) => Symbol($"{Owner(latch.Variable)}:{latch.Variable}");
        Lines(circuit.Latches.Select((latch, index) => $"l{index} {NameOf(latch)}[{latch.Bit}]"));
        Lines(outputs.Select((output, index) => $"o{index} {Symbol(output.Name)}"));
        Lines(comments.Prepend("c"));
        return bytes.ToArray();
    }

    private static string Symbol(string name) => name.Replace(' ', '_');

    /// <summary>
    /// Leaves out the gates that nothing needs. A circuit makes its inputs and latches first, so the order is already
    /// AIGER's.
    /// </summary>
    private static (int[] Numbers, List<int> Gates) Number(Aig aig, IEnumerable<int> roots)
    {
        bool[] needed = new bool[aig.Count];
        foreach (int root in roots)
        {
            needed[root >> 1] = true;
        }

        for (int node = aig.Count - 1; aig.IsGate(node); node--)
        {
            var (left, right) = aig.Operands(node);
            needed[left >> 1] |= needed[node];
            needed[right >> 1] |= needed[node];
        }

        int[] numbers = new int[aig.Count];
        List<int> gates = [];
        for (int node = 1, last = 0; node < aig.Count; node++)
        {
            numbers[node] = needed[node] || !aig.IsGate(node) ? ++last : 0;
            if (needed[node] && aig.IsGate(node))
            {
                gates.Add(node);
            }
        }

        return (numbers, gates);
    }
}
