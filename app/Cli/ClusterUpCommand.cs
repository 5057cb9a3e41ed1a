using System.CommandLine;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class ClusterUpCommand : Subcommand
{
    private readonly ClusterOptions shape;
    private readonly Option<string> data = new("--data")
    {
        HelpName = "DIR",
        Description = "The folder for the settings and journals. [default: tappet-data/<railway>-<N>-nodes]",
    };

    public ClusterUpCommand()
        : base("up", "Run a cluster as processes on loopback, until Ctrl-C.")
    {
        shape = new(this);
        Add(data);
    }

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        var nodes = shape.Plan(call, []);
        var railway = call.Value(shape.Railway);
        var folder = new OutputFolder(
            call.Value(data)
                ?? Path.Combine(
                    "tappet-data",
                    $"{Path.GetFileNameWithoutExtension(railway).ToLowerInvariant()}-{nodes.Count}-nodes"
                )
        );
        if (File.Exists(Path.Combine(folder.Path, "authority.pem")))
        {
            throw new UsageException(
                $"{folder.Path} holds the settings of a secured cluster, which these would replace. Give another folder with --data."
            );
        }

        var writer = new SettingsWriter(folder, railway, nodes) { PostgreSql = shape.PostgreSql(call) };
        writer.Write(TimeProvider.System.GetUtcNow());

        using var stop = new StopSignals();
        var error = TextWriter.Synchronized(call.Error);
        var processes = nodes.Select(node => new NodeProcess(writer.FileOf(node), error.WriteLine)).ToList();
        try
        {
            string?[] urls = await Task.WhenAll(processes.Select(process => process.Ready));
            if (Array.IndexOf(urls, null) is >= 0 and var failed)
            {
                return stop.Requested.IsCompleted
                    ? ExitCode.Fine
                    : throw new UsageException($"{nodes[failed].Name} did not start, so the others have been stopped.");
            }

            Columns.Write(
                call.Out,
                [
                    .. nodes.Select(
                        (node, index) =>
                            new[]
                            {
                                node.Name,
                                $"pid {processes[index].Process.Id}",
                                urls[index]!,
                                string.Join(", ", node.Locations),
                            }
                    ),
                ]
            );
            error.WriteLine(
                $"The settings and journals are in {Path.GetFullPath(folder.Path)}. Ctrl-C stops every node."
            );
            await Task.WhenAll(
                nodes.Select(
                    async (node, index) =>
                    {
                        // The others are left running, since seeing what they do without it is much of the point.
                        if (
                            await Task.WhenAny(stop.Requested, processes[index].Process.WaitForExitAsync())
                            != stop.Requested
                        )
                        {
                            error.WriteLine(
                                $"{node.Name} has ended. To start it again: tappet node --config {writer.FileOf(node)}"
                            );
                        }
                    }
                )
            );
            return ExitCode.Fine;
        }
        finally
        {
            await Task.WhenAll(processes.Select(process => process.DisposeAsync().AsTask()));
        }
    }
}
