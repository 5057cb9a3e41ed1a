namespace Tappet.Proof;

/// <summary>One thread's means of showing that a transition keeps lemmas, or that lemmas rule out a state.</summary>
internal sealed class Stepper(Model model, LemmaBase lemmas, Checker checker, Refuter refuter)
{
    private readonly Checker.Claims claims = checker.NewClaims();
    private readonly List<Expr> facts = [];

    /// <summary>Its own record of what is supposed, since the refuter's word is taken for nothing.</summary>
    private readonly List<Expr> supposed = [];

    /// <summary>How many questions it has been asked.</summary>
    public long Obligations { get; private set; }

    /// <summary>
    /// Shows which of the goals a transition keeps, from any state that satisfies the believed lemmas.
    /// </summary>
    public (List<Reliance> Reliances, List<int> Broken) Step(
        Transition transition,
        bool withPremise,
        Func<int, bool> isGoal,
        bool[] believed
    )
    {
        var successor = new Successor(model, transition);
        List<Reliance> reliances = [];
        List<int> broken = [];
        if (Threatened(successor, isGoal) is not { Count: > 0 } goals)
        {
            return (reliances, broken);
        }

        refuter.Believed = believed;
        var nothing = refuter.Now;
        SupposeAll(Formulas.Plain(transition.Guard));
        int? premise = withPremise && transition.Given is { } given ? Suppose(Formulas.Plain(given.Holds)) : null;
        refuter.Propagate();
        foreach (int goal in goals)
        {
            if (Refute(!successor.Before(lemmas[goal].Claim), believed) is not { } blamed)
            {
                broken.Add(goal);
                continue;
            }

            foreach (int fact in blamed)
            {
                if (fact == premise || (fact >= 0 && fact != goal))
                {
                    reliances.Add(new(goal, fact < 0 ? Reliance.Premise : fact));
                }
            }
        }

        refuter.Retract(nothing);
        supposed.Clear();
        return (reliances, broken);
    }

    /// <summary>The believed lemmas that rule out a condition, or null if they do not.</summary>
    public int[]? RuleOut(Expr condition, bool[] believed)
    {
        refuter.Believed = believed;
        return Refute(Formulas.Plain(condition), believed)?.Where(fact => fact >= 0).ToArray();
    }

    /// <summary>
    /// A lemma is made of tests joined by "and" and "or", so it can turn false only if one of its tests does.
    /// </summary>
    private SortedSet<int> Threatened(Successor successor, Func<int, bool> isGoal)
    {
        SortedSet<int> threatened = [];
        foreach (var variable in successor.Changed)
        {
            int number = lemmas.NumberOf(variable);
            uint values = successor.NewValues(variable) & lemmas.Domains[number];
            foreach (var (mask, clause) in lemmas.Occurrences[number])
            {
                if ((values & ~mask) != 0 && isGoal(clause.Fact))
                {
                    threatened.Add(clause.Fact);
                }
            }
        }

        return threatened;
    }

    private int Suppose(Expr plain)
    {
        supposed.Add(plain);
        refuter.Suppose(plain);
        return ~(supposed.Count - 1);
    }

    private void SupposeAll(Expr plain)
    {
        foreach (var conjunct in Formulas.Conjuncts(plain))
        {
            Suppose(conjunct);
        }
    }

    private List<int>? Refute(Expr plain, bool[] believed)
    {
        Obligations++;
        var mark = refuter.Now;
        var before = supposed.Count;
        SupposeAll(plain);
        var blamed = refuter.Refute();
        if (blamed is not null)
        {
            facts.Clear();
            foreach (int fact in blamed)
            {
                if (fact >= 0 && !believed[fact])
                {
                    throw new InvalidOperationException(
                        "A step of the proof rests on a lemma that was dropped, so nothing is proved. "
                            + "This is a fault in Tappet."
                    );
                }

                facts.Add(fact < 0 ? supposed[~fact] : lemmas[fact].Claim);
            }

            claims.Contradiction(facts);
        }

        refuter.Retract(mark);
        supposed.RemoveRange(before, supposed.Count - before);
        return blamed;
    }
}
