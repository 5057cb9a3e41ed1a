using System.Text.Json;
using Tappet.Layout.Text;
using Groups = System.Collections.Generic.List<(string Name, (string From, string To)[] Links)>;

namespace Tappet.Formats.Importing.Readers;

/// <summary>
/// Reads OSRD's RailJSON. Its routes run between detectors and buffer stops, and its switches take one of several
/// groups.
/// </summary>
internal sealed class RailJsonReader(JsonFile json)
{
    private const string Forward = "START_TO_STOP";
    private const string Backward = "STOP_TO_START";

    private static readonly string[] Understood =
    [
        "track_sections",
        "track_section_links",
        "switches",
        "extended_switch_types",
        "switch_types",
        "detectors",
        "buffer_stops",
        "signals",
        "routes",
        "level_crossings",
    ];

    private readonly Survey survey = new($"OSRD RailJSON {VersionOf(json)}", json.Root.Place);
    private readonly Dictionary<string, Rail> rails = [];
    private readonly Dictionary<string, Dictionary<string, Setting[]>> positions = [];
    private readonly Dictionary<string, Groups> types = new()
    {
        ["link"] = [("STATIC", [("A", "B")])],
        ["point_switch"] = [("A_B1", [("A", "B1")]), ("A_B2", [("A", "B2")])],
        ["crossing"] = [("STATIC", [("A1", "B1"), ("A2", "B2")])],
        ["single_slip_switch"] = [("STATIC", [("A1", "B1"), ("A2", "B2")]), ("A1_B2", [("A1", "B2")])],
        ["double_slip_switch"] =
        [
            ("A1_B1", [("A1", "B1")]),
            ("A1_B2", [("A1", "B2")]),
            ("A2_B1", [("A2", "B1")]),
            ("A2_B2", [("A2", "B2")]),
        ],
    };

    public static bool Recognises(JsonFile json) => json.Root.Optional("track_sections") is not null;

    public Survey Read()
    {
        foreach (var (id, track) in json.ById("track_sections", "track section"))
        {
            rails[id] = new(id, track["length"].Number);
            survey.Rails.Add(rails[id]);
        }

        ReadSwitchTypes();
        foreach (var (id, node) in json.ById("switches", "switch"))
        {
            ReadSwitch(id, node);
        }

        // Early versions list plain joints apart from switches.
        foreach (var (id, link) in json.ById("track_section_links", "link"))
        {
            var way = new JunctionWay(EndOf(link["src"]), EndOf(link["dst"]), []);
            survey.Junctions.Add(new(id, link.Place, [way]));
        }

        var detectors = json.ById("detectors", "detector");
        var buffers = json.ById("buffer_stops", "buffer stop");
        survey.Detectors.AddRange(detectors.Select(each => new Mark(each.Key, SpotOf(each.Value))));
        survey.Buffers.AddRange(buffers.Select(each => new Mark(each.Key, SpotOf(each.Value))));
        survey.Signals.AddRange(json.ById("signals", "signal").Select(each => ReadSignal(each.Key, each.Value)));
        var crossings = json.ById("level_crossings", "level crossing");
        survey.Crossings.AddRange(crossings.Select(each => ReadCrossing(each.Key, each.Value)));
        var routes = json.ById("routes", "route");
        survey.Routes.AddRange(routes.Select(each => ReadRoute(each.Key, each.Value, detectors, buffers)));
        survey.LineSpeed = json.ById("speed_sections", "speed section")
            .Values.Max(section => section.Optional("speed_limit")?.Number);
        NoteTheRest();
        return survey;
    }

    private static string VersionOf(JsonFile json)
    {
        var version = json.Root["version"];
        if (version.Text.Split('.') is not ["3", _, ..])
        {
            throw version.Fault(
                $"is {Spelling.Quote(version.Text)}, which is not supported",
                "Tappet reads RailJSON 3.x."
            );
        }

        return version.Text;
    }

    /// <summary>
    /// Points have two positions, so a switch with more is several sets, each of which halves the choice.
    /// </summary>
    private static List<Lie> Choices(int group, int count)
    {
        if (count < 2)
        {
            return [];
        }

        var half = (count + 1) / 2;
        return group < half
            ? [Lie.Normal, .. Choices(group, half)]
            : [Lie.Reverse, .. Choices(group - half, count - half)];
    }

    private static string PointsId(string switchId, int set) => $"{set} {switchId}";

    private void ReadSwitchTypes()
    {
        static (string From, string To)[] LinksOf(JsonPart group) =>
            [.. group.Members.Select(link => (link["src"].Text, link["dst"].Text))];

        var declared = json.ById("switch_types", "switch type");
        var extended = json.ById("extended_switch_types", "switch type");
        foreach (var (id, type) in declared.Concat(extended))
        {
            var groups = type["groups"].Fields.InOrderOf(group => group.Name);
            types[id] = [.. groups.Select(group => (group.Name, LinksOf(group.Value)))];
        }
    }

