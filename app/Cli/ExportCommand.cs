using System.CommandLine;
using System.Text;
using Tappet.Diagrams;
using Tappet.Drills;
using Tappet.Formats.Reports;
using Tappet.Formats.Tables;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class ExportCommand : Subcommand
{
    /// <summary>Every format is registered here.</summary>
    private static readonly Format[] Formats =
    [
        new("aiger", "the model that verify proves, as a circuit", IsText: false, (railway, _) => AsAiger(railway)),
        new("svg", "the track diagram of each location", (railway, _) => DiagramSvg.Sheet(railway)),
        new("control-table", "the routes, as CSV, or as HTML if the file is named so", (railway, _) =>
            ControlTable.Of(railway).ToCsv()
        ),
        new("control-table-html", "the same, to print", (railway, _) =>
            HtmlPage.Of(railway, "control table", ControlTable.Of(railway))
        ),
        new("locking-table", "the levers, as CSV, or as HTML if the file is named so", (railway, _) =>
            LockingTable.Of(railway).ToCsv()
        ),
        new("locking-table-html", "the same, to print", (railway, _) =>
            HtmlPage.Of(railway, "locking table", LockingTable.Of(railway).Split())
        ),
        new("report", "diagrams, tables, assumptions and the results of verify, as one HTML file", (railway, proof) =>
            ReviewReport.Of(railway, proof.Value)
        ),
    ];

    private readonly RailwayArgument railwayName = new();
    private readonly Option<string> format = new("--format")
    {
        Description = string.Join(" ", Formats.Select(each => $"{each.Name}: {each.Holds}.")),
        HelpName = "FORMAT",
        Required = true,
    };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The file to write. Without it, the result is printed.",
        HelpName = "FILE",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the file if it exists." };
    private readonly TimeoutOption timeout = new();

    public ExportCommand()
        : base("export", "Write a railway in a format that other tools read.")
    {
        Add(railwayName);
        Add(format);
        Add(output);
        Add(force);
        Add(timeout);
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        var chosen = ChooseFormat(call);
        using var clock = timeout.Start(call);
        var railway = call.Load(railwayName);
        var proof = new Lazy<Report>(() => Verify(call, railway, clock.Token));
        byte[] content = chosen.Write(railway, proof);
        if (call.Value(output) is { } path)
        {
            OutputFile.Write(path, content, call.Value(force));
            call.Error.WriteLine($"Wrote {path}.");
        }
        else if (chosen.IsText)
        {
            call.Out.Write(Encoding.UTF8.GetString(content));
        }
        else
        {
            if (call.Out != Console.Out || !Console.IsOutputRedirected)
            {
                throw new UsageException($"{chosen.Name} is not text. Name a file with -o, or redirect the output.");
            }

            using var stream = Console.OpenStandardOutput();
            stream.Write(content);
        }

        return Task.FromResult(proof.IsValueCreated ? VerifyReport.ExitFor(proof.Value.Verdict) : ExitCode.Fine);
    }

    private Format ChooseFormat(Invocation call)
    {
        string given = call.Value(format)!;
        var named = Array.Find(Formats, each => each.Name == Spelling.Key(given));
        if (named is null)
        {
            string choices = string.Join(", ", Formats.Select(each => each.Name));
            throw new UsageException($"There is no format {Spelling.Quote(given)}. The formats are: {choices}.");
        }

        var asHtml = Array.Find(Formats, each => each.Name == $"{named.Name}-html");
        bool wantsHtml = Path.GetExtension(call.Value(output))?.ToLowerInvariant() is ".html" or ".htm";
        return wantsHtml && asHtml is not null ? asHtml : named;
    }

    private static Report Verify(Invocation call, Railway railway, CancellationToken cancel)
    {
        using var bar = new ProgressBar(call.Error);
        var interlocking = railway.BuildInterlocking();
        return new Verifier(railway, interlocking, new Workers(cancel) { Progress = bar.Show })
        {
            Replays = new ScenarioRun(railway, interlocking, SteppedActors.For).Replays,
        }.Run();
    }

    private static byte[] AsAiger(Railway railway)
    {
        var interlocking = railway.BuildInterlocking();
        return Aiger.OfModel(
            new Circuit(new Model(interlocking), Verifier.AssumptionsOf(railway).Keys.ToHashSet()),
            new Hazards(interlocking).All()
        );
    }

    private sealed record Format(string Name, string Holds, bool IsText, Func<Railway, Lazy<Report>, byte[]> Write)
    {
        public Format(string name, string holds, Func<Railway, Lazy<Report>, string> write)
            : this(name, holds, IsText: true, (railway, proof) => Encoding.UTF8.GetBytes(write(railway, proof))) { }
    }
}
