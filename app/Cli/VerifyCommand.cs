using System.CommandLine;
using Tappet.Drills;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Proof;

namespace Tappet.App.Cli;

internal sealed class VerifyCommand : Subcommand
{
    private readonly RailwayArgument railwayName = new();
    private readonly Option<string> traces = new("--traces") { Description = "Write a scenario for each violation into this folder.", HelpName = "DIR" };
    private readonly Option<string[]> without = new("--without") { Description = "Do not make this assumption. It may be given more than once.", HelpName = "ASSUMPTION" };
    private readonly Option<string> junit = new("--junit") { Description = "Also write the results as JUnit XML.", HelpName = "FILE" };
    private readonly TimeoutOption timeout = new();

    public VerifyCommand()
        : base("verify", "Prove a railway safe and usable, or find a scenario that shows it is not.")
    {
        Add(railwayName);
        Add(traces);
        Add(without);
        Add(junit);
        Add(timeout);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        using var clock = timeout.Start(call);
        var railway = call.Load(railwayName);
        string[] dropped = Dropped(call, railway);
        var folder = call.Value(traces) is { } path ? new OutputFolder(path) : null;
        if (call.Value(junit) is { } early)
        {
            // A run that is cut short must not leave an older pass behind.
            JUnitFile.Write(early, railway.Name, [new("verify", "run", ExitCode.Undecided, "verify did not finish", [])]);
        }

        var interlocking = railway.BuildInterlocking();
        var writer = new Traces(railway, interlocking);
        Report report;
        using (var bar = new ProgressBar(call.Error))
        {
            report = new Verifier(railway, interlocking, new Workers(clock.Token) { Progress = bar.Show }) { Without = dropped, Replays = writer.Replays }.Run();
        }

        var findings = new VerifyReport(railway, report, dropped, writer, new TraceFiles(folder, call.Value(railwayName), dropped));
        findings.Write(call);
        if (call.Value(junit) is { } file)
        {
            JUnitFile.Write(file, railway.Name, findings.Cases);
        }

        return Task.FromResult(VerifyReport.ExitFor(report.Verdict));
    }

    private string[] Dropped(Invocation call, Railway railway)
    {
        var known = Verifier.AssumptionsOf(railway).Keys.ToList();
        string Find(string given) => known.Find(name => name == given) ?? known.Find(name => Spelling.Key(name) == Spelling.Key(given))
            ?? throw new UsageException($"There is no assumption {Spelling.Quote(given)}. This railway has: {string.Join(", ", known)}.");
        return [.. (call.Value(without) ?? []).Select(Find).Distinct()];
    }
}
