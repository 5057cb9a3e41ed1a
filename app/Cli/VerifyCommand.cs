using System.CommandLine;
using Tappet.Drills;
using Tappet.Formats.Reports;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class VerifyCommand : Subcommand
{
    private readonly RailwayArgument railwayName = new();
    private readonly Option<string> traces = new("--traces")
    {
        Description = "Write a scenario for each violation into this folder.",
        HelpName = "DIR",
    };
    private readonly Option<string> certificate = new("--certificate")
    {
        Description = "Write the proof into this folder, for other solvers to check.",
        HelpName = "DIR",
    };
    private readonly Option<string> recheck = new("--recheck")
    {
        Description = "Check that the certificate in this folder is this railway's.",
        HelpName = "DIR",
    };
    private readonly Option<string[]> without = new("--without")
    {
        Description = "Do not make this assumption. It may be given more than once.",
        HelpName = "ASSUMPTION",
    };
    private readonly Option<bool> mutate = new("--mutate")
    {
        Description = "Take out each locking condition in turn, and report whether it is needed.",
    };
    private readonly MutantOption mutant = new(
        "Verify this mutant in place of the railway. With --mutate, a pattern in which * stands for anything."
    );
    private readonly Option<string> junit = new("--junit")
    {
        Description = "Also write the results as JUnit XML.",
        HelpName = "FILE",
    };
    private readonly TimeoutOption timeout = new();

    public VerifyCommand()
        : base("verify", "Prove a railway safe and usable, or find a scenario that shows it is not.")
    {
        Add(railwayName);
        AddOptions([traces, certificate, recheck, without, mutate, mutant, junit, timeout, new JsonOption()]);
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        using var clock = timeout.Start(call);
        RefuseMixedModes(call);
        var railway = call.Load(railwayName);
        var written = FolderOf(call, certificate, railway);
        var offered = FolderOf(call, recheck, railway);
        string[] dropped = [.. Dropped(call, railway).Union(offered?.Without() ?? [])];
        var traceFolder = call.Value(traces) is { } path ? new OutputFolder(path) : null;
        var files = new TraceFiles(traceFolder, call.Value(railwayName), dropped);
        var (interlocking, single) = call.Value(mutate)
            ? (railway.BuildInterlocking(), null)
            : mutant.Build(call, railway);
        var mutants = call.Value(mutate) ? mutant.Select(call, railway, interlocking) : null;

        // A run that is cut short must not leave an older pass behind.
        WriteJUnit(call, railway, [new("verify", "run", ExitCode.Undecided, "verify did not finish", [])]);
        written?.Clear();

        using var bar = new ProgressBar(call.Error);
        var workers = new Workers(clock.Token) { Progress = bar.Show };
        var writer = new Traces(railway, interlocking);
        var verifier = new Verifier(railway, interlocking, workers)
        {
            Without = dropped,
            Replays = new ScenarioRun(railway, interlocking, SteppedActors.For).Replays,
            SafetyOnly = mutants is not null,
        };
        var report = Certify(verifier.Run(), written, offered, workers);

        // Mutants of a railway that is not itself proved would show nothing.
        bool isProved = VerifyReport.ExitFor(report.Verdict) == ExitCode.Fine;
        bool ranOutOfTime = report.Verdict == CheckVerdict.Undecided && clock.IsCancellationRequested;
        if (mutants is not null && (isProved || ranOutOfTime))
        {
            var summary = new MutationReport(call, railway, writer, files);
            var mutation = new Mutation(railway, workers)
            {
                Without = dropped,
                Checker = verifier.Checker,
                Replays = altered => new ScenarioRun(railway, altered, SteppedActors.For).Replays,
            };
            var outcomes = mutation.Run(mutants, outcome => bar.Aside(() => summary.Note(outcome)));
            bar.Aside(() => summary.Finish(outcomes));
            WriteJUnit(call, railway, summary.Cases(outcomes));
            return Task.FromResult(MutationReport.ExitFor(outcomes));
        }

        var findings = new VerifyReport(railway, report, dropped, writer, files, single);
        bar.Aside(() => findings.Write(call));
        WriteJUnit(call, railway, findings.Cases);
        if (mutants is not null)
        {
            call.Error.WriteLine("No mutant was tried, because the railway itself is not proved.");
        }

        return Task.FromResult(VerifyReport.ExitFor(report.Verdict));
    }

    private static CertificateFolder? FolderOf(Invocation call, Option<string> option, Railway railway) =>
        call.Value(option) is { } path ? new(path, railway) : null;

    private static Report Certify(
        Report report,
        CertificateFolder? written,
        CertificateFolder? offered,
        Workers workers
    )
    {
        if ((written ?? offered) is null)
        {
            return report;
        }

        Report With(CheckVerdict verdict, string detail) =>
            report with
            {
                Certificate = new("certificate", string.Empty, verdict) { Detail = detail },
            };

        if (report.Proof is not { } proof || proof.Results.Any(induction => induction.Open.Count > 0))
        {
            return With(CheckVerdict.Undecided, "there is none unless every property is proved");
        }

        try
        {
            written?.Write(proof, workers);
            offered?.Check(proof, workers);
            return With(CheckVerdict.Proved, written is null ? "it is this railway's, byte for byte" : "written");
        }
        catch (OperationCanceledException)
        {
            return With(CheckVerdict.Undecided, Verifier.OutOfTime);
        }
    }

    private void RefuseMixedModes(Invocation call)
    {
        bool[] modes =
        [
            call.Value(certificate) is not null,
            call.Value(recheck) is not null,
            call.Value(mutate) || call.Value(mutant) is not null,
        ];
        if (modes.Count(given => given) > 1)
        {
            throw new UsageException("Give only one of --certificate, --recheck and --mutate or --mutant.");
        }
    }

    private void WriteJUnit(Invocation call, Railway railway, IReadOnlyList<JUnitCase> cases)
    {
        if (call.Value(junit) is { } file)
        {
            JUnitFile.Write(file, railway.Name, cases);
        }
    }

    private IEnumerable<string> Dropped(Invocation call, Railway railway)
    {
        var known = Verifier.AssumptionsOf(railway).Keys.ToList();
        return (call.Value(without) ?? []).Select(given =>
            known.Find(name => name == given)
            ?? known.Find(name => Spelling.Key(name) == Spelling.Key(given))
            ?? throw new UsageException(
                $"There is no assumption {Spelling.Quote(given)}. This railway has: {string.Join(", ", known)}."
            )
        );
    }
}
