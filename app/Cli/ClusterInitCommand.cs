using System.CommandLine;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class ClusterInitCommand : Subcommand
{
    private readonly ClusterOptions cluster;
    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "DIR",
        Description = "A new or empty folder.",
        Required = true,
    };
    private readonly Option<string> hosts = new("--hosts")
    {
        HelpName = "NAMES",
        Description = "The host of each node, separated by commas. [default: 127.0.0.1]",
    };

    public ClusterInitCommand()
        : base("init", "Write the settings, certificates and tokens of a cluster.")
    {
        cluster = new(this);
        Add(hosts);
        Add(output);
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        var nodes = cluster.Plan(call, call.Value(hosts)?.Split(',', StringSplitOptions.TrimEntries) ?? []);
        var folder = new OutputFolder(call.Value(output) ?? string.Empty);
        if (Directory.EnumerateFileSystemEntries(folder.Path).Any())
        {
            throw new UsageException(
                $"{folder.Path} is not empty, and new certificates would shut out any node that has the old ones. "
                    + "Give a new folder."
            );
        }

        var writer = new SettingsWriter(folder, call.Value(cluster.Railway), nodes)
        {
            IsSecure = true,
            PostgreSql = cluster.PostgreSql(call),
        };
        writer.Write(TimeProvider.System.GetUtcNow());
        var rows = nodes.Select(node =>
            new[] { writer.FileOf(node), node.Address.Host, string.Join(", ", node.Locations) }
        );
        Columns.Write(call.Out, [.. rows]);
        call.Error.WriteLine(
            $"Give each host {SettingsWriter.SharedFile}, authority.pem and its own node's three files, "
                + "and run: tappet node --config FILE"
        );
        call.Error.WriteLine(
            $"The users' tokens are in {Path.Combine(folder.Path, SettingsWriter.TokenFile)}. No node needs that file."
        );
        return Task.FromResult(ExitCode.Fine);
    }
}
