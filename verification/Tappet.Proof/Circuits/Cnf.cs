using System.Runtime.InteropServices;

namespace Tappet.Proof;

/// <summary>Clauses that can be satisfied exactly when some literals of a graph can all be true.</summary>
internal sealed class Cnf
{
    private readonly Aig aig;
    private readonly int[] numbers;
    private readonly bool[] defined;
    private readonly bool[] asserted;
    private readonly Stack<int> undefined = [];
    private readonly Stack<int> open = [];
    private readonly List<int> leaves = [];
    private readonly List<int> literals = [];

    public Cnf(Aig aig, IEnumerable<int> truths)
    {
        this.aig = aig;
        numbers = new int[aig.Count];
        defined = new bool[aig.Count * 2];
        asserted = new bool[aig.Count * 2];
        foreach (int truth in truths)
        {
            Require(truth, null);
        }

        // A gate is defined only in the direction in which it is used, which halves the clauses.
        while (undefined.TryPop(out int gate))
        {
            Require(gate, Aig.Not(gate));
        }
    }

    public int VariableCount { get; private set; }

    public int ClauseCount { get; private set; }

    /// <summary>As in DIMACS: variables from 1, negative for negation, and each clause ended by 0.</summary>
    public ReadOnlySpan<int> Literals => CollectionsMarshal.AsSpan(literals);

    public void WriteDimacs(TextWriter writer)
    {
        writer.Write($"p cnf {VariableCount} {ClauseCount}\n");
        foreach (int literal in literals)
        {
            writer.Write(literal);
            writer.Write(literal == 0 ? '\n' : ' ');
        }
    }

    /// <summary>Adds the clauses for "unless, or else literal".</summary>
    private void Require(int literal, int? unless)
    {
        foreach (int conjunct in Conjuncts(literal))
        {
            if (conjunct == Aig.True || asserted[conjunct])
            {
                continue;
            }

            asserted[conjunct] = unless is null;
            if (unless is { } other)
            {
                literals.Add(Number(other));
            }

            foreach (int opposite in Conjuncts(Aig.Not(conjunct)).Where(opposite => opposite != Aig.True))
            {
                int disjunct = Aig.Not(opposite);
                literals.Add(Number(disjunct));
                if (aig.IsGate(disjunct >> 1) && !defined[disjunct])
                {
                    defined[disjunct] = true;
                    undefined.Push(disjunct);
                }
            }

            literals.Add(0);
            ClauseCount++;
        }
    }

    private int[] Conjuncts(int literal)
    {
        leaves.Clear();
        open.Push(literal);
        while (open.TryPop(out int next))
        {
            if ((next & 1) == 0 && aig.IsGate(next >> 1))
            {
                var (left, right) = aig.Operands(next >> 1);
                open.Push(left);
                open.Push(right);
            }
            else
            {
                leaves.Add(next);
            }
        }

        return [.. leaves];
    }

    private int Number(int literal)
    {
        ref int number = ref numbers[literal >> 1];
        if (number == 0)
        {
            number = ++VariableCount;
        }
        return (literal & 1) == 0 ? number : -number;
    }
}
