using System.Runtime.CompilerServices;

namespace Tappet.Logic;

/// <summary>
/// One indivisible change of state, allowed while all of its guards hold. Rules that are enabled together may
/// fire in any order: the prover tries every order, so safety never rests on how a list is sorted.
/// </summary>
/// <param name="Name">What it does, the same for all equipment of a kind: "grant".</param>
/// <param name="Subject">What it does it to or for: "route 3 to 5".</param>
internal sealed record Rule(string Name, string Subject, IReadOnlyList<Expr> Guards, IReadOnlyList<Assignment> Effects)
{
    /// <summary>
    /// How each guard was written, which is what names it when it is taken out to see whether it is needed.
    /// </summary>
    public IReadOnlyList<GuardSource> Sources { get; init; } = [];

    /// <summary>The order that fires it. A rule without one fires by itself.</summary>
    public Order? Order { get; init; }

    /// <summary>The docket that it is for, if its order can be for any of several.</summary>
    public Docket? Docket { get; init; }

    /// <summary>It brings its docket into use.</summary>
    public bool Opens { get; init; }

    /// <summary>A check that a person makes before it fires, and that no equipment can make.</summary>
    public Premise? Given { get; init; }

    /// <summary>
    /// Safety needs it to fire before an input changes again. A step sees to that, by settling after each input.
    /// </summary>
    public bool IsUrgent { get; init; }

    /// <summary>Its guards hold, and firing would change something.</summary>
    public Expr Enabled => Expr.All(Guards) & Expr.Any(Effects.Select(effect => !effect.Variable.Is(effect.Value)));

    public Rule With(Expr guard, string unless) =>
        guard == Expr.True
            ? this
            : this with
            {
                Guards = [.. Guards, guard],
                Sources = [.. Sources, new("unless", unless)],
            };

    public override string ToString() => Subject.Length == 0 ? Name : $"{Name} ({Subject})";
}

/// <param name="Word">"when" or "unless".</param>
/// <param name="Text">The C# of its condition.</param>
internal readonly record struct GuardSource(string Word, string Text)
{
    /// <summary>It is given on one line, however the source is wrapped.</summary>
    public override string ToString()
    {
        var lines = Text.Split('\n', StringSplitOptions.TrimEntries);
        return $"{Word} {lines.Aggregate(Join)}";
    }

    private static string Join(string before, string line)
    {
        bool isTight = before.EndsWith('(') || line.StartsWith(')') || line.StartsWith('.');
        return isTight ? before + line : $"{before} {line}";
    }
}

/// <summary>Something that a person can ask for: "reverse" lever 12, or "set" signal 5 with the argument "7".</summary>
internal sealed record Order(string Verb, Item Item, string Argument = "")
{
    /// <summary>The location that it is given from, or empty for whoever is in control.</summary>
    public string From { get; init; } = string.Empty;

    /// <summary>They do not make it a different order.</summary>
    public Particulars? Particulars { get; init; }

    public bool Equals(Order? other) =>
        other is not null && (Verb, Item, Argument, From) == (other.Verb, other.Item, other.Argument, other.From);

    public override int GetHashCode() => HashCode.Combine(Verb, Item, Argument, From);

    public override string ToString() =>
        $"{Verb} {Item} {Argument}".TrimEnd() + (From.Length == 0 ? string.Empty : $" from {From}");
}

/// <summary>A condition on the world that is taken on trust. A proof that needs it names the assumption.</summary>
internal sealed record Premise(string Assumption, Expr Holds);

/// <summary>A claim about every reachable state. It is only a candidate until the prover shows it.</summary>
internal sealed record Lemma(string Name, Expr Claim);

/// <summary>A rule being written. <see cref="Then"/> completes it.</summary>
internal sealed class RuleDraft(string name, string subject, Order? order, Action<Rule> complete)
{
    private readonly List<Expr> guards = [];
    private readonly List<GuardSource> sources = [];
    private Premise? given;
    private bool urgent;
    private (Docket? Docket, bool Opens) place;

    public RuleDraft When(Expr condition, [CallerArgumentExpression(nameof(condition))] string source = "") =>
        Guard(condition, new("when", source));

    public RuleDraft Unless(
        Expr obstacle,
        string? reason = null,
        [CallerArgumentExpression(nameof(obstacle))] string source = ""
    ) =>
        obstacle == Expr.False
            ? this
            : Guard(!(reason is null ? obstacle : obstacle.Means(reason)), new("unless", source));

    /// <summary>A refusal gives the heading, followed by whichever terms of the obstacles hold.</summary>
    public RuleDraft UnlessAny(
        IEnumerable<Expr> obstacles,
        string heading,
        [CallerArgumentExpression(nameof(obstacles))] string source = ""
    )
    {
        foreach (var obstacle in obstacles.Where(obstacle => obstacle != Expr.False))
        {
            Unless(obstacle.Causes(heading), source: source);
        }

        return this;
    }

    public RuleDraft Given(Premise? check)
    {
        given = check;
        return this;
    }

    public RuleDraft For(Docket docket, bool opens = false)
    {
        place = (docket, opens);
        return this;
    }

    public RuleDraft Opening(Docket docket) => For(docket, opens: true);

    public RuleDraft Urgently()
    {
        urgent = true;
        return this;
    }

    public void Then(params Assignment[] effects) =>
        complete(
            new Rule(name, place.Docket is { } docket ? $"{subject}, as {docket.Name}" : subject, guards, effects)
            {
                Sources = sources,
                Order = order,
                Given = given,
                IsUrgent = urgent,
                Docket = place.Docket,
                Opens = place.Opens,
            }
        );

    private RuleDraft Guard(Expr condition, GuardSource source)
    {
        if (condition != Expr.True)
        {
            guards.Add(condition);
            sources.Add(source);
        }

        return this;
    }
}
