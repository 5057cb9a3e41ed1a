using Tappet.Layout;

namespace Tappet.Operations;

/// <summary>Writes commands, such as those of a counterexample, as a scenario.</summary>
internal sealed class Traces(Railway railway, Interlocking interlocking)
{
    private readonly Lazy<Catalogue> catalogue = new(() => new(railway, interlocking.Network));

    public IReadOnlyList<string> Lines(IEnumerable<Command> commands) =>
        [.. commands.Select(new CommandWriter(catalogue.Value).Write)];

    /// <summary>A railway can be wrong as it starts, but a scenario must have a command.</summary>
    public string Write(IEnumerable<string> comments, IReadOnlyList<Command> commands)
    {
        var heading = comments.Select(comment => $"# {comment.ReplaceLineEndings(" ")}");
        var body = Lines(commands.Count > 0 ? commands : [new Command.Wait(TimeSpan.Zero)]);
        return string.Concat(heading.Concat(body).Select(line => line + "\n"));
    }

    /// <summary>The commands as <c>play</c> would have them, after they were written to a file and read back.</summary>
    public Scenario ReadBack(IReadOnlyList<Command> commands) =>
        new ScenarioReader(catalogue.Value).Parse(Write([], commands));
}
