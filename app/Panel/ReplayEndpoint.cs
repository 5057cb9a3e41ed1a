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
            var scenario = new ScenarioReader(node.Catalogue).Parse(
                (await reader.ReadToEndAsync()).ReplaceLineEndings("\n"),
                "scenario"
            );
            await (
                scenario.Lines.Count > MostSteps
                    ? http.FailAsync(
                        HttpStatusCode.BadRequest,
                        $"a replay is at most {MostSteps} commands",
                        "Use \"tappet play\"."
                    )
                : PlayAlone(node, scenario, http.RequestAborted) is { } steps
                    ? http.AnswerAsync(HttpStatusCode.OK, steps)
                : http.FailAsync(
                    HttpStatusCode.TooManyRequests,
                    "another replay is being prepared",
                    "Try again in a moment."
                )
            );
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
        var rehearsal = new ReplaySimulation(
            node.Railway,
            node.Interlocking,
            hazards ??= ScenarioRun.HazardWatches(node.Railway, node.Interlocking),
            abandoned
        );
        var shown = rehearsal.Scene(model.Value.Scenes);
        List<Step> steps = [new("(the start)", 0, null, shown, [], [])];
        foreach (var (_, text, command) in scenario.Lines)
        {
            try
            {
                string[] findings = [.. rehearsal.Play(command).Select(finding => $"{finding}")];
                var reasons =
                    command is Command.Refuse { Inner: Command.Operate refused } && findings.Length == 0
                        ? rehearsal.Simulation.Board.WhyRefused(refused.Actor, refused.Order)
                        : [];
                var scene = rehearsal.Scene(model.Value.Scenes);
                steps.Add(
                    new(
                        text,
                        rehearsal.Simulation.Now.TotalSeconds,
                        PlaceOf(command),
                        scene.Since(shown),
                        findings,
                        reasons
                    )
                );
                shown = scene;
            }
            catch (TimeoutException)
            {
                steps.Add(
                    new(
                        text,
                        steps[^1].Seconds,
                        null,
                        [],
                        [
                            $"the replay stops here, having taken {Quantities.Format(ReplaySimulation.Longest)} to work out",
                        ],
                        []
                    )
                );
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
