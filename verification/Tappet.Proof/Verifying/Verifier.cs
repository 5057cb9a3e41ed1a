using System.Collections.Immutable;
using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>
/// Decides every property of an interlocking. If its workers are cancelled, whatever is not yet decided is undecided.
/// </summary>
internal sealed class Verifier(Railway railway, Interlocking interlocking, Workers workers)
{
    public const string OutOfTime = "time ran out";
    public const int UsualAttempts = 120;

    private const int LemmasShown = 6;
    private const int MostSuspects = 8;
    private const int FailuresSearchedForHints = 200;
    private const int MostHints = 24;

    /// <summary>
    /// A mutant that will not come to rest is known to be faulty, so a hazard in it is worth only this many more
    /// attempts.
    /// </summary>
    private const int AttemptsIfRestless = 3;

    /// <summary>The assumptions that are not to be made.</summary>
    public IReadOnlyCollection<string> Without { get; init; } = [];

    /// <summary>How many attempts at a counterexample each open property gets.</summary>
    public int Attempts { get; init; } = UsualAttempts;

    /// <summary>Look only for whether it is safe: stop at one counterexample, and find no witnesses.</summary>
    public bool SafetyOnly { get; init; }

    /// <summary>Railways that are much alike can share one, and so the solver's work.</summary>
    public Checker Checker { get; init; } = new(new OrToolsSolver());

    /// <summary>Lemmas to try, besides the equipment's own.</summary>
    public IReadOnlyList<Lemma> Candidates { get; init; } = [];

    /// <summary>
    /// Replays a named property's counterexample elsewhere. One that does not show its violation there is not reported
    /// as one.
    /// </summary>
    public Func<string, Counterexample, bool>? Replays { get; init; }

    /// <summary>Every assumption that can be dropped, with its wording.</summary>
    public static IReadOnlyDictionary<string, string> AssumptionsOf(Railway railway) =>
        Assumptions
            .BuiltIn.Concat(railway.Assumptions)
            .DistinctBy(each => each.Key)
            .ToImmutableSortedDictionary(StringComparer.Ordinal);

    public Report Run()
    {
        var made = AssumptionsOf(railway)
            .Where(each => !Without.Contains(each.Key))
            .ToImmutableSortedDictionary(StringComparer.Ordinal);
        var assumptions = made.Keys.ToImmutableSortedSet(StringComparer.Ordinal);
        var properties = new Hazards(interlocking, railway.Scheme).All();
        var results = properties.ToDictionary(
            property => property.Name,
            property => Begin(property) with { Detail = OutOfTime }
        );
        var usability = new Usability(SafetyOnly ? [] : [.. interlocking.Purposes()], workers, OutOfTime);
        var deadlines = new Deadlines(interlocking, workers, OutOfTime) { Replays = Replays };
        ConfirmedInvariant? proof = null;
        SearchIndex? index = null;
        IReadOnlyList<Command>? restless = null;
        try
        {
            workers.Cancel.ThrowIfCancellationRequested();
            var model = new Model(interlocking);
            workers.Cancel.ThrowIfCancellationRequested();
            proof = new ConfirmedInvariant(
                model,
                properties,
                assumptions,
                Checker,
                workers,
                narrow: !SafetyOnly,
                Candidates
            );
            var open = RecordInduction(proof, results);
            if (open.Count > 0 || !SafetyOnly)
            {
                index = new SearchIndex(railway, interlocking, assumptions);
                Refute(open, proof, index, results);
            }

            if (!SafetyOnly && index is not null)
            {
                usability.Show(index, (purpose, state) => deadlines.Try(purpose, state, index));
                deadlines.Finish(index);
                usability.Disprove(model, assumptions, Checker);
            }
        }
        catch (OperationCanceledException) when (workers.Cancel.IsCancellationRequested)
        {
            // Each result already says how far it got.
        }
        catch (RestlessException)
        {
            restless = [];
        }

        Result Explained(Result result) =>
            restless is not null && result.Detail == OutOfTime ? result with { Detail = Restlessness.Text } : result;
        var all = properties
            .Select(property => results[property.Name])
            .Concat(SafetyOnly ? [] : deadlines.Results)
            .Concat(RestlessResults(restless ?? index?.Restless));
        return new([.. all.Select(Explained)], [.. usability.Results.Select(Explained)], made, proof);
    }

    private static Result Begin(Property property) =>
        new(property.Name, property.Meaning, CheckVerdict.Undecided) { Cases = property.Cases.Count };

