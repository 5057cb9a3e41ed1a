using System.Globalization;
using Tappet.Formats.Importing.Fitting;
using Tappet.Layout.Loading;
using Tappet.Layout.Readers;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing;

/// <summary>Writes a fitted survey as a railway file, one item a line.</summary>
internal sealed class HoconWriter(Survey survey, SchemePlan plan)
{
    public const string Location = "layout";

    private const int CommentWidth = 118;
    private const double FurthestSetback = 50;
    private const double SlowestLine = 5;
    private const double FastestLine = 600;

    private static readonly TimeSpan LongestThrow = TimeSpan.FromSeconds(10);

    private readonly ILookup<PlacedSignal?, TimeSpan?> standingTimes = plan.Rows.ToLookup(
        row => row.Exit,
        row => row.Route.StandingTime
    );

    /// <summary>The notes, as a comment. Writing the body adds to them, so it is written first.</summary>
    public static string Heading(Survey survey)
    {
        var format = string.Concat(survey.Format.Where(letter => !char.IsControl(letter)));
        List<string> lines = [$"Imported from {format}."];
        foreach (var notes in survey.Notes.All.GroupBy(note => note.Kind))
        {
            lines.Add("");
            lines.Add(notes.Key.Title());
            lines.AddRange(notes.SelectMany(note => Wrap($"- {note}")));
        }

        return string.Concat(lines.Select(line => $"# {line}".TrimEnd() + "\n")) + "\n";
    }

    public static string Body(Survey survey, SchemePlan plan) =>
        string.Concat(new HoconWriter(survey, plan).Lines().Select(line => line + "\n"));

    private static List<string> Wrap(string text)
    {
        List<string> lines = [""];
        foreach (var word in text.Split(' '))
        {
            if (lines[^1].Length + word.Length > CommentWidth)
            {
                lines.Add("  ");
            }

            lines[^1] += word + " ";
        }

        return lines;
    }

    /// <summary>A word with a digit in it can be no keyword.</summary>
    private static string Quoted(string text)
    {
        var isPlainWord =
            char.IsAsciiLetter(text[0])
            && text.Any(char.IsAsciiDigit)
            && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
        return isPlainWord ? text : $"\"{string.Concat(text.Select(Escaped))}\"";
    }

    private static string Escaped(char letter) =>
        letter switch
        {
            '"' or '\\' => $"\\{letter}",
            _ when char.IsControl(letter) => " ",
            _ => $"{letter}",
        };

    private static string Metres(double metres) => string.Create(CultureInfo.InvariantCulture, $"{metres:0.#}m");

    private static string? Field(string key, string? value) =>
        value switch
        {
            null => null,
            ['{', ..] => $"{key} {value}",
            _ => $"{key} = {value}",
        };

    private static string? Group(params string?[] fields) =>
        fields.Any(each => each is not null) ? $"{{ {string.Join(", ", fields.OfType<string>())} }}" : null;

