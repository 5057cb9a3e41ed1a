using System.Runtime.InteropServices;

namespace Tappet.Proof;

/// <summary>
/// An and-inverter graph. A literal is twice a node's number, plus one if it is negated, and node 0 is false.
/// A node's operands always have lower numbers than it does.
/// </summary>
internal sealed class Aig
{
    public const int False = 0;
    public const int True = 1;

    private readonly List<(int Left, int Right)> nodes = [default];
    private readonly Dictionary<(int, int), int> gates = [];

    public int Count => nodes.Count;

    public static int Not(int literal) => literal ^ 1;

    /// <summary>The literal that is true when this one equals a bit of a number.</summary>
    public static int EqualsBit(int literal, int number, int bit) =>
        ((number >> bit) & 1) == 1 ? literal : Not(literal);

    public static bool ValueOf(int literal, bool[] values) => values[literal >> 1] != ((literal & 1) == 1);

    public bool IsGate(int node) => nodes[node].Left != 0;

    public (int Left, int Right) Operands(int node) => nodes[node];

    public int Input()
    {
        nodes.Add(default);
        return (nodes.Count - 1) * 2;
    }

    public int And(int one, int other)
    {
        (one, other) = (Math.Max(one, other), Math.Min(one, other));
        if (other == False || one == Not(other))
        {
            return False;
        }

        if (other == True || one == other)
        {
            return one;
        }

        ref int gate = ref CollectionsMarshal.GetValueRefOrAddDefault(gates, (one, other), out bool exists);
        if (!exists)
        {
            nodes.Add((one, other));
            gate = (nodes.Count - 1) * 2;
        }

        return gate;
    }

    public int Or(int one, int other) => Not(And(Not(one), Not(other)));

    public int Choose(int condition, int ifSo, int ifNot) =>
        (ifSo, ifNot) switch
        {
            _ when ifSo == ifNot => ifSo,
            (True, _) => Or(condition, ifNot),
            (_, True) => Or(Not(condition), ifSo),
            _ => Or(And(condition, ifSo), And(Not(condition), ifNot)),
        };

    /// <summary>Joins them as a balanced tree, so that tools which recurse over the graph stay shallow.</summary>
    public int Any(ReadOnlySpan<int> literals) =>
        literals switch
        {
            [] => False,
            [var only] => only,
            _ => Or(Any(literals[..(literals.Length / 2)]), Any(literals[(literals.Length / 2)..])),
        };

    /// <summary>The value of every node, given those of the inputs.</summary>
    public bool[] Evaluate(Func<int, bool> input)
    {
        bool[] values = new bool[nodes.Count];
        for (int node = 1; node < values.Length; node++)
        {
            values[node] = IsGate(node)
                ? ValueOf(nodes[node].Left, values) && ValueOf(nodes[node].Right, values)
                : input(node);
        }

        return values;
    }
}
