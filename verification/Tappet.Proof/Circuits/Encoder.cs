using System.Numerics;

namespace Tappet.Proof;

/// <summary>
/// Translates expressions and transitions to gates. A variable is a few bits, and codes above its last
/// value mean that value, so every pattern of bits is a state and no lemma has to say so.
/// </summary>
internal sealed class Encoder
{
    private static readonly Dictionary<Variable, int[]> Unchanged = [];

    private readonly Dictionary<Variable, int[]> bits = [];
    private readonly Dictionary<(Variable, uint), int> tests = [];

    public Aig Aig { get; } = new();

    /// <summary>The variables that have been met so far.</summary>
    public IReadOnlyCollection<Variable> Variables => bits.Keys;

    public static int Width(Variable variable) => BitOperations.Log2((uint)Math.Max(variable.Values.Count - 1, 1)) + 1;

    public static byte Decode(Variable variable, IEnumerable<bool> bits) =>
        (byte)Math.Min(bits.Select((bit, index) => bit ? 1 << index : 0).Sum(), variable.Values.Count - 1);

    /// <summary>A variable's bits in the present state, lowest first. They are made as inputs on first use.</summary>
    public int[] Bits(Variable variable)
    {
        if (!bits.TryGetValue(variable, out int[]? literals))
        {
            literals = new int[Width(variable)];
            bits[variable] = literals;
            for (int bit = 0; bit < literals.Length; bit++)
            {
                literals[bit] = Aig.Input();
            }
        }

        return literals;
    }

    public int Encode(Expr expr) => Encode(expr, Unchanged);

    /// <param name="changed">Bits to use in place of the present state's.</param>
    public int Encode(Expr expr, Dictionary<Variable, int[]> changed)
    {
        switch (expr)
        {
            case Expr.Worded worded:
                return Encode(worded.Inner, changed);

            case Expr.Junction junction:
                int flip = junction.IsAll ? 0 : 1;
                int all = Aig.True;
                for (int term = 0; term < junction.Terms.Count && all != Aig.False; term++)
                {
                    all = Aig.And(all, Encode(junction.Terms[term], changed) ^ flip);
                }

                return all ^ flip;

            case Expr.Test test when changed.TryGetValue(test.Variable, out int[]? next):
                return OneOf(test, next, next.Length, 0);

            case Expr.Test test:
                if (!tests.TryGetValue((test.Variable, test.Mask), out int literal))
                {
                    literal = OneOf(test, Bits(test.Variable), Width(test.Variable), 0);
                    tests[(test.Variable, test.Mask)] = literal;
                }

                return literal;

            default:
                throw new ArgumentOutOfRangeException(nameof(expr));
        }
    }

    /// <summary>The bits, after a transition, of each variable that it may change.</summary>
    public Dictionary<Variable, int[]> After(Model model, Transition transition)
    {
        Dictionary<Variable, int[]> next = [];
        foreach (var (variable, selection) in transition.Updates)
        {
            int[] value = new int[Width(variable)];
            next[variable] = value;
            foreach (var (when, chosen) in selection.Cases.Reverse())
            {
                int condition = Encode(when);
                for (int bit = 0; bit < value.Length; bit++)
                {
                    value[bit] = Aig.Choose(condition, (chosen >> bit) & 1, value[bit]);
                }
            }
        }

        foreach (var timer in model.TimersAffectedBy(transition))
        {
            next[timer.Expired] = [Encode(timer.Expired.Is(1) & timer.Running, next)];
        }

        return next;
    }

    private int OneOf(Expr.Test test, int[] literals, int undecided, int code) =>
        undecided == 0
            ? (int)((test.Mask >> Math.Min(code, test.Variable.Values.Count - 1)) & 1)
            : Aig.Choose(
                literals[undecided - 1],
                OneOf(test, literals, undecided - 1, code | (1 << (undecided - 1))),
                OneOf(test, literals, undecided - 1, code)
            );
}
