using System.Collections.Immutable;

namespace Tappet.Proof;

/// <summary>How induction left one property.</summary>
/// <param name="Given">The assumptions that its proof rests on.</param>
/// <param name="Open">
/// The cases that are not ruled out, those nearest to the first lemma that failed coming first.
/// </param>
internal sealed record InductionResult(Property Property, IReadOnlyList<string> Given, IReadOnlyList<Case> Open)
{
    /// <summary>If none is open, the lemmas that rule out each case.</summary>
    public IReadOnlyList<int[]> Reasons { get; init; } = [];

    /// <summary>
    /// The dropped lemmas that would have ruled out the open cases, and those that they rested on, first causes first.
    /// </summary>
    public IReadOnlyList<InductionFailure> Causes { get; init; } = [];
}

/// <summary>
/// An inductive invariant of a railway and what it rules out. It exists only once the solver has confirmed every step.
/// </summary>
internal sealed class ConfirmedInvariant
{
    private const int CasesExplained = 16;

    /// <param name="extra">More candidates, beyond those of the equipment.</param>
    /// <param name="narrow">Look for proofs that rest on fewer assumptions.</param>
    public ConfirmedInvariant(
        Model model,
        IReadOnlyList<Property> properties,
        ImmutableSortedSet<string> assumptions,
        Checker checker,
        Workers workers,
        bool narrow = true,
        IEnumerable<Lemma>? extra = null
    )
    {
        Model = model;
        var interlocking = model.Interlocking;
        var candidates = CandidatesOf(interlocking).Concat(extra ?? []);
        Lemmas = new LemmaBase(model.Variables, candidates.TakeWhile(_ => !workers.Cancel.IsCancellationRequested));
        workers.Cancel.ThrowIfCancellationRequested();

        // What can be shown without speaking of trains rests on no assumption about them, so that is settled first.
        var prover = new Prover(model, Lemmas, checker, workers);
        var blades = interlocking.Scheme.Points.Select(points => interlocking.World.BladesOf(points.Id).Variable);
        var trains = interlocking.World.Variables.Except(blades).ToHashSet();
        var locking = narrow
            ? prover.Strengthen(prover.Nothing, lemma => !Lemmas[lemma].Claim.Variables().Any(trains.Contains), [])
            : prover.Nothing;
        Invariant = prover.Strengthen(locking, _ => true, assumptions);

        List<Inductive> lesser = [];
        if (narrow)
        {
            var authored = assumptions.Except(Assumptions.BuiltIn.Keys).Intersect(model.Assumptions);
            lesser = [locking, .. authored.Select(name => prover.Without(Invariant, name))];
        }

        List<TracedInvariant> proofs =
        [
            .. lesser.Append(Invariant).Select(each => new TracedInvariant(each, each.Dependents(model))),
        ];
        Results = [.. properties.Select(property => Judge(prover, property, proofs))];
        Obligations = prover.Obligations;
        checker.Confirm(workers);
    }

    public Model Model { get; }

    public LemmaBase Lemmas { get; }

    public Inductive Invariant { get; }

    public IReadOnlyList<InductionResult> Results { get; }

    public long Obligations { get; }

    private static IEnumerable<Lemma> CandidatesOf(Interlocking interlocking)
    {
        var claimed = interlocking.Scheme.Invariants.Select(invariant => new Lemma(
            $"invariant {invariant.Name}",
            interlocking.Works.Readings.Truth(invariant.Always)
        ));
        return interlocking.Lemmas().Concat(FieldTransitions.Lemmas(interlocking)).Concat(claimed);
    }

    private InductionResult Judge(Prover prover, Property property, List<TracedInvariant> proofs)
    {
        Expr[] bad = [.. property.Cases.Select(each => each.Bad)];
        var reasons = prover.RuleOut(Invariant.Holds, bad);
        if (reasons.Contains(null))
        {
            return Explain(prover, property, [.. property.Cases.Where((_, index) => reasons[index] is null)]);
        }

        // One case that a lesser invariant leaves open is enough to pass it over, and the first is usually one.
        var given =
            from proof in proofs
            where prover.RuleOut(proof.Invariant.Holds, bad[..1])[0] is not null
            let used = proof.Invariant == Invariant ? reasons : prover.RuleOut(proof.Invariant.Holds, bad)
            where !used.Contains(null)
            select proof.AssumptionsBehind(used);
        return new(property, given.OrderBy(names => names.Count).First(), [])
        {
            Reasons = [.. reasons.OfType<int[]>()],
        };
    }

    private InductionResult Explain(Prover prover, Property property, List<Case> open)
    {
        var failures = Invariant.Failures.ToDictionary(failure => failure.Lemma);
        var hoped = prover.RuleOut([.. Invariant.Holds.Select(_ => true)], [.. open.Select(each => each.Bad)]);
        List<InductionFailure> Dropped(int[]? lemmas) =>
            lemmas?.Where(failures.ContainsKey).Select(lemma => failures[lemma]).ToList() ?? [];

        var nearest = open.Zip(hoped, (each, lemmas) => (Case: each, Needed: Dropped(lemmas)))
            .OrderBy(each => each.Needed.Select(failure => failure.Round).DefaultIfEmpty(-1).Min())
            .ToList();
        IEnumerable<InductionFailure> Chain(InductionFailure failure) =>
            failure.After is { } earlier && failures.TryGetValue(earlier, out var cause)
                ? Chain(cause).Append(failure)
                : [failure];
        var causes = nearest
            .Take(CasesExplained)
            .SelectMany(each => each.Needed)
            .SelectMany(Chain)
            .Distinct()
            .OrderBy(failure => failure.Round);
        return new(property, [], [.. nearest.Select(each => each.Case)]) { Causes = [.. causes] };
    }

    /// <param name="Dependents">For each assumption, the lemmas whose proofs lead back to it.</param>
    private sealed record TracedInvariant(Inductive Invariant, Dictionary<string, bool[]> Dependents)
    {
        public List<string> AssumptionsBehind(int[]?[] reasons)
        {
            bool IsUsed(bool[] dependents) => reasons.Any(lemmas => lemmas?.Any(lemma => dependents[lemma]) == true);
            return
            [
                .. Dependents.Where(each => IsUsed(each.Value)).Select(each => each.Key).Order(StringComparer.Ordinal),
            ];
        }
    }
}
