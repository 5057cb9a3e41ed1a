using Tappet.Formats.Importing.Fitting;
using Tappet.Formats.Importing.Readers;
using Tappet.Layout;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing;

/// <param name="Text">A railway file, which is known to load.</param>
internal sealed record Imported(string Format, string Text, Railway Railway, IReadOnlyList<ImportNote> Notes);

/// <summary>
/// Turns a file of another format into a railway file. Bad input throws a <see cref="BadInputException"/>.
/// </summary>
internal static class Importer
{
    private const string Known = "Tappet imports railML 3.1 and 3.2, OSRD RailJSON 3 and RobustRailS XML.";

    public static Imported Read(string path, bool derivesRoutes) =>
        Parse(XmlFile.InDeclaredCodePage(path) ?? TextFile.Read(path), path, derivesRoutes);

    public static Imported Parse(string text, string file, bool derivesRoutes)
    {
        var survey = Recognise(text, file);
        if (survey.Rails.Count == 0)
        {
            throw new BadInputException(survey.Place, "the file describes no track");
        }

        ChooseRoutes(survey, derivesRoutes);
        var plan = SchemePlan.Of(survey);
        var body = HoconWriter.Body(survey, plan);
        var railway = Load(body, survey);
        NoteFurtherConflicts(survey.Notes, plan.Rows, railway.Scheme.Routes);
        return new(survey.Format, HoconWriter.Heading(survey) + body, railway, survey.Notes.All);
    }

    private static Survey Recognise(string text, string file)
    {
        switch (text.AsSpan().TrimStart())
        {
            case ['{', ..]:
                return ReadJson(text, file);
            case ['<', ..]:
                return ReadXml(text, file);
            case []:
                throw new BadInputException(Place.StartOf(file), "the file is empty", Known);
            default:
                throw new BadInputException(Place.StartOf(file), "the file is neither XML nor a JSON object", Known);
        }
    }

    private static Survey ReadJson(string text, string file)
    {
        using var json = new JsonFile(text, file);
        if (RailJsonReader.Recognises(json))
        {
            return new RailJsonReader(json).Read();
        }

        throw new BadInputException(
            Place.StartOf(file),
            "this JSON has no \"track_sections\", so it is not RailJSON",
            Known
        );
    }

    private static Survey ReadXml(string text, string file)
    {
        var blankLines = text.AsSpan(0, text.IndexOf('<')).Count('\n');
        var xml = new XmlFile(text.TrimStart(), file, blankLines);
        if (RailMlReader.Recognises(xml))
        {
            return new RailMlReader(xml).Read();
        }

        if (RobustRailsReader.Recognises(xml))
        {
            return new RobustRailsReader(xml).Read();
        }

        throw xml.Fault(xml.Root, "is not the root of a known format", Known);
    }

    private static void ChooseRoutes(Survey survey, bool derivesRoutes)
    {
        if (survey.Routes.Count == 0)
        {
            survey.Notes.Assumed("The file has no routes, so they are derived from the track");
        }
        else if (derivesRoutes)
        {
            survey.Notes.Dropped(
                $"The file's own routes ({survey.Routes.Count}), because routes were to be derived from the track"
            );
            survey.Routes.Clear();
        }
    }

    /// <summary>
    /// The loader's places would be in a file that is never written, so its faults are put at the foreign one.
    /// </summary>
    private static Railway Load(string body, Survey survey)
    {
        try
        {
            return Railways.Parse(body);
        }
        catch (BadInputException bad)
        {
            throw new BadInputException([
                .. bad.Faults.Select(fault => new Fault(survey.Place, $"it does not make a railway: {fault.Message}")),
            ]);
        }
    }

    /// <summary>
    /// Locks on tracks and points keep routes apart whatever the table says, which would hide a gap in its conflicts.
    /// </summary>
    private static void NoteFurtherConflicts(ImportNotes notes, IReadOnlyList<Row> rows, IReadOnlyList<Route> routes)
    {
        if (!rows.Any(row => row.Conflicts.Count > 0))
        {
            return;
        }

        var conflicts = new RouteConflicts(routes);
        foreach (var route in routes)
        {
            var unlisted = conflicts.With(route).Where(other => !route.Conflicts.Contains(other.Id));
            foreach (var other in unlisted.Where(other => NaturalOrder.Instance.Compare(route.Title, other.Title) < 0))
            {
                notes.Changed(
                    "Routes that the file does not list as conflicting, "
                        + "but which their signal, tracks or points keep apart",
                    $"{route.Title} with {other.Title}"
                );
            }
        }
    }
}
