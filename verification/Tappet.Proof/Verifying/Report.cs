namespace Tappet.Proof;

internal enum CheckVerdict
{
    /// <summary>It holds in every state that the model can reach.</summary>
    Proved,

    /// <summary>It is proved, given some named assumptions.</summary>
    ProvedGiven,

    /// <summary>A deadline that was met in simulation. That is not a proof.</summary>
    Timed,

    /// <summary>Commands were found that do it.</summary>
    Usable,

    /// <summary>There is a counterexample, or a proof that something can never be used.</summary>
    Violated,
    Undecided,
}

/// <summary>What was found about one property or purpose.</summary>
internal sealed record Result(string Name, string Meaning, CheckVerdict Verdict)
{
    /// <summary>How many places it was checked in.</summary>
    public int Cases { get; init; } = 1;

    /// <summary>The named assumptions that its proof rests on.</summary>
    public IReadOnlyList<string> Given { get; init; } = [];

    /// <summary>What goes wrong, or why nothing was decided.</summary>
    public string? Detail { get; init; }

    /// <summary>For an undecided property, where its proof first broke down.</summary>
    public IReadOnlyList<FailedLemma> FailedLemmas { get; init; } = [];

    /// <summary>The counterexample, or the witness.</summary>
    public IReadOnlyList<Command>? Commands { get; init; }
}

/// <param name="Claim">The part of the lemma that failed.</param>
/// <param name="Transition">The transition that induction could not show to keep it.</param>
internal sealed record FailedLemma(string Lemma, string Claim, string Transition);

/// <param name="Properties">The hazards, the railway's invariants, and the deadlines.</param>
/// <param name="Witnesses">One for each route, lever, release, key and so on.</param>
/// <param name="Assumptions">The named assumptions that were made, with their wording.</param>
/// <param name="Proof">The proof behind the proved properties, unless time ran out first.</param>
internal sealed record Report(
    IReadOnlyList<Result> Properties,
    IReadOnlyList<Result> Witnesses,
    IReadOnlyDictionary<string, string> Assumptions,
    ConfirmedInvariant? Proof
)
{
    private static readonly CheckVerdict[] WorstFirst =
    [
        CheckVerdict.Violated,
        CheckVerdict.Undecided,
        CheckVerdict.ProvedGiven,
    ];

    /// <summary>What became of a certificate, if one was asked for.</summary>
    public Result? Certificate { get; init; }

    public IEnumerable<Result> All => Properties.Concat(Witnesses).Concat(Certificate is null ? [] : [Certificate]);

    public CheckVerdict Verdict =>
        WorstFirst.FirstOrDefault(verdict => All.Any(result => result.Verdict == verdict), CheckVerdict.Proved);
}
