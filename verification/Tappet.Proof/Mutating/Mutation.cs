using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>What became of a locking condition when it was taken out.</summary>
internal enum Need
{
    /// <summary>There is a counterexample without it.</summary>
    Needed,

    /// <summary>Every property is still proved without it.</summary>
    Redundant,
    Undecided,
}

/// <param name="Result">The property that was violated, or the first that was left undecided.</param>
internal sealed record Fate(Mutant Mutant, Need Need, Result? Result);

/// <summary>Verifies mutants of one railway, several at a time. If its workers are cancelled, those that are left are undecided.</summary>
internal sealed class Mutation(Railway railway, Workers workers)
{
    public IReadOnlyCollection<string> Without { get; init; } = [];

    /// <summary>Mutants differ in so little that the solver has seen almost every step of their proofs before.</summary>
    public Checker Checker { get; init; } = new(new OrToolsSolver());

    /// <summary>Gives <see cref="Verifier.Replays"/> for a mutant's interlocking.</summary>
    public Func<Interlocking, Func<string, Counterexample, bool>>? Replays { get; init; }

    /// <param name="decided">Is told of each as it comes, from any thread.</param>
    public Fate[] Run(IReadOnlyList<Mutant> mutants, Action<Fate>? decided = null) => (workers with { Cancel = default }).Each("mutants", mutants, mutant =>
    {
        var fate = Decide(mutant, Math.Max(workers.Threads / mutants.Count, 1));
        decided?.Invoke(fate);
        return fate;
    });

    private Fate Decide(Mutant mutant, int threads)
    {
        if (workers.Cancel.IsCancellationRequested)
        {
            return new(mutant, Need.Undecided, new(string.Empty, string.Empty, Verdict.Undecided) { Detail = Verifier.OutOfTime });
        }

        var interlocking = mutant.Build();
        var report = new Verifier(railway, interlocking, new Workers(workers.Cancel) { Threads = threads })
        {
            Without = Without,
            SafetyOnly = true,
            Checker = Checker,
            Replays = Replays?.Invoke(interlocking),
        }.Run();
        var need = report.Verdict switch { Verdict.Violated => Need.Needed, Verdict.Undecided => Need.Undecided, _ => Need.Redundant };
        return new(mutant, need, need == Need.Redundant ? null : report.Properties.First(result => result.Verdict == report.Verdict));
    }
}
