using System.CommandLine;
using System.Runtime.InteropServices;
using Tappet.App.Api;
using Tappet.App.Prompting;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class RunCommand : Subcommand
{
    /// <summary>SIGXFSZ, on Linux and macOS alike.</summary>
    private const PosixSignal FileSizeLimit = (PosixSignal)25;

    private readonly RailwayArgument railwayName = new() { DefaultValueFactory = _ => "lithgow" };
    private readonly Option<string> data = new("--data") { HelpName = "DIR", Description = "The folder for the journal. [default: tappet-data/<railway>]" };
    private readonly Option<string> urls = new("--urls") { HelpName = "URL", Description = "Where to listen, on loopback. Port 0 is any free port.", DefaultValueFactory = _ => Address.Default };

    public RunCommand()
        : base("run", "Run a railway in real time, with its panel and HTTP API, and a command prompt when on a terminal.")
    {
        Add(railwayName);
        Add(data);
        Add(urls);
    }

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        string[] addresses = Address.Read(call.Value(urls) ?? Address.Default);
        string folder = call.Value(data) ?? Path.Combine("tappet-data", Path.GetFileNameWithoutExtension(call.Value(railwayName)).ToLowerInvariant());
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new UsageException("--data needs the name of a folder.");
        }

        var stop = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var interrupt = StopOn(PosixSignal.SIGINT, stop);
        using var terminate = StopOn(PosixSignal.SIGTERM, stop);

        // Left alone, this signal would end the process. Ignored, it is a failed write like any other.
        using var fileTooLarge = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileSizeLimit, context => context.Cancel = true);
        await using (var service = await Service.StartAsync(() => call.Load(railwayName), folder, addresses, TimeProvider.System))
        {
            call.Out.WriteLine($"{service.Node.Railway.Name} is ready at {string.Join(" and ", service.Urls)}");
            call.Error.WriteLine($"The journal is in {Path.GetFullPath(folder)}. Tappet is not certified for controlling trains. Ctrl-C stops it.");
            var reporting = ReportAsync(service.Node.Indications, call.Error, stop.Task);

            // A read from a terminal cannot be cancelled, so the prompt is left waiting when a signal stops the rest.
            await await (Console.IsInputRedirected ? Task.WhenAny(stop.Task) : Task.WhenAny(stop.Task, Task.Run(new Prompt(service.Node, Console.In, call.Out).RunAsync)));
            stop.TrySetResult();
            await reporting;
        }

        call.Error.WriteLine("Stopped.");
        return ExitCode.Fine;
    }

    /// <summary>A second signal is left to end the process at once, which loses nothing.</summary>
    private static PosixSignalRegistration StopOn(PosixSignal signal, TaskCompletionSource stop) =>
        PosixSignalRegistration.Create(signal, context => context.Cancel = stop.TrySetResult());

    /// <summary>Tells the operator when working fails and resumes, and of accidents.</summary>
    private static async Task ReportAsync(Indications indications, TextWriter error, Task stop)
    {
        var before = indications.Picture();
        while (await Task.WhenAny(stop, indications.WhenAfter(before.Number)) != stop)
        {
            var now = indications.Picture();
            var lines = now.Field.Incidents.Except(before.Field.Incidents).Select(incident => $"Accident: {incident}.");
            foreach (string line in now.Status == before.Status ? lines : lines.Append(Describe(now.Status)))
            {
                error.WriteLine($"{DateTimeOffset.UtcNow:u} {line}");
            }

            before = now;
        }
    }

    private static string Describe(NodeStatus status) => status.Health == Health.Stopped
        ? $"{status.Problem} Every signal is at stop. Trying again each second."
        : status.Problem ?? "Working normally again.";
}
