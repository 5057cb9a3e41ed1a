using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;

namespace Tappet.Formats.Reports;

/// <summary>Reports mutants as they are decided, and then sums them up.</summary>
internal sealed class MutationReport(IReportOutput output, Railway railway, Traces traces, TraceFiles files)
{
    private readonly Dictionary<Mutant, string?> written = [];

    public static ExitCode ExitFor(IEnumerable<MutantResult> outcomes) =>
        outcomes.Any(outcome => outcome.Verdict == MutantVerdict.Undecided) ? ExitCode.Undecided : ExitCode.Fine;

    public IReadOnlyList<JUnitCase> Cases(IEnumerable<MutantResult> outcomes) =>
        [
            .. outcomes.Select(outcome => new JUnitCase(
                "mutants",
                outcome.Mutant.Name,
                ExitFor([outcome]),
                $"{Word(outcome.Verdict)}: {Why(outcome)}",
                CommandsOf(outcome) ?? []
            )),
        ];

    /// <summary>One thread at a time may call it.</summary>
    public void Note(MutantResult outcome)
    {
        written[outcome.Mutant] = outcome.Result is null ? null : files.Write(outcome.Result, traces, outcome.Mutant);
        if (!output.WantsJson)
        {
            output.Out.WriteLine($"{Word(outcome.Verdict), -9}  {outcome.Mutant.Name}  {Why(outcome)}");
        }
    }

    public void Finish(IReadOnlyList<MutantResult> outcomes)
    {
        var counts = Enum.GetValues<MutantVerdict>()
            .Select(verdict => (Word: Word(verdict), Count: outcomes.Count(outcome => outcome.Verdict == verdict)))
            .ToList();
        if (output.WantsJson)
        {
            output.WriteJson(
                new
                {
                    Railway = railway.Name,
                    Totals = counts.ToDictionary(),
                    Mutants = outcomes.Select(outcome => new
                    {
                        outcome.Mutant.Name,
                        outcome.Mutant.Change,
                        Verdict = outcome.Verdict,
                        Property = outcome.Result?.Name is { Length: > 0 } property ? property : null,
                        outcome.Result?.Detail,
                        Commands = CommandsOf(outcome),
                        Trace = written[outcome.Mutant],
                    }),
                }
            );
            return;
        }

        output.Out.WriteLine(
            $"\n{railway.Name}: {string.Join(", ", counts.Select(each => $"{each.Count} {each.Word}"))}."
        );
        if (outcomes.Any(outcome => outcome.Verdict == MutantVerdict.Needed && written[outcome.Mutant] is null))
        {
            output.Out.WriteLine("Add --traces DIR to have each counterexample as a scenario for tappet play.");
        }
    }

    private static string Word(MutantVerdict verdict) => verdict.ToString().ToLowerInvariant();

    private static string Why(MutantResult outcome) =>
        outcome.Result switch
        {
            null => "still proved",
            { Name: "" } result => $"{result.Detail}",
            var result => $"{result.Name}: {result.Detail}",
        };

    private IReadOnlyList<string>? CommandsOf(MutantResult outcome) =>
        outcome.Result?.Commands is { } commands ? traces.Lines(commands) : null;
}