    private void ReadSwitch(string id, JsonPart node)
    {
        var groups = node["switch_type"].Follow(types, "switch type");
        var choices = groups.Select((_, index) => Choices(index, groups.Count)).ToList();
        Dictionary<string, Setting[]> settings = [];
        foreach (var (group, lies) in groups.Zip(choices))
        {
            settings.TryAdd(group.Name, [.. lies.Select((lie, set) => new Setting(PointsId(id, set), lie))]);
        }

        positions[id] = settings;
        RailEnd EndAt(string port) => EndOf(node["ports"][port]);
        var ways = groups.SelectMany(group =>
            group.Links.Select(link => new JunctionWay(EndAt(link.From), EndAt(link.To), settings[group.Name]))
        );
        survey.Junctions.Add(new(id, node.Place, [.. ways]));
        AddPoints(id, node, sets: choices.Select(each => each.Count).DefaultIfEmpty().Max());
    }

    private void AddPoints(string id, JsonPart node, int sets)
    {
        string NameOf(int set) => sets == 1 ? id : $"{id}{(char)('a' + set)}";
        string Meaning(Setting setting) =>
            string.Join(" or ", positions[id].Where(each => each.Value.Contains(setting)).Select(each => each.Key));

        var delay = node.Optional("group_change_delay")?.Number ?? 0;
        TimeSpan? throwTime = delay > 0 ? TimeSpan.FromSeconds(Math.Min(delay, TimeSpan.SecondsPerDay)) : null;
        for (var set = 0; set < sets; set++)
        {
            var normal = new Setting(PointsId(id, set), Lie.Normal);
            var source = $"switch {id}: normal is {Meaning(normal)}, reverse is {Meaning(normal.Opposite)}";
            survey.Points.Add(new(normal.Points, NameOf(set), source) { ThrowTime = throwTime });
        }

        if (sets > 1)
        {
            survey.Notes.Changed(
                "A switch with more than two positions is several sets of points",
                $"{id} is {string.Join(" and ", Enumerable.Range(0, sets).Select(NameOf))}"
            );
        }
    }

    private SurveyedSignal ReadSignal(string id, JsonPart signal) =>
        new(id, id, $"signal {id}", SpotOf(signal), signal["direction"].OneOf(Forward, Backward) == Forward);

    private SurveyedCrossing ReadCrossing(string id, JsonPart crossing) =>
        new(id, $"level crossing {id}", "booms", [.. crossing["parts"].Members.Select(SpotOf)]);

    private RailEnd EndOf(JsonPart port) =>
        new(port["track"].Follow(rails, "track section").Id, port["endpoint"].OneOf("BEGIN", "END") == "END");

    private Spot SpotOf(JsonPart item)
    {
        var rail = item["track"].Follow(rails, "track section");
        var position = item["position"].Number;
        return position <= rail.Length + 1
            ? new(rail.Id, Math.Min(position, rail.Length))
            : throw item.Fault($"is beyond the end of {Spelling.Quote(rail.Id)}");
    }

    private SurveyedRoute ReadRoute(
        string id,
        JsonPart route,
        Dictionary<string, JsonPart> detectors,
        Dictionary<string, JsonPart> buffers
    )
    {
        Waypoint WaypointOf(JsonPart point) =>
            point["type"].OneOf("Detector", "BufferStop") == "Detector"
                ? new(WaypointKind.Detector, point["id"].Follow(detectors, "detector")["id"].Text)
                : new(WaypointKind.End, point["id"].Follow(buffers, "buffer stop")["id"].Text);
        Setting[] SettingsOf((string Switch, JsonPart Position) direction)
        {
            var known = direction.Position.Follow(positions, "switch", direction.Switch);
            return direction.Position.Follow(known, "position of that switch");
        }

        foreach (var detector in route.Optional("release_detectors")?.Members ?? [])
        {
            detector.Follow(detectors, "detector");
        }

        survey.Notes.Dropped("The release detectors of routes: each track is released as the train leaves it");
        return new(id, id, route.Place, WaypointOf(route["entry_point"]), WaypointOf(route["exit_point"]))
        {
            StartsTowardsFar = route["entry_point_direction"].OneOf(Forward, Backward) == Forward,
            Points = [.. route["switches_directions"].Fields.SelectMany(SettingsOf)],
        };
    }

    private void NoteTheRest()
    {
        survey.Notes.Dropped(
            "The geometry, slopes, curves and gauges of tracks, "
                + "and the signalling systems and sight distances of signals"
        );
        var lists = json.Root.Fields.Where(each => each.Value.Json.ValueKind == JsonValueKind.Array);
        foreach (var (name, list) in lists.Where(each => !Understood.Contains(each.Name) && each.Value.Members.Any()))
        {
            survey.Notes.Dropped("Other lists", $"{name} ({list.Members.Count()})");
            var places = list
                .Members.Where(each => each.Json.ValueKind == JsonValueKind.Object)
                .SelectMany(each => (each.Optional("track_ranges") ?? each.Optional("parts"))?.Members ?? []);
            foreach (var place in places)
            {
                place.Optional("track")?.Follow(rails, "track section");
            }
        }
    }
}
