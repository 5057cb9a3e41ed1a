using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>What became of a locking condition when it was taken out.</summary>
internal enum MutantVerdict
{
    /// <summary>There is a counterexample without it.</summary>
    Needed,

    /// <summary>Every property is still proved without it.</summary>
    Redundant,
    Undecided,
}

/// <param name="Result">The property that was violated, or the first that was left undecided.</param>
internal sealed record MutantResult(Mutant Mutant, MutantVerdict Verdict, Result? Result);

/// <summary>
/// Verifies mutants of one railway, several at a time. If its workers are cancelled, those that are left are undecided.
/// </summary>
internal sealed class Mutation(Railway railway, Workers workers)
{
    private const int FirstAttempts = 12;

    public IReadOnlyCollection<string> Without { get; init; } = [];

    /// <summary>
    /// Mutants differ in so little that the solver has seen almost every step of their proofs before.
    /// </summary>
    public Checker Checker { get; init; } = new(new OrToolsSolver());

    /// <summary>Gives <see cref="Verifier.Replays"/> for a mutant's interlocking.</summary>
    public Func<Interlocking, Func<string, Counterexample, bool>>? Replays { get; init; }

    /// <param name="decided">Is told of each as it comes, from any thread.</param>
    public MutantResult[] Run(IReadOnlyList<Mutant> mutants, Action<MutantResult>? decided = null)
    {
        Dictionary<Mutant, MutantResult> Pass(string stage, IReadOnlyList<Mutant> some, int attempts) =>
            (workers with { Cancel = default })
                .Each(stage, some, mutant =>
                {
                    var outcome = Decide(mutant, attempts, Math.Max(workers.Threads / some.Count, 1));
                    if (outcome.Verdict != MutantVerdict.Undecided || attempts == Verifier.UsualAttempts)
                    {
                        decided?.Invoke(outcome);
                    }

                    return outcome;
                })
                .ToDictionary(outcome => outcome.Mutant);

        // A hard mutant costs as much as twenty easy ones, so the hard ones wait, and a timeout loses as few as it can.
        var easy = Pass("mutants", mutants, FirstAttempts);
        var undecided = mutants.Where(mutant => easy[mutant].Verdict == MutantVerdict.Undecided).ToList();
        var hard = Pass("harder mutants", undecided, Verifier.UsualAttempts);
        return [.. mutants.Select(mutant => hard.GetValueOrDefault(mutant) ?? easy[mutant])];
    }

    private MutantResult Decide(Mutant mutant, int attempts, int threads)
    {
        if (workers.Cancel.IsCancellationRequested)
        {
            var unstarted = new Result(string.Empty, string.Empty, CheckVerdict.Undecided)
            {
                Detail = Verifier.OutOfTime,
            };
            return new(mutant, MutantVerdict.Undecided, unstarted);
        }

        var interlocking = mutant.Build();
        var report = new Verifier(railway, interlocking, new Workers(workers.Cancel) { Threads = threads })
        {
            Without = Without,
            SafetyOnly = true,
            Attempts = attempts,
            Checker = Checker,
            Replays = Replays?.Invoke(interlocking),
        }.Run();
        var verdict = report.Verdict switch
        {
            CheckVerdict.Violated => MutantVerdict.Needed,
            CheckVerdict.Undecided => MutantVerdict.Undecided,
            _ => MutantVerdict.Redundant,
        };
        var cause =
            verdict == MutantVerdict.Redundant
                ? null
                : report.Properties.First(result => result.Verdict == report.Verdict);
        return new(mutant, verdict, cause);
    }
}
