using System.CommandLine;
using Tappet.Drills;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class PlayCommand : Subcommand
{
    private readonly RailwayArgument railwayName = new();
    private readonly Argument<string[]> paths = new("scenario") { Description = $"A scenario file, or a folder of {Scenario.Extension} files.", Arity = ArgumentArity.OneOrMore };

    public PlayCommand()
        : base("play", "Play scenarios on the real actors in virtual time, each from a fresh start.")
    {
        Add(railwayName);
        Add(paths);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        var railway = call.Load(railwayName);
        var interlocking = railway.BuildInterlocking();
        var watches = Watch.Invariants(interlocking);
        List<Result> results = [];
        foreach (var scenario in new ScenarioReader(new Catalogue(railway, interlocking.Network)).ReadAll(call.Value(paths)))
        {
            results.Add(Play(railway, interlocking, watches, scenario));
            if (!call.WantsJson)
            {
                Write(call.Out, results[^1]);
            }
        }

        int failed = results.Count(result => !result.Passed);
        if (call.WantsJson)
        {
            call.WriteJson(new { Railway = railway.Name, Passed = results.Count - failed, Failed = failed, Scenarios = results });
        }
        else
        {
            call.Out.WriteLine($"{results.Count - failed} passed, {failed} failed.");
        }

        return Task.FromResult(failed == 0 ? ExitCode.Fine : ExitCode.Finding);
    }

    private static Result Play(Railway railway, Interlocking interlocking, IEnumerable<Watch> watches, Scenario scenario)
    {
        using var actors = new SteppedActors(interlocking.Network);
        if (new Player(railway, interlocking, actors, watches).Play(scenario.Commands) is not { } failure)
        {
            return new(scenario.File, Passed: true, null);
        }

        var line = scenario.Lines[failure.Step];
        var findings = failure.Findings.Select(each => new FindingReport(each.Kind, each.When.TotalSeconds, each.Name, each.Text, each.Reasons));
        return new(scenario.File, Passed: false, new(line.Place.Line, line.Text, [.. findings]));
    }

    private static void Write(TextWriter output, Result result)
    {
        if (result.Failure is not { } failure)
        {
            output.WriteLine($"passed  {result.File}");
            return;
        }

        output.WriteLine($"FAILED  {result.File}:{failure.Line}: {failure.Command}");
        foreach (var finding in failure.Findings)
        {
            output.WriteLine($"        at {Quantities.Format(TimeSpan.FromSeconds(Math.Round(finding.Seconds, 3)))}, {finding.Text}");
            foreach (string reason in finding.Reasons)
            {
                output.WriteLine($"          {reason}");
            }
        }
    }

    private sealed record Result(string File, bool Passed, FailureReport? Failure);

    private sealed record FailureReport(int Line, string Command, IReadOnlyList<FindingReport> Findings);

    private sealed record FindingReport(FindingKind Kind, double Seconds, string? Name, string Text, IReadOnlyList<string> Reasons);
}
