using System.CommandLine;
using Tappet.App.Api;
using Tappet.App.Hosting;
using Tappet.App.Prompting;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class RunCommand : Subcommand
{
    private readonly RailwayArgument railwayName = new() { DefaultValueFactory = _ => "lithgow" };
    private readonly Option<string> data = new("--data")
    {
        HelpName = "DIR",
        Description = "The folder for the journal. [default: tappet-data/<railway>]",
    };
    private readonly Option<string> urls = new("--urls")
    {
        HelpName = "URL",
        Description = "Where to listen, on loopback. Port 0 is any free port.",
        DefaultValueFactory = _ => ApiAddress.Default,
    };

    public RunCommand()
        : base(
            "run",
            "Run a railway in real time, with its panel and HTTP API, and a command prompt when on a terminal."
        )
    {
        Add(railwayName);
        Add(data);
        Add(urls);
    }

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        string[] addresses = ApiAddress.Read(call.Value(urls) ?? ApiAddress.Default);
        string usualName = Path.GetFileNameWithoutExtension(call.Value(railwayName)).ToLowerInvariant();
        string folder = call.Value(data) ?? Path.Combine("tappet-data", usualName);
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new UsageException("--data needs the name of a folder.");
        }

        using var stop = new StopSignals();
        await using (
            var service = await Service.StartAsync(
                () => call.Load(railwayName),
                folder,
                addresses,
                TimeProvider.System,
                call.Error.WriteLine
            )
        )
        {
            call.Out.WriteLine($"{service.Node.Railway.Name} is ready at {string.Join(" and ", service.Urls)}");
            call.Error.WriteLine(
                $"The journal is in {Path.GetFullPath(folder)}. "
                    + "Tappet is not certified for controlling trains. Ctrl-C stops it."
            );
            var reporting = ReportAsync(service.Node.Indications, call.Error, stop.Requested);

            // A read from a terminal cannot be cancelled, so the prompt is left waiting when a signal stops the rest.
            var ended = stop.Requested;
            if (!Console.IsInputRedirected)
            {
                var prompt = new Prompt(service.Node, Console.In, call.Out);
                ended = await Task.WhenAny(stop.Requested, Task.Run(prompt.RunAsync));
            }

            await ended;
            stop.Request();
            await reporting;
        }

        call.Error.WriteLine("Stopped.");
        return ExitCode.Fine;
    }

    /// <summary>Tells the operator when working fails and resumes, and of accidents.</summary>
    private static async Task ReportAsync(Indications indications, TextWriter error, Task stop)
    {
        var before = indications.Picture();
        while (await Task.WhenAny(stop, indications.WhenAfter(before.Number)) != stop)
        {
            var now = indications.Picture();
            var lines = now.Field.Incidents.Except(before.Field.Incidents).Select(incident => $"Accident: {incident}.");
            if (now.Status != before.Status)
            {
                lines = lines.Append(Describe(now.Status));
            }

            foreach (string line in lines)
            {
                error.WriteLine($"{DateTimeOffset.UtcNow:u} {line}");
            }

            before = now;
        }
    }

    private static string Describe(NodeStatus status) =>
        status.Health == Health.Stopped
            ? $"{status.Problem} Every signal is at stop. Trying again each second."
            : status.Problem ?? "Working normally again.";
}
