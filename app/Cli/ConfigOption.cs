using System.CommandLine;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class ConfigOption : Option<string>
{
    public ConfigOption()
        : base("--config")
    {
        HelpName = "FILE";
        Description = "A node's settings. TAPPET_ variables in the environment override them.";
    }

    /// <summary>Null if the option was not given.</summary>
    /// <param name="advise">Is told if the journal goes on with the earlier data of a built-in railway.</param>
    public NodeSettings? Read(Invocation call, Action<string> advise) =>
        call.Value(this) is { } file ? JournalSettings.Read(file, Environment.GetEnvironmentVariables(), advise) : null;
}
