namespace Tappet.Signalling;

/// <summary>A condition from railway data, such as "lever 3 reverse or lever 12 reverse".</summary>
internal abstract record Condition
{
    /// <summary>The states that a condition can ask about, for each kind of item.</summary>
    public static IReadOnlyDictionary<string, string[]> States { get; } =
        EquipmentKinds
            .All.Where(kind => kind.Conditions.Count > 0)
            .ToDictionary(kind => kind.Name, kind => kind.Conditions.ToArray());

    public IEnumerable<Is> Atoms() =>
        this switch
        {
            Is atom => [atom],
            Not not => not.Inner.Atoms(),
            All all => all.Terms.SelectMany(term => term.Atoms()),
            Any any => any.Terms.SelectMany(term => term.Atoms()),
            _ => throw new InvalidOperationException(),
        };

    /// <summary>The terms of a condition that is a list of alternatives, or else the condition itself.</summary>
    public static IEnumerable<Condition> Alternatives(Condition? condition) =>
        condition switch
        {
            null => [],
            Any any => any.Terms.SelectMany(Alternatives),
            _ => [condition],
        };

    /// <summary>Either of two conditions, where null is one that never holds.</summary>
    public static Condition? Either(Condition? one, Condition? other) =>
        one is null || other is null ? one ?? other : new Any([.. Alternatives(one), .. Alternatives(other)]);

    /// <summary>Whether an item's going into this state could turn the condition from true to false.</summary>
    public bool CanBeBrokenBy(Is change, bool holds = true) =>
        this switch
        {
            Is atom => atom.Item == change.Item && (atom == change) != holds,
            Not not => not.Inner.CanBeBrokenBy(change, !holds),
            All all => all.Terms.Any(term => term.CanBeBrokenBy(change, holds)),
            Any any => any.Terms.Any(term => term.CanBeBrokenBy(change, holds)),
            _ => throw new InvalidOperationException(),
        };

    /// <summary>Translates it, given the expression for each atom's being true or being false.</summary>
    public Expr Translate(Func<Is, bool, Expr> atom, bool holds = true) =>
        this switch
        {
            Is one => atom(one, holds),
            Not not => not.Inner.Translate(atom, !holds),
            All all => Join(holds, all.Terms.Select(term => term.Translate(atom, holds))),
            Any any => Join(!holds, any.Terms.Select(term => term.Translate(atom, holds))),
            _ => throw new InvalidOperationException(),
        };

    private static Expr Join(bool all, IEnumerable<Expr> terms) => all ? Expr.All(terms) : Expr.Any(terms);

    internal sealed record Is(Item Item, string State) : Condition
    {
        public override string ToString() => $"{Item} {State}";
    }

    internal sealed record Not(Condition Inner) : Condition
    {
        public override string ToString() => $"not {Inner}";
    }

    internal sealed record All(IReadOnlyList<Condition> Terms) : Condition
    {
        public override string ToString() => $"({string.Join(" and ", Terms)})";
    }

    internal sealed record Any(IReadOnlyList<Condition> Terms) : Condition
    {
        public override string ToString() => $"({string.Join(" or ", Terms)})";
    }
}
