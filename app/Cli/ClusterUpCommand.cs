using System.CommandLine;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class ClusterUpCommand : Subcommand
{
    private readonly ClusterOptions cluster;
    private readonly Option<string> data = new("--data")
    {
        HelpName = "DIR",
        Description = "The folder for the settings and journals. [default: tappet-data/<railway>-<N>-nodes]",
    };

    public ClusterUpCommand()
        : base("up", "Run a cluster as processes on loopback, until Ctrl-C.")
    {
        cluster = new(this);
        Add(data);
    }

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        var nodes = cluster.Plan(call, []);
        var railway = call.Value(cluster.Railway);
        var folder = OpenFolder(call, railway, nodes.Count);
        var writer = new SettingsWriter(folder, railway, nodes) { PostgreSql = cluster.PostgreSql(call) };
        writer.Write(TimeProvider.System.GetUtcNow());

        using var stop = new StopSignals();
        var error = TextWriter.Synchronized(call.Error);
        var processes = nodes.Select(node => new NodeProcess(writer.FileOf(node), error.WriteLine)).ToList();
        try
        {
            string?[] urls = await Task.WhenAll(processes.Select(process => process.Ready));
            int failed = Array.IndexOf(urls, null);
            if (failed >= 0)
            {
                return stop.Requested.IsCompleted
                    ? ExitCode.Fine
                    : throw new UsageException($"{nodes[failed].Name} did not start, so the others have been stopped.");
            }

            string[] Row(PlannedNode node, int index) =>
                [node.Name, $"pid {processes[index].Process.Id}", urls[index]!, string.Join(", ", node.Locations)];
            Columns.Write(call.Out, [.. nodes.Select(Row)]);
            error.WriteLine(
                $"The settings and journals are in {Path.GetFullPath(folder.Path)}. Ctrl-C stops every node."
            );
            await Task.WhenAll(nodes.Zip(processes, ReportEndAsync));
            return ExitCode.Fine;
        }
        finally
        {
            await Task.WhenAll(processes.Select(process => process.DisposeAsync().AsTask()));
        }

        // The others are left running, since seeing what they do without it is much of the point.
        async Task ReportEndAsync(PlannedNode node, NodeProcess process)
        {
            var first = await Task.WhenAny(stop.Requested, process.Process.WaitForExitAsync());
            if (first != stop.Requested)
            {
                error.WriteLine(
                    $"{node.Name} has ended. To start it again: tappet node --config {writer.FileOf(node)}"
                );
            }
        }
    }

    private OutputFolder OpenFolder(Invocation call, string railway, int nodes)
    {
        string usualName = $"{Path.GetFileNameWithoutExtension(railway).ToLowerInvariant()}-{nodes}-nodes";
        var folder = new OutputFolder(call.Value(data) ?? Path.Combine("tappet-data", usualName));
        if (File.Exists(Path.Combine(folder.Path, "authority.pem")))
        {
            throw new UsageException(
                $"{folder.Path} holds the settings of a secured cluster, which these would replace. "
                    + "Give another folder with --data."
            );
        }

        return folder;
    }
}
