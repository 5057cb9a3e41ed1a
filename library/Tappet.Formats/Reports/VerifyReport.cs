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

    public IReadOnlyList<JUnitCase> Cases
    {
        get
        {
            List<JUnitCase> cases =
            [
                .. report.Properties.Select(result => Case("properties", result)),
                .. report.Witnesses.Select(result => Case("witnesses", result)),
            ];
            if (report.Certificate is { } certificate)
            {
                cases.Add(Case("certificate", certificate));
            }

            return cases;
        }
    }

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
            WriteJson(output);
        }
        else
        {
            WriteText(output.Out);
        }
    }

    private void WriteJson(IReportOutput output) =>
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

    private void WriteText(TextWriter output)
    {
        var rows = report.Properties.Select(result => new[] { result.Name, $"{result.Cases}", Words(result) });
        Columns.Write(
            output,
            [
                ["property", "cases", "result"],
                .. rows,
            ]
        );
        WriteProblems(output);
        WriteWitnesses(output);
        WriteAssumptions(output);
        if (report.Certificate is { } certificate)
        {
            output.WriteLine($"\nCertificate: {certificate.Detail}.");
        }

        var counts = report
            .Properties.CountBy(result =>
                result.Verdict == CheckVerdict.ProvedGiven ? CheckVerdict.Proved : result.Verdict
            )
            .OrderBy(each => each.Key);
        string subject = mutant is null ? railway.Name : $"{railway.Name}, mutant {mutant.Name}";
        string totals = string.Join(", ", counts.Select(each => $"{each.Value} {Word(each.Key)}"));
        int usable = report.Witnesses.Count(result => result.Verdict == CheckVerdict.Usable);
        output.WriteLine($"\n{subject}: {totals}; {usable} of {report.Witnesses.Count} uses have a witness.");
    }

    private static string Word(CheckVerdict verdict) =>
        verdict == CheckVerdict.ProvedGiven ? "proved" : verdict.ToString().ToLowerInvariant();

    public static string Words(Result result) =>
        result switch
        {
            { Given.Count: > 0 } => $"{Word(result.Verdict)} given {string.Join(", ", result.Given)}",
            { Verdict: CheckVerdict.Timed } => $"{Word(result.Verdict)} (met in simulation)",
            _ => Word(result.Verdict),
        };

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
            bool ranOutOfTime = alike.First().Detail == Verifier.OutOfTime;
            var names = ranOutOfTime ? [$"{alike.Count()} not shown"] : alike.Select(result => result.Name);
            foreach (string name in names)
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
