using System.CommandLine;
using Tappet.App.Hosting;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class NodeCommand : Subcommand
{
    /// <summary>The journal's queries block threads of the pool, and a heartbeat cannot wait for it to grow.</summary>
    private const int LeastThreads = 16;

    private readonly ConfigOption config = new() { Required = true };
    private readonly Option<bool> stopWithInput = new("--stop-with-input")
    {
        Description = "Stop when standard input ends, so as not to outlive a parent process.",
    };

    public NodeCommand()
        : base("node", "Run one node of a cluster.")
    {
        Add(config);
        Add(stopWithInput);
    }

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        var log = new LogQueue(TimeProvider.System);
        var settings = config.Read(call, advice => log.Warn("earlier-data", advice))!;
        ThreadPool.SetMinThreads(Math.Max(LeastThreads, Environment.ProcessorCount), 1);
        using var stop = new StopSignals();
        if (call.Value(stopWithInput))
        {
            _ = Task.Run(() => Console.OpenStandardInput().CopyTo(Stream.Null))
                .ContinueWith(_ => stop.Request(), TaskScheduler.Default);
        }

        var writing = NodeLog.WriteAsync(log, settings.Name, call.Error);
        try
        {
            await using (var service = await NodeService.StartAsync(settings, log, TimeProvider.System))
            {
                call.Out.WriteLine(
                    $"{settings.Name} of {settings.Railway.Name} is ready at {string.Join(" and ", service.Urls)}"
                );
                log.Note(
                    "started",
                    "Tappet is not certified for controlling trains.",
                    ("locations", settings.Own.Locations),
                    ("urls", service.Urls)
                );
                await NodeLog.FollowAsync(service.Node.Indications, log, stop.Requested);
            }

            log.Note("stopped", "Stopped.");
            return ExitCode.Fine;
        }
        finally
        {
            log.Close();
            await writing;
        }
    }
}
