using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Proof;

namespace Tappet.Drills;

/// <summary>Turns counterexamples into scenarios, and tries them on the real actors.</summary>
internal sealed class Traces(Railway railway, Interlocking interlocking)
{
    private readonly Lazy<Catalogue> catalogue = new(() => new(railway, interlocking.Network));

    public IReadOnlyList<string> Lines(IEnumerable<Command> commands) =>
        [.. commands.Select(new CommandWriter(catalogue.Value).Write)];

    /// <summary>A railway can be wrong as it starts, but a scenario must have a command.</summary>
    public string Write(IEnumerable<string> comments, IReadOnlyList<Command> commands) =>
        string.Concat(
            comments
                .Select(comment => $"# {comment.ReplaceLineEndings(" ")}")
                .Concat(Lines(commands.Count > 0 ? commands : [new Command.Wait(TimeSpan.Zero)]))
                .Select(line => line + "\n")
        );

    /// <summary>
    /// Whether the scenario, read back from its text, does to the real actors what the counterexample says.
    /// </summary>
    public bool Replays(string property, Counterexample counterexample)
    {
        var scenario = new ScenarioReader(catalogue.Value).Parse(Write([], counterexample.Commands));
        return new ScenarioRun(railway, interlocking)
            .Play(scenario.Commands)
            .SelectMany(failure => failure.Findings)
            .Any(finding =>
                finding.Name == property || finding.Text == counterexample.Text || finding.Kind == FindingKind.Unmet
            );
    }
}
