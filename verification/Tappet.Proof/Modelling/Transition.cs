namespace Tappet.Proof;

/// <summary>One indivisible step of the model. Any enabled transition may come next.</summary>
/// <param name="Actor">The actor whose neighbourhood it changes, which is how proofs are divided up.</param>
/// <param name="Updates">
/// They are made together, each from the state before. A timer whose condition lapses is reset as well.
/// </param>
internal sealed record Transition(string Name, int Actor, Expr Guard, IReadOnlyList<Update> Updates)
{
    /// <summary>A further guard, which applies only while its assumption is made.</summary>
    public Premise? Given { get; init; }

    /// <summary>The rule that it is, if it is one.</summary>
    public Rule? Rule { get; init; }

    public Transition(string name, int actor, Expr guard, IEnumerable<Assignment> effects)
        : this(
            name,
            actor,
            guard,
            [
                .. effects.Select(effect => new Update(
                    effect.Variable,
                    new Selection(effect.Variable.Values, [(Expr.True, effect.Value)])
                )),
            ]
        ) { }

    public Expr GuardAssuming(IReadOnlySet<string> assumptions) =>
        Given is { } given && assumptions.Contains(given.Assumption) ? Guard & given.Holds : Guard;

    public override string ToString() => Name;
}

internal readonly record struct Update(Variable Variable, Selection Value);
