namespace Tappet.Logic;

/// <summary>
/// One indivisible change of state, allowed while all of its guards hold. Rules that are enabled together may
/// fire in any order: the prover tries every order, so safety never rests on how a list is sorted.
/// </summary>
/// <param name="Name">What it does, the same for all equipment of a kind: "grant".</param>
/// <param name="Subject">What it does it to or for: "route 3 to 5".</param>
internal sealed record Rule(string Name, string Subject, IReadOnlyList<Expr> Guards, IReadOnlyList<Assignment> Effects)
{
    /// <summary>The order that fires it. A rule without one fires by itself.</summary>
    public Order? Order { get; init; }

    /// <summary>A check that a person makes before it fires, and that no equipment can make.</summary>
    public Premise? Given { get; init; }

    /// <summary>Safety needs it to fire before an input changes again. A step sees to that, by settling after each input.</summary>
    public bool IsUrgent { get; init; }

    /// <summary>Its guards hold, and firing would change something.</summary>
    public Expr Enabled => Expr.All(Guards) & Expr.Any(Effects.Select(effect => !effect.Variable.Is(effect.Value)));

    public override string ToString() => Subject.Length == 0 ? Name : $"{Name} ({Subject})";
}

/// <summary>Something that a person can ask for: "reverse" lever 12, or "set" signal 5 with the argument "7".</summary>
internal sealed record Order(string Verb, Item Item, string Argument = "")
{
    public override string ToString() => $"{Verb} {Item} {Argument}".TrimEnd();
}

/// <summary>A condition on the world that is taken on trust. A proof that needs it names the assumption.</summary>
internal sealed record Premise(string Assumption, Expr Holds);

/// <summary>A claim about every reachable state. It is only a candidate until the prover shows it.</summary>
internal sealed record Lemma(string Name, Expr Claim);

/// <summary>A rule being written. <see cref="Then"/> completes it.</summary>
internal sealed class RuleDraft(string name, string subject, Order? order, Action<Rule> complete)
{
    private readonly List<Expr> guards = [];
    private Premise? given;
    private bool urgent;

    public RuleDraft When(Expr condition)
    {
        if (condition != Expr.True)
        {
            guards.Add(condition);
        }

        return this;
    }

    public RuleDraft Unless(Expr obstacle) => When(!obstacle);

    public RuleDraft Unless(Expr obstacle, string reason) => obstacle == Expr.False ? this : Unless(obstacle.Means(reason));

    /// <summary>A refusal gives the heading, followed by whichever terms of the obstacles hold.</summary>
    public RuleDraft UnlessAny(IEnumerable<Expr> obstacles, string heading)
    {
        foreach (var obstacle in obstacles.Where(obstacle => obstacle != Expr.False))
        {
            Unless(obstacle.Causes(heading));
        }

        return this;
    }

    public RuleDraft Given(Premise? check)
    {
        given = check;
        return this;
    }

    public RuleDraft Urgently()
    {
        urgent = true;
        return this;
    }

    public void Then(params Assignment[] effects) =>
        complete(new Rule(name, subject, guards, effects) { Order = order, Given = given, IsUrgent = urgent });
}
