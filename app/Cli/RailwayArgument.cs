using System.CommandLine;
using Tappet.Layout;

namespace Tappet.App.Cli;

/// <summary>A command that has this argument gets its railway from <see cref="Invocation.Load"/>.</summary>
internal sealed class RailwayArgument : Argument<string>
{
    public RailwayArgument(string name = "railway")
        : base(name) => Description = $"The path of a .conf file, or one of: {string.Join(", ", Railways.BuiltIn)}.";
}
