using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;

namespace Tappet.Formats.Reports;

/// <summary>Puts a verification's results into words, JSON and test cases.</summary>
internal sealed class VerifyReport(
    Railway railway,
    Report report,
    IReadOnlyList<string> without,
    Traces traces,
    TraceFiles files,
    Mutant? mutant
)
{
    private readonly Dictionary<Result, string?> written = report.Properties.ToDictionary(
        result => result,
        result => files.Write(result, traces, mutant)
    );

    public IReadOnlyList<JUnitCase> Cases =>
        [
            .. report.Properties.Select(result => Case("properties", result)),
            .. report.Witnesses.Select(result => Case("witnesses", result)),
            .. report.Certificate is { } certificate ? [Case("certificate", certificate)] : Array.Empty<JUnitCase>(),
        ];

    public static ExitCode ExitFor(CheckVerdict verdict) =>
        verdict switch
        {
            CheckVerdict.Violated => ExitCode.Finding,
            CheckVerdict.Undecided => ExitCode.Undecided,
            _ => ExitCode.Fine,
        };

    public void Write(IReportOutput output)
    {
        if (output.WantsJson)
        {
            output.WriteJson(
                new
                {
                    Railway = railway.Name,
                    Mutant = mutant?.Name,
                    report.Verdict,
                    Properties = report.Properties.Select(result => new
                    {
                        result.Name,
                        result.Meaning,
                        result.Verdict,
                        result.Cases,
                        result.Given,
                        result.Detail,
                        result.FailedLemmas,
                        Commands = CommandsOf(result),
                        Trace = written[result],
                    }),
                    Witnesses = report.Witnesses.Select(result => new
                    {
                        result.Name,
                        result.Verdict,
                        result.Given,
                        result.Detail,
                        Commands = CommandsOf(result),
                    }),
                    report.Assumptions,
                    Without = without,
                    ModelAssumptions = Assumptions.OfTheModel,
                    Certificate = report.Certificate?.Detail,
                }
            );
            return;
        }

        Columns.Write(
            output.Out,
            [
                ["property", "cases", "result"],
                .. report.Properties.Select(result => new[] { result.Name, $"{result.Cases}", Words(result) }),
            ]
        );
        WriteProblems(output.Out);
        WriteWitnesses(output.Out);
        WriteAssumptions(output.Out);
        if (report.Certificate is { } certificate)
        {
            output.Out.WriteLine($"\nCertificate: {certificate.Detail}.");
        }

        var counts = report
            .Properties.CountBy(result =>
                result.Verdict == CheckVerdict.ProvedGiven ? CheckVerdict.Proved : result.Verdict
            )
            .OrderBy(each => each.Key);
        output.Out.WriteLine(
            $"\n{railway.Name}{(mutant is null ? string.Empty : $", mutant {mutant.Name}")}: {string.Join(", ", counts.Select(each => $"{each.Value} {Word(each.Key)}"))}; {Usable}."
        );
    }

    private string Usable =>
        $"{report.Witnesses.Count(result => result.Verdict == CheckVerdict.Usable)} of {report.Witnesses.Count} uses have a witness";

    private static string Word(CheckVerdict verdict) =>
        verdict == CheckVerdict.ProvedGiven ? "proved" : verdict.ToString().ToLowerInvariant();

    public static string Words(Result result) =>
        Word(result.Verdict)
        + (
            result.Given.Count > 0 ? $" given {string.Join(", ", result.Given)}"
            : result.Verdict == CheckVerdict.Timed ? " (met in simulation)"
            : string.Empty
        );

    private static string Summary(Result result) =>
        result.Detail is null ? Words(result) : $"{Words(result)}: {result.Detail}";

    private IReadOnlyList<string>? CommandsOf(Result result) =>
        result.Commands is null ? null : traces.Lines(result.Commands);

    private IEnumerable<string> Particulars(Result result) =>
        CommandsOf(result)
        ?? result.FailedLemmas.SelectMany(failed =>
            new[] { $"lemma {failed.Lemma}", $"    is not kept by {failed.Transition}" }
        );

    private JUnitCase Case(string suite, Result result) =>
        new(suite, result.Name, ExitFor(result.Verdict), Summary(result), Particulars(result));

    private void WriteProblems(TextWriter output)
    {
        foreach (var result in report.Properties.Where(result => ExitFor(result.Verdict) != ExitCode.Fine))
        {
            output.WriteLine($"\n{result.Name} is {Summary(result)}");
            foreach (string line in written[result] is { } path ? [$"trace: {path}"] : Particulars(result))
            {
                output.WriteLine($"    {line}");
            }
        }

        if (report.Properties.Any(result => result.Commands is not null && written[result] is null))
        {
            output.WriteLine("\nAdd --traces DIR to have these commands as scenarios for tappet play.");
        }
    }

    private void WriteWitnesses(TextWriter output)
    {
        var kinds = report
            .Witnesses.Where(result => result.Verdict == CheckVerdict.Usable)
            .CountBy(result => result.Name.Split(' ')[0])
            .Select(kind => $"{kind.Key} {kind.Value}");
        output.WriteLine($"\nShown usable: {string.Join(", ", kinds.DefaultIfEmpty("nothing"))}");
        foreach (var alike in report.Witnesses.Where(result => result.Verdict != CheckVerdict.Usable).GroupBy(Summary))
        {
            foreach (
                string name in alike.First().Detail == Verifier.OutOfTime
                    ? [$"{alike.Count()} not shown"]
                    : alike.Select(result => result.Name)
            )
            {
                output.WriteLine($"    {name}: {alike.Key}");
            }
        }
    }

    private void WriteAssumptions(TextWriter output)
    {
        output.WriteLine("\nNamed assumptions (drop one with --without)");
        foreach (var (name, wording) in Verifier.AssumptionsOf(railway))
        {
            output.WriteLine($"    {name}{(without.Contains(name) ? " (not made)" : string.Empty)}: {wording}");
        }

        output.WriteLine("\nEvery result also rests on the model");
        foreach (string wording in Assumptions.OfTheModel)
        {
            output.WriteLine($"    {wording}");
        }
    }
}