    private static string? Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Select(Quoted)) is { Length: > 0 } list ? $"[{list}]" : null;

    private static string Entry(string name, params string?[] fields) => $"{Quoted(name)} {Group(fields)}";

    private static IEnumerable<string> Table(string name, IEnumerable<string> entries) =>
        entries.ToList() is [_, ..] lines ? ["", $"  {name} {{", .. lines.Select(line => $"    {line}"), "  }"] : [];

    private List<string> Lines()
    {
        survey.Notes.Assumed("One panel works everything, with Tappet's usual stopping and approach-locking times");
        survey.Notes.Assumed("Kilometrages are measured along the track from its up end");
        var speed = survey.LineSpeed is > 0 and var given
            ? $"{(int)Math.Clamp(Math.Round(given * 3.6), SlowestLine, FastestLine)}km/h"
            : null;
        survey.Notes.Assumed(
            speed is null
                ? "The usual line speed"
                : $"A line speed of {speed} everywhere, which is the file's highest limit"
        );
        var name = Quoted(survey.Name ?? "Imported railway");
        return
        [
            $"railway {Group(Field("name", name), Field("line-speed", speed))}",
            "",
            $"locations.{Location} {{",
            $"  name = {name}",
            "  box {}",
            .. Table("tracks", plan.Zones.OrderBy(zone => zone.From).Select(Track)),
            .. Table("points", plan.Points.Values.InOrderOf(points => points.Name).Select(Points)),
            .. Table("signals", plan.Signals.Select(each => Signal(each.Post, each.IsLimit))),
            .. Table("crossings", Crossings()),
            .. Table("routes", plan.Rows.Select(Route)),
            "}",
        ];
    }

    private string Beyond(Port end)
    {
        if (end.Across is { } entry)
        {
            return Quoted(plan[entry.Piece].Name);
        }

        if (plan.Detection.IsBuffer(end))
        {
            return WayReader.Buffer;
        }

        survey.Notes.Assumed("The line goes on beyond each end that has no buffer stop", plan[end.Piece].Name);
        return WayReader.Boundary;
    }

    private string Track(Zone zone)
    {
        string Turnout(Through one, Port first, Port second) =>
            Group(
                Field("points", Quoted(plan.Points[one.Needs[0].Points].Name)),
                Field("normal", Beyond(one.Needs[0].Lie == Lie.Normal ? first : second)),
                Field("reverse", Beyond(one.Needs[0].Lie == Lie.Normal ? second : first))
            )!;
        string Way(Through way)
        {
            var up = Field("up", Beyond(way.In));
            var down = Field("down", Beyond(way.Out));
            var points = Field("points", Listed(way.Needs.Select(plan.Word)));
            return $"      {Group(up, down, points)}\n";
        }

        string?[] sides = zone.Ways switch
        {
            [{ Needs: [] } only] => [Field("up", Beyond(only.In)), Field("down", Beyond(only.Out))],
            [{ Needs: [var need] } one, { Needs: [var other] } two]
                when need == other.Opposite && (one.In == two.In) != (one.Out == two.Out) =>
            [
                Field("up", one.In == two.In ? Beyond(one.In) : Turnout(one, one.In, two.In)),
                Field("down", one.Out == two.Out ? Beyond(one.Out) : Turnout(one, one.Out, two.Out)),
            ],
            _ => [Field("ways", $"[\n{string.Concat(zone.Ways.Select(Way))}    ]")],
        };
        var isAssumed = zone.Ends.Any(end => end.Joint is { Detectors: [] });
        return Entry(
            zone.Name,
            [
                Field("from", Metres(zone.From)),
                Field("to", Metres(zone.From + zone.Length)),
                .. sides,
                Field("assumed", isAssumed ? Quoted("The file has no detector at one of its ends.") : null),
            ]
        );
    }

    private string Points(SurveyedPoints points)
    {
        if (points.ThrowTime > LongestThrow)
        {
            survey.Notes.Changed($"Throw times are at most {Quantities.Format(LongestThrow)}", points.Name);
        }

        var time = points.ThrowTime is { Ticks: > 0 } given
            ? Quantities.Format(given < LongestThrow ? given : LongestThrow)
            : null;
        return Entry(
            points.Name,
            Field("throw-time", time),
            Field(points.AreImplied ? "assumed" : "source", Quoted(points.Source))
        );
    }

    private string Signal(PlacedSignal post, bool isLimit)
    {
        var berth = plan[post.Port.Piece];
        var side = post.Port.Side;
        var fits = post.Setback > -Stretch.Tolerance && post.Setback <= Math.Min(FurthestSetback, berth.Length);
        if (!fits)
        {
            survey.Notes.Changed(
                $"Signals that are past their joint, or more than {FurthestSetback}m short of it, stand at it",
                post.Name
            );
        }

        var isSetBack = fits && post.Setback >= Stretch.Tolerance;
        var position = berth.From + (side == Side.Up ? post.Setback : berth.Length - post.Setback);
        var kind = (isLimit, post.IsShunt) switch
        {
            (true, _) => "limit",
            (_, true) => "shunt",
            _ => null,
        };
        var standingTime =
            !isLimit && standingTimes[post].Max() is { Ticks: > 0 } time ? Quantities.Format(time) : null;
        return Entry(
            post.Name,
            Field("on", Quoted(berth.Name)),
            Field("facing", side.Word()),
            Field("towards", berth.Ends.Count(end => end.Side == side) > 1 ? Beyond(post.Port) : null),
            Field("at", isSetBack ? Metres(position) : null),
            Field("kind", kind),
            Field("standing-time", standingTime),
            post.Source is null
                ? Field("assumed", Quoted("A route starts or ends here, and the file has no signal."))
                : Field("source", Quoted(post.Source))
        );
    }

    /// <summary>A crossing has one kilometrage, so lines that do not share it get a crossing each.</summary>
    private IEnumerable<string> Crossings()
    {
        var names = new Names("crossing", survey.Notes);
        foreach (var crossing in survey.Crossings.InOrderOf(each => each.Source))
        {
            survey.Notes.Assumed(
                "Level crossings have Tappet's usual warning times, and start by a train's route and distance",
                crossing.Name
            );
            var roads = crossing.Spots.InOrderOf(spot => spot.Rail).Select(Road).ToList();
            while (roads is [var (_, at), ..])
            {
                var here = roads.FindAll(road => road.Zone.From <= at && at <= road.Zone.From + road.Zone.Length);
                roads.RemoveAll(here.Contains);
                yield return Entry(
                    names.Take(crossing.Name),
                    Field("at", Metres(at)),
                    Field("tracks", Listed(here.Select(road => road.Zone.Name).Distinct())),
                    Field("protection", crossing.Protection),
                    Field("source", Quoted(crossing.Source))
                );
            }
        }
    }

    private (Zone Zone, double At) Road(Spot spot)
    {
        var (stretch, position) = plan.Trackwork.Locate(spot);
        var piece = stretch.PieceAt(position);
        var zone = plan[piece];
        var way = zone.Ways.First(each => each.Pieces.Contains(piece));
        var before = way.Pieces.TakeWhile(each => each != piece).Sum(each => each.Length);
        var within = piece.RunsDown ? position - piece.From : piece.To - position;
        return (zone, zone.From + Math.Clamp(before + within, 0, zone.Length));
    }

    private Zone LastTrack(Row row) => row.Path is [.., var last] ? plan[last.Out.Piece] : row.Tracks[^1];

    private string Route(Row row)
    {
        var overlap = Group(
            Field("tracks", Listed(row.OverlapTracks.Select(zone => zone.Name))),
            Field("points", Listed(row.OverlapPoints.Select(plan.Word)))
        );

        // It is stated only where the route differs from its signal.
        var shunt = (row.Route.IsShunt, row.Entry.IsShunt) switch
        {
            (true, false) => "yes",
            (false, true) => "no",
            _ => null,
        };
        return Entry(
            row.Name,
            Field("from", Quoted(row.Entry.Name)),
            Field("to", Quoted(row.Exit?.Name ?? LastTrack(row).Name)),
            Field("tracks", Listed(row.Tracks.Select(zone => zone.Name))),
            Field("points", Listed(row.Points.Select(plan.Word))),
            Field("flank", Listed(row.Flank.Select(plan.Word))),
            Field("overlap", overlap),
            Field("shunt", shunt),
            Field("conflicts", Listed(row.Conflicts))
        );
    }
}
