using System.CommandLine;
using Tappet.Formats.Importing;
using Tappet.Layout.Text;

namespace Tappet.App.Cli;

internal sealed class ImportCommand : Subcommand
{
    private readonly Argument<string> file = new("file")
    {
        Description = "railML 3.1 or 3.2, OSRD RailJSON or RobustRailS XML. The content says which.",
    };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The railway file to write.",
        HelpName = "OUT.conf",
        Required = true,
    };
    private readonly Option<bool> derive = new("--derive-routes")
    {
        Description = "Work the routes out from the track, in place of the file's own.",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the railway file if it exists." };

    public ImportCommand()
        : base("import", "Turn a layout of another format into a railway file, and list what was assumed or left out.")
    {
        Add(file);
        Add(output);
        Add(derive);
        Add(force);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        string path = call.Value(output)!;
        var imported = Importer.Read(call.Value(file), call.Value(derive));
        if (File.Exists(path) && Path.GetFullPath(path) == Path.GetFullPath(call.Value(file)))
        {
            throw new UsageException($"{path} is the file that is being imported. Name another with -o.");
        }

        OutputFile.Write(path, imported.Text, call.Value(force));
        var scheme = imported.Railway.Scheme;
        bool derived = scheme.Routes.All(route => route.WrittenAs is null);
        if (call.WantsJson)
        {
            call.WriteJson(
                new
                {
                    imported.Format,
                    Output = path,
                    Tracks = scheme.Tracks.Count,
                    Points = scheme.Points.Count,
                    Signals = scheme.Signals.Count,
                    Routes = scheme.Routes.Count,
                    RoutesAreDerived = derived,
                    imported.Notes,
                }
            );
            return Task.FromResult(ExitCode.Fine);
        }

        string origin = derived ? "derived" : "as published";
        call.Out.WriteLine(
            $"Wrote {path} from {imported.Format}: {scheme.Tracks.Count} tracks, {scheme.Points.Count} points, "
                + $"{scheme.Signals.Count} signals, {scheme.Routes.Count} routes {origin}."
        );
        foreach (var notes in imported.Notes.GroupBy(note => note.Kind))
        {
            call.Out.WriteLine($"\n{notes.Key.Title()}\n{string.Join('\n', notes.Select(note => $"  {note}"))}");
        }

        return Task.FromResult(ExitCode.Fine);
    }
}
