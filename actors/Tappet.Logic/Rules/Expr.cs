namespace Tappet.Logic;

/// <summary>
/// A condition on variables. Negation is pushed down to the tests as an expression is built,
/// so its readers (the compiler, the prover, refusals) meet only the three forms below.
/// </summary>
internal abstract class Expr
{
    private Expr() { }

    public static Expr True { get; } = new Junction(isAll: true, []);

    public static Expr False { get; } = new Junction(isAll: false, []);

    public static Expr operator &(Expr left, Expr right) => All([left, right]);

    public static Expr operator |(Expr left, Expr right) => Any([left, right]);

    public static Expr operator !(Expr expr) =>
        expr switch
        {
            Test test => OneOf(test.Variable, ~test.Mask),
            Junction junction => Join(!junction.IsAll, junction.Terms.Select(term => !term)),
            Worded worded => new Worded(!worded.Inner, worded.Otherwise, worded.Text, worded.IsHeading),
            _ => throw new ArgumentOutOfRangeException(nameof(expr)),
        };

    public static Expr All(IEnumerable<Expr> terms) => Join(isAll: true, terms);

    public static Expr Any(IEnumerable<Expr> terms) => Join(isAll: false, terms);

    public static Expr Of(bool value) => value ? True : False;

    /// <summary>The variable has one of the values whose bits are set in the mask.</summary>
    public static Expr OneOf(Variable variable, uint mask)
    {
        uint every = (1u << variable.Values.Count) - 1;
        mask &= every;
        if (mask == 0)
        {
            return False;
        }

        return mask == every ? True : new Test(variable, mask);
    }

    public Expr Implies(Expr consequence) => !this | consequence;

    /// <summary>Gives the words for this being so, and optionally for its not being so.</summary>
    public Expr Means(string text, string? otherwise = null) => new Worded(this, text, otherwise, isHeading: false);

    /// <summary>Leaves it out of refusals, where it is only the setting for another term.</summary>
    public Expr Silently() => Means(string.Empty, string.Empty);

    /// <summary>Gives a heading, which a refusal follows with whichever terms hold.</summary>
    public Expr Causes(string heading) => new Worded(this, heading, null, isHeading: true);

    /// <summary>Reads the expression directly. <see cref="CompiledMachine"/> is the fast way.</summary>
    public bool Holds(Func<Variable, byte> state) =>
        this switch
        {
            Test test => ((test.Mask >> state(test.Variable)) & 1) != 0,
            Junction junction => junction.HasTerm(!junction.IsAll, state) != junction.IsAll,
            Worded worded => worded.Inner.Holds(state),
            _ => throw new InvalidOperationException(),
        };

    public IEnumerable<Variable> Variables() =>
        this switch
        {
            Test test => [test.Variable],
            Junction junction => junction.Terms.SelectMany(term => term.Variables()),
            Worded worded => worded.Inner.Variables(),
            _ => throw new InvalidOperationException(),
        };

    public override string ToString() =>
        this switch
        {
            Test test => $"{test.Variable} is {string.Join(" or ", test.Words)}",
            Junction { Terms.Count: 0 } junction => junction.IsAll ? "always" : "never",
            Junction junction => $"({string.Join(junction.IsAll ? " and " : " or ", junction.Terms)})",
            Worded { Text: { Length: > 0 } text, IsHeading: false } => text,
            Worded worded => worded.Inner.ToString(),
            _ => throw new InvalidOperationException(),
        };

    private static Expr Join(bool isAll, IEnumerable<Expr> terms)
    {
        List<Expr> kept = [];
        foreach (var term in terms)
        {
            if (term is Junction same && same.IsAll == isAll)
            {
                kept.AddRange(same.Terms);
            }
            else if (term is Junction { Terms.Count: 0 })
            {
                return term;
            }
            else
            {
                kept.Add(term);
            }
        }

        return kept.Count switch
        {
            0 => Of(isAll),
            1 => kept[0],
            _ => new Junction(isAll, kept),
        };
    }

    /// <summary>A variable has one of a set of values.</summary>
    internal sealed class Test(Variable variable, uint mask) : Expr
    {
        public Variable Variable { get; } = variable;

        public uint Mask { get; } = mask;

        public IEnumerable<string> Words => Variable.Values.Where((_, value) => ((Mask >> value) & 1) != 0);
    }

    /// <summary>All of the terms hold, or any of them does.</summary>
    internal sealed class Junction(bool isAll, IReadOnlyList<Expr> terms) : Expr
    {
        public bool IsAll { get; } = isAll;

        public IReadOnlyList<Expr> Terms { get; } = terms;

        public bool HasTerm(bool value, Func<Variable, byte> state)
        {
            for (int i = 0; i < Terms.Count; i++)
            {
                if (Terms[i].Holds(state) == value)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>
    /// An expression with the words that a refusal uses for it. The words have no effect on its value.
    /// </summary>
    internal sealed class Worded(Expr inner, string? text, string? otherwise, bool isHeading) : Expr
    {
        public Expr Inner { get; } = inner;

        public string? Text { get; } = text;

        public string? Otherwise { get; } = otherwise;

        public bool IsHeading { get; } = isHeading;
    }
}