    /// <summary>Records what induction made of each property, and gives those that it left open.</summary>
    private static List<OpenProperty> RecordInduction(ConfirmedInvariant proof, Dictionary<string, Result> results)
    {
        List<OpenProperty> open = [];
        foreach (var induction in proof.Results)
        {
            var (property, given, openCases) = induction;
            if (openCases.Count == 0)
            {
                var verdict = given.Count == 0 ? CheckVerdict.Proved : CheckVerdict.ProvedGiven;
                results[property.Name] = Begin(property) with { Verdict = verdict, Given = given };
            }
            else
            {
                results[property.Name] = results[property.Name] with { FailedLemmas = FirstFailures(proof, induction) };
                open.Add(OpenPropertyOf(induction));
            }
        }

        return open;
    }

    /// <summary>Conditions that break the first lemmas to fail, and that a simulation can show.</summary>
    private static List<Expr> Hints(ConfirmedInvariant proof, SearchIndex index) =>
        [
            .. proof
                .Results.SelectMany(induction => induction.Causes)
                .OrderBy(failure => failure.Round)
                .Union(proof.Invariant.Failures)
                .Take(FailuresSearchedForHints)
                .Select(failure => !proof.Lemmas[failure.Lemma].Claim)
                .Where(hint => index.WorldReader.CanRead(index.Start.Simulation, hint))
                .Take(MostHints),
        ];

    private static List<FailedLemma> FirstFailures(ConfirmedInvariant proof, InductionResult induction) =>
        [
            .. induction
                .Causes.Select(failure => (Lemma: proof.Lemmas[failure.Lemma], failure.By))
                .DistinctBy(each => each.Lemma.Name)
                .Take(LemmasShown)
                .Select(each => new FailedLemma(each.Lemma.Name, each.Lemma.Claim.ToString(), each.By.Name)),
        ];

    private static OpenProperty OpenPropertyOf(InductionResult induction) =>
        new(
            induction.Property,
            induction.Open,
            [.. induction.Causes.Select(failure => failure.By.Actor).Distinct().Take(MostSuspects)]
        );

    private IEnumerable<Result> RestlessResults(IReadOnlyList<Command>? commands)
    {
        if (commands is null)
        {
            return [];
        }

        var result = Begin(Restlessness.Property) with { Cases = 1, Detail = Restlessness.Text };
        bool isConfirmed = Replays?.Invoke(result.Name, new(commands, Restlessness.Text)) != false;
        return [isConfirmed ? result with { Verdict = CheckVerdict.Violated, Commands = commands } : result];
    }

    private void Refute(
        List<OpenProperty> open,
        ConfirmedInvariant proof,
        SearchIndex index,
        Dictionary<string, Result> results
    )
    {
        if (open.Count == 0)
        {
            return;
        }

        var search = new CounterexampleSearch(index, Hints(proof, index), workers.Cancel);
        var quiet = workers with { Progress = null };
        int Allowed() => SafetyOnly && index.Restless is not null ? AttemptsIfRestless : Attempts;
        for (int attempt = 0; attempt < Allowed() && open.Count > 0; attempt++)
        {
            workers.Progress?.Invoke(new("seeking counterexamples", attempt + 1, Attempts));

            // Where any one counterexample will do, each attempt looks out for all, and those after a success are not
            // made.
            var found = SafetyOnly
                ? open.ToList().Select(each => search.Attempt(each, open.Except([each]), attempt))
                : quiet.Each(string.Empty, open, each => search.Attempt(each, [], attempt));
            var violations =
                from state in found.OfType<SearchState>()
                from each in open.FindAll(each => state.Violates(each.Property))
                select (state, each);
            foreach (var (state, broken) in violations)
            {
                var counterexample = search.Shrink(state, broken.Property);
                search.Follow(state);
                if (Replays?.Invoke(broken.Property.Name, counterexample) != false)
                {
                    results[broken.Property.Name] = Begin(broken.Property) with
                    {
                        Verdict = CheckVerdict.Violated,
                        Detail = counterexample.Text,
                        Commands = counterexample.Commands,
                    };
                    open.Remove(broken);
                    if (SafetyOnly)
                    {
                        return;
                    }
                }
            }
        }

        foreach (var (property, cases, _) in open)
        {
            results[property.Name] = results[property.Name] with
            {
                Detail = $"no proof and no counterexample was found for: {cases[0].Text}",
            };
        }
    }
}
