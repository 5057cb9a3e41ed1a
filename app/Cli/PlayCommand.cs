using System.CommandLine;
using Tappet.Drills;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class PlayCommand : Subcommand
{
    private readonly RailwayArgument railwayName = new();
    private readonly Argument<string[]> paths = new("scenario")
    {
        Description = $"A scenario file, or a folder of {Scenario.Extension} files.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly MutantOption mutant = new("Play them on this mutant of the railway, as verify --mutate names it.");

    public PlayCommand()
        : base("play", "Play scenarios on the real actors in virtual time, each from a fresh start.")
    {
        Add(railwayName);
        Add(paths);
        Add(mutant);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        var railway = call.Load(railwayName);
        var interlocking = mutant.Build(call, railway).Interlocking;
        var run = new ScenarioRun(railway, interlocking, SteppedActors.For);
        List<Result> results = [];
        var reader = new ScenarioReader(new Catalogue(railway, interlocking.Network));
        foreach (var scenario in reader.ReadAll(call.Value(paths)))
        {
            results.Add(Play(run, scenario));
            if (!call.WantsJson)
            {
                Write(call.Out, results[^1]);
            }
        }

        int failed = results.Count(result => !result.Passed);
        if (call.WantsJson)
        {
            call.WriteJson(
                new
                {
                    Railway = railway.Name,
                    Passed = results.Count - failed,
                    Failed = failed,
                    Scenarios = results,
                }
            );
        }
        else
        {
            call.Out.WriteLine($"{results.Count - failed} passed, {failed} failed.");
        }

        return Task.FromResult(failed == 0 ? ExitCode.Fine : ExitCode.Finding);
    }

    private static Result Play(ScenarioRun run, Scenario scenario)
    {
        List<FailureReport> failures = [];
        foreach (var failure in run.Play(scenario.Commands))
        {
            var line = scenario.Lines[failure.Step];
            var findings = failure.Findings.Select(each => new FindingReport(
                each.Kind,
                each.When.TotalSeconds,
                each.Name,
                each.Text,
                each.Reasons
            ));
            failures.Add(new(line.Place.Line, line.Text, [.. findings]));
        }

        return new(scenario.File, Passed: failures.Count == 0, failures.FirstOrDefault(), [.. failures.Skip(1)]);
    }

    private static void Write(TextWriter output, Result result)
    {
        if (result.Failure is not { } failure)
        {
            output.WriteLine($"passed  {result.File}");
            return;
        }

        Write(output, $"FAILED  {result.File}:", failure);
        foreach (var later in result.Later)
        {
            Write(output, "  then  line ", later);
        }
    }

    private static void Write(TextWriter output, string heading, FailureReport failure)
    {
        output.WriteLine($"{heading}{failure.Line}: {failure.Command}");
        foreach (var finding in failure.Findings)
        {
            var time = TimeSpan.FromSeconds(Math.Round(finding.Seconds, 3));
            output.WriteLine($"        at {Quantities.Format(time)}, {finding.Text}");
            foreach (string reason in finding.Reasons)
            {
                output.WriteLine($"          {reason}");
            }
        }
    }

    /// <param name="Later">What else went wrong as it played on past a hazard or an accident.</param>
    private sealed record Result(string File, bool Passed, FailureReport? Failure, IReadOnlyList<FailureReport> Later);

    private sealed record FailureReport(int Line, string Command, IReadOnlyList<FindingReport> Findings);

    private sealed record FindingReport(
        FindingKind Kind,
        double Seconds,
        string? Name,
        string Text,
        IReadOnlyList<string> Reasons
    );
}
