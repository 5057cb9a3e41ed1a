using Tappet.Layout.Text;

namespace Tappet.Operations;

/// <summary>Reads scenarios. Bad ones throw a <see cref="BadInputException"/> that holds all their faults.</summary>
internal sealed class ScenarioReader(Catalogue catalogue)
{
    private readonly CommandReader commands = new(catalogue);

    /// <summary>
    /// Reads files, and the scenarios in folders and the folders inside them in the order of their names.
    /// </summary>
    public IReadOnlyList<Scenario> ReadAll(IEnumerable<string> paths)
    {
        var faults = new Faults();
        List<Scenario> scenarios = [];
        var files = paths.SelectMany(path => Directory.Exists(path) ? FilesIn(path, faults) : [path]);
        foreach (string file in files)
        {
            try
            {
                scenarios.Add(Parse(TextFile.Read(file), file, faults));
            }
            catch (BadInputException unreadable)
            {
                unreadable.Faults.ToList().ForEach(faults.Add);
            }
        }

        faults.ThrowIfAny();
        return scenarios;
    }

    public Scenario Read(string file) => Parse(TextFile.Read(file), file);

    public Scenario Parse(string text, string file = "text" + Scenario.Extension)
    {
        var faults = new Faults();
        var scenario = Parse(text, file, faults);
        faults.ThrowIfAny();
        return scenario;
    }

    private static List<string> FilesIn(string folder, Faults faults)
    {
        // Following links could go round for ever, and skipping what cannot be read would pass scenarios unplayed.
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 16,
            MatchCasing = MatchCasing.CaseInsensitive,
            IgnoreInaccessible = false,
        };
        try
        {
            List<string> files =
            [
                .. Directory.EnumerateFiles(folder, "*" + Scenario.Extension, options).Order(StringComparer.Ordinal),
            ];
            if (files.Count == 0)
            {
                faults.Add(Place.StartOf(folder), $"this folder has no {Scenario.Extension} files");
            }

            return files;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            faults.Add(Place.StartOf(folder), $"the folder cannot be read: {e.Message}");
            return [];
        }
    }

    private static (string[] Needs, string[] Makes) TrainsOf(Command command) =>
        command switch
        {
            Command.Refuse refuse => TrainsOf(refuse.Inner),
            Command.ExpectTrain expect => ([expect.Train], []),
            FieldCommand.Enter enter => ([], [enter.Train]),
            FieldCommand.Drive drive => ([drive.Train], []),
            FieldCommand.Describe describe => ([describe.Train], []),
            FieldCommand.Divide divide => ([divide.Train], [divide.Front, divide.Rear]),
            FieldCommand.Couple couple => ([couple.Train, couple.Standing], []),
            _ => ([], []),
        };

    private Scenario Parse(string text, string file, Faults faults)
    {
        List<ScenarioLine> lines = [];
        Dictionary<string, string> trains = [];
        string? at = null;
        bool understood = true;
        foreach (var (index, line) in text.Split('\n').Index())
        {
            try
            {
                if (commands.Read(line, at) is not { } command)
                {
                    continue;
                }

                int column = line.Length - line.TrimStart().Length + 1;
                var place = new Place(file, index + 1, column);
                lines.Add(new(place, line.Trim(), command));
                at = (command as Command.At)?.Location ?? at;
                var (needs, makes) = TrainsOf(command);

                // A misspelt train would pass for one that has gone. After a fault, the line that entered it may be the
                // one not understood.
                var unknown = needs.Where(train => understood && !trains.ContainsKey(Spelling.Key(train)));
                foreach (string train in unknown)
                {
                    string? suggestion = Spelling.DidYouMean(train, trains.Values);
                    faults.Add(place, $"no train {Spelling.Quote(train)} has entered", suggestion);
                }

                foreach (string train in makes)
                {
                    trains[Spelling.Key(train)] = train;
                }
            }
            catch (NotUnderstoodException fault)
            {
                understood = false;
                faults.Add(new Place(file, index + 1, fault.Column), fault.Message, fault.Suggestion);
            }
        }

        if (understood && lines.All(line => line.Command is Command.At))
        {
            faults.Add(Place.StartOf(file), "this scenario has no commands");
        }

        return new(file, lines);
    }
}
