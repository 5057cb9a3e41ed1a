using System.CommandLine;

namespace Tappet.App.Cli;

/// <summary>A command that has this option asks <see cref="Invocation.WantsJson"/>.</summary>
internal sealed class JsonOption : Option<bool>
{
    public JsonOption()
        : base("--json") => Description = "Print the result as JSON.";
}
