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
        Evidence? evidence = null;
        Playbook? book = null;
        IReadOnlyList<Command>? restless = null;
        try
        {
            workers.Cancel.ThrowIfCancellationRequested();
            var model = new Model(interlocking);
            workers.Cancel.ThrowIfCancellationRequested();
            evidence = new Evidence(model, properties, assumptions, Checker, workers, narrow: !SafetyOnly, Candidates);
            foreach (var (property, given, _) in evidence.Standings.Where(standing => standing.Open.Count == 0))
            {
                results[property.Name] = Begin(property) with
                {
                    Verdict = given.Count == 0 ? Verdict.Proved : Verdict.ProvedGiven,
                    Given = given,
                };
            }

            foreach (var standing in evidence.Standings.Where(standing => standing.Open.Count > 0))
            {
                results[standing.Property.Name] = results[standing.Property.Name] with
                {
                    FailedLemmas = FirstFailures(evidence, standing),
                };
            }

            List<Quarry> open = [.. evidence.Standings.Where(standing => standing.Open.Count > 0).Select(QuarryOf)];
            if (open.Count > 0 || !SafetyOnly)
            {
                book = new Playbook(railway, interlocking, assumptions);
                Refute(open, evidence, book, results);
            }

            if (!SafetyOnly && book is not null)
            {
                var plays = book;
                usability.Show(plays, (purpose, trial) => deadlines.Try(purpose, trial, plays));
                deadlines.Finish(plays);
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
            .Concat(Unrest(restless ?? book?.Restless));
        return new([.. all.Select(Explained)], [.. usability.Results.Select(Explained)], made, evidence);
    }

    private static Result Begin(Property property) =>
        new(property.Name, property.Meaning, Verdict.Undecided) { Cases = property.Cases.Count };

    private static List<FailedLemma> FirstFailures(Evidence evidence, Standing standing) =>
        [
            .. standing
                .Causes.Select(failure => (Lemma: evidence.Lemmas[failure.Lemma], failure.By))
                .DistinctBy(each => each.Lemma.Name)
                .Take(LemmasShown)
                .Select(each => new FailedLemma(each.Lemma.Name, each.Lemma.Claim.ToString(), each.By.Name)),
        ];

    private static Quarry QuarryOf(Standing standing) =>
        new(
            standing.Property,
            standing.Open,
            [.. standing.Causes.Select(failure => failure.By.Actor).Distinct().Take(8)]
        );

    private IEnumerable<Result> Unrest(IReadOnlyList<Command>? commands)
    {
        if (commands is not null)
        {
            var result = Begin(Restlessness.Property) with { Cases = 1, Detail = Restlessness.Text };
            yield return Replays?.Invoke(result.Name, new(commands, Restlessness.Text)) == false
                ? result
                : result with
                {
                    Verdict = Verdict.Violated,
                    Commands = commands,
                };
        }
    }

    private void Refute(List<Quarry> open, Evidence evidence, Playbook book, Dictionary<string, Result> results)
    {
        if (open.Count == 0)
        {
            return;
        }

        var first = evidence
            .Standings.SelectMany(standing => standing.Causes)
            .OrderBy(failure => failure.Round)
            .Union(evidence.Invariant.Failures)
            .Take(200)
            .Select(failure => !evidence.Lemmas[failure.Lemma].Claim);
        var hunt = new Hunt(
            book,
            [.. first.Where(hint => book.Ground.CanRead(book.Start.Simulation, hint)).Take(24)],
            workers.Cancel
        );
        var quiet = workers with { Progress = null };
        for (
            int attempt = 0;
            attempt < (SafetyOnly && book.Restless is not null ? AttemptsIfRestless : Attempts) && open.Count > 0;
            attempt++
        )
        {
            workers.Progress?.Invoke(new("seeking counterexamples", attempt + 1, Attempts));

            // Where any one counterexample will do, each attempt looks out for all, and those after a success are not
            // made.
            var found = SafetyOnly
                ? open.ToList().Select(quarry => hunt.Attempt(quarry, open.Except([quarry]), attempt))
                : quiet.Each(string.Empty, open, quarry => hunt.Attempt(quarry, [], attempt));
            foreach (
                var (trial, quarry) in found
                    .OfType<Trial>()
                    .SelectMany(trial =>
                        open.FindAll(each => trial.Violates(each.Property)).Select(quarry => (trial, quarry))
                    )
            )
            {
                var counterexample = hunt.Shrink(trial, quarry.Property);
                hunt.Follow(trial);
                if (Replays?.Invoke(quarry.Property.Name, counterexample) != false)
                {
                    results[quarry.Property.Name] = Begin(quarry.Property) with
                    {
                        Verdict = Verdict.Violated,
                        Detail = counterexample.Text,
                        Commands = counterexample.Commands,
                    };
                    open.Remove(quarry);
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
