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
    public NodeSettings? Read(Invocation call) =>
        call.Value(this) is { } file ? SettingsReader.Read(file, Environment.GetEnvironmentVariables()) : null;
}
