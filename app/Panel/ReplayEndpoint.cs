using System.Net;
using Microsoft.AspNetCore.Http.Features;
using Tappet.App.Api;
using Tappet.Drills;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.App.Panel;

/// <summary>
/// Plays a scenario or counterexample once, and gives the scene after each line, so that a page can step either way by
/// itself.
/// </summary>
internal sealed class ReplayEndpoint(Lazy<PanelModel> model)
{
    private const int LargestScenario = 256 * 1024;
    private const int MostSteps = 2000;

    private IReadOnlyList<Watch>? hazards;
    private int playing;

    public async Task ServeAsync(HttpContext http, LiveNode node)
    {
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestScenario;
        try
        {
            using var reader = new StreamReader(http.Request.Body);
            string text = await reader.ReadToEndAsync();
            var scenario = new ScenarioReader(node.Catalogue).Parse(text.ReplaceLineEndings("\n"), "scenario");
            await AnswerAsync(http, node, scenario);
        }
        catch (BadInputException bad)
        {
            await http.FailAsync(HttpStatusCode.BadRequest, string.Join('\n', bad.Faults.Select(fault => $"{fault}")));
        }
        catch (BadHttpRequestException error)
        {
            await http.FailAsync(
                (HttpStatusCode)error.StatusCode,
                $"a scenario is text of at most {LargestScenario} bytes"
            );
        }
    }

    private static string? PlaceOf(Command command) =>
        command switch
        {
            Command.At at => at.Location,
            Command.Refuse refuse => PlaceOf(refuse.Inner),
            Command.Operate operate => operate.Order.Item.Location,
            Command.Press press => press.Button.Location,
            FieldCommand.Enter enter => enter.Signal.Location,
            _ => null,
        };

    private Task AnswerAsync(HttpContext http, LiveNode node, Scenario scenario)
    {
        if (scenario.Lines.Count > MostSteps)
        {
            return http.FailAsync(
                HttpStatusCode.BadRequest,
                $"a replay is at most {MostSteps} commands",
                "Use \"tappet play\"."
            );
        }

        var steps = PlayAlone(node, scenario, http.RequestAborted);
        return steps is null
            ? http.FailAsync(
                HttpStatusCode.TooManyRequests,
                "another replay is being prepared",
                "Try again in a moment."
            )
            : http.AnswerAsync(HttpStatusCode.OK, steps);
    }

    private List<Step>? PlayAlone(LiveNode node, Scenario scenario, CancellationToken abandoned)
    {
        try
        {
            return Interlocked.Increment(ref playing) == 1 ? Play(node, scenario, abandoned) : null;
        }
        finally
        {
            Interlocked.Decrement(ref playing);
        }
    }

    private List<Step> Play(LiveNode node, Scenario scenario, CancellationToken abandoned)
    {
        hazards ??= ScenarioRun.HazardWatches(node.Railway, node.Interlocking);
        var replay = new ReplaySimulation(node.Railway, node.Interlocking, hazards, abandoned);
        var shown = replay.Scene(model.Value.Scenes);
        List<Step> steps = [new("(the start)", 0, null, shown, [], [])];
        foreach (var (_, text, command) in scenario.Lines)
        {
            try
            {
                string[] findings = [.. replay.Play(command).Select(finding => $"{finding}")];
                var reasons =
                    command is Command.Refuse { Inner: Command.Operate refused } && findings.Length == 0
                        ? replay.Simulation.Board.WhyRefused(refused.Actor, refused.Order)
                        : [];
                var scene = replay.Scene(model.Value.Scenes);
                double seconds = replay.Simulation.Now.TotalSeconds;
                steps.Add(new(text, seconds, PlaceOf(command), scene.Since(shown), findings, reasons));
                shown = scene;
            }
            catch (TimeoutException)
            {
                string taken = Quantities.Format(ReplaySimulation.Longest);
                string finding = $"the replay stops here, having taken {taken} to work out";
                steps.Add(new(text, steps[^1].Seconds, null, [], [finding], []));
                break;
            }
        }

        return steps;
    }

    /// <param name="Findings">What went wrong.</param>
    /// <param name="Reasons">Why a command that was meant to be refused was.</param>
    private sealed record Step(
        string Text,
        double Seconds,
        string? Location,
        Dictionary<string, object?> Changes,
        IReadOnlyList<string> Findings,
        IReadOnlyList<string> Reasons
    );
}
