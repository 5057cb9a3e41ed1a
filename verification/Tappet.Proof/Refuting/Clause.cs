namespace Tappet.Proof;

/// <summary>A numbered variable has one of the values in a mask.</summary>
internal readonly record struct Literal(int Variable, uint Mask);

/// <summary>At least one of its literals holds. No two of them have the same variable.</summary>
/// <param name="fact">The lemma that it comes from, or the complement of a supposition's number.</param>
internal sealed class Clause(Literal[] literals, int fact)
{
    public Literal[] Literals { get; } = literals;

    public int Fact { get; } = fact;

    /// <summary>For a learnt clause, those that it follows from.</summary>
    public List<Clause>? Antecedents { get; init; }
}

/// <summary>A clause, with the mask that it gives one of its variables.</summary>
internal readonly record struct Occurrence(uint Mask, Clause Clause);

/// <summary>Takes the clauses that a plain expression is written as.</summary>
internal interface IClauseSink
{
    int NumberOf(Variable variable);

    /// <summary>A new two-valued variable, whose second value stands for an expression's being true.</summary>
    int StandIn(Expr expr);

    void Add(Clause clause);
}

internal static class Clauses
{
    private const uint No = 1;
    private const uint Yes = 2;

    /// <param name="standIn">The variable under which alone the expression has to hold, if any.</param>
    public static void Write(this IClauseSink sink, Expr plain, int fact, int standIn = -1)
    {
        if (plain is Expr.Junction { IsAll: true } all)
        {
            for (int i = 0; i < all.Terms.Count; i++)
            {
                sink.Write(all.Terms[i], fact, standIn);
            }

            return;
        }

        var terms = (plain as Expr.Junction)?.Terms;
        int count = terms?.Count ?? 1;
        var literals = new Literal[standIn < 0 ? count : count + 1];
        for (int i = 0; i < count; i++)
        {
            var term = terms?[i] ?? plain;
            if (term is Expr.Test test)
            {
                literals[i] = new(sink.NumberOf(test.Variable), test.Mask);
            }
            else
            {
                literals[i] = new(sink.StandIn(term), Yes);
                sink.Write(term, fact, literals[i].Variable);
            }
        }

        if (standIn >= 0)
        {
            literals[^1] = new(standIn, No);
        }

        sink.Add(new Clause(literals, fact));
    }
}
