using System.CommandLine;
using System.Text;
using Tappet.App.Diagrams;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Proof;

namespace Tappet.App.Cli;

internal sealed class ExportCommand : Subcommand
{
    /// <summary>Every format is registered here.</summary>
    private static readonly Format[] Formats =
    [
        new("aiger", "the model that verify proves, as a circuit", IsText: false, AsAiger),
        new("svg", "the track diagram of each location", IsText: true, railway => Encoding.UTF8.GetBytes(DiagramSvg.Sheet(railway))),
    ];

    private readonly RailwayArgument railwayName = new();
    private readonly Option<string> format = new("--format") { Description = string.Join(" ", Formats.Select(each => $"{each.Name}: {each.Holds}.")), HelpName = "FORMAT", Required = true };
    private readonly Option<string> output = new("--output", "-o") { Description = "The file to write. Without it, the result is printed.", HelpName = "FILE" };
    private readonly Option<bool> force = new("--force") { Description = "Replace the file if it exists." };

    public ExportCommand()
        : base("export", "Write a railway in a format that other tools read.")
    {
        Add(railwayName);
        Add(format);
        Add(output);
        Add(force);
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        string given = call.Value(format)!;
        var chosen = Array.Find(Formats, each => each.Name == Spelling.Key(given))
            ?? throw new UsageException($"There is no format {Spelling.Quote(given)}. The formats are: {string.Join(", ", Formats.Select(each => each.Name))}.");
        byte[] content = chosen.Write(call.Load(railwayName));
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
            using var stream = call.Out == Console.Out && Console.IsOutputRedirected
                ? Console.OpenStandardOutput()
                : throw new UsageException($"{chosen.Name} is not text. Name a file with -o, or redirect the output.");
            stream.Write(content);
        }

        return Task.FromResult(ExitCode.Fine);
    }

    private static byte[] AsAiger(Railway railway)
    {
        var interlocking = railway.BuildInterlocking();
        return Aiger.OfModel(new Circuit(new Model(interlocking), Verifier.AssumptionsOf(railway).Keys.ToHashSet()), new Hazards(interlocking).All());
    }

    private sealed record Format(string Name, string Holds, bool IsText, Func<Railway, byte[]> Write);
}
