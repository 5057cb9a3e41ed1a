using Tappet.Layout.Text;

namespace Tappet.Operations;

/// <summary>A scenario file whose every line has been understood.</summary>
internal sealed record Scenario(string File, IReadOnlyList<ScenarioLine> Lines)
{
    public const string Extension = ".scenario";

    public IEnumerable<Command> Commands => Lines.Select(line => line.Command);
}

/// <param name="Text">The line as it was written.</param>
internal sealed record ScenarioLine(Place Place, string Text, Command Command);
