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
            survey.Rails.Add(rails[id] = new(id, track["length"].Number));
        }

        foreach (
            var (id, type) in json.ById("switch_types", "switch type")
                .Concat(json.ById("extended_switch_types", "switch type"))
        )
        {
            types[id] =
            [
                .. type["groups"]
                    .Fields.InOrderOf(group => group.Name)
                    .Select(group =>
                        (group.Name, group.Value.Members.Select(link => (link["src"].Text, link["dst"].Text)).ToArray())
                    ),
            ];
        }

        foreach (var (id, node) in json.ById("switches", "switch"))
        {
            ReadSwitch(id, node);
        }

        // Early versions list plain joints apart from switches.
        survey.Junctions.AddRange(
            json.ById("track_section_links", "link")
                .Select(each => new Junction(
                    each.Key,
                    each.Value.Place,
                    [new(EndOf(each.Value["src"]), EndOf(each.Value["dst"]), [])]
                ))
        );
        var detectors = json.ById("detectors", "detector");
        var buffers = json.ById("buffer_stops", "buffer stop");
        survey.Detectors.AddRange(detectors.Select(each => new Mark(each.Key, SpotOf(each.Value))));
        survey.Buffers.AddRange(buffers.Select(each => new Mark(each.Key, SpotOf(each.Value))));
        survey.Signals.AddRange(
            json.ById("signals", "signal")
                .Select(each => new SurveyedSignal(
                    each.Key,
                    each.Key,
                    $"signal {each.Key}",
                    SpotOf(each.Value),
                    each.Value["direction"].OneOf(Forward, Backward) == Forward
                ))
        );
        survey.Crossings.AddRange(
            json.ById("level_crossings", "level crossing")
                .Select(each => new SurveyedCrossing(
                    each.Key,
                    $"level crossing {each.Key}",
                    "booms",
                    [.. each.Value["parts"].Members.Select(SpotOf)]
                ))
        );
        survey.Routes.AddRange(
            json.ById("routes", "route").Select(each => ReadRoute(each.Key, each.Value, detectors, buffers))
        );
        survey.LineSpeed = json.ById("speed_sections", "speed section")
            .Values.Max(section => section.Optional("speed_limit")?.Number);
        NoteTheRest();
        return survey;
    }

    private static string VersionOf(JsonFile json) =>
        json.Root["version"] is var version && version.Text.Split('.') is ["3", _, ..]
            ? version.Text
            : throw version.Fault(
                $"is {Spelling.Quote(version.Text)}, which is not supported",
                "Tappet reads RailJSON 3.x."
            );

    /// <summary>
    /// Points have two positions, so a switch with more is several sets, each of which halves the choice.
    /// </summary>
    private static List<Lie> Choices(int group, int count) =>
        count < 2 ? []
        : (count + 1) / 2 is var half && group < half ? [Lie.Normal, .. Choices(group, half)]
        : [Lie.Reverse, .. Choices(group - half, count - half)];

    private void ReadSwitch(string id, JsonPart node)
    {
        var groups = node["switch_type"].Follow(types, "switch type");
        var choices = groups.Select((_, index) => Choices(index, groups.Count)).ToList();
        var sets = choices.Select(each => each.Count).DefaultIfEmpty().Max();
        string NameOf(int set) => sets == 1 ? id : $"{id}{(char)('a' + set)}";
        string IdOf(int set) => $"{set} {id}";
        RailEnd EndAt(string port) => EndOf(node["ports"][port]);

        var settings = positions[id] = groups
            .Zip(choices)
            .DistinctBy(each => each.First.Name)
            .ToDictionary(
                each => each.First.Name,
                each => each.Second.Select((lie, set) => new Setting(IdOf(set), lie)).ToArray()
            );
        survey.Junctions.Add(
            new(
                id,
                node.Place,
                [
                    .. groups.SelectMany(group =>
                        group.Links.Select(link => new JunctionWay(
                            EndAt(link.From),
                            EndAt(link.To),
                            settings[group.Name]
                        ))
                    ),
                ]
            )
        );
        var delay = node.Optional("group_change_delay")?.Number ?? 0;
        foreach (var set in Enumerable.Range(0, sets))
        {
            string Meaning(Lie lie) =>
                string.Join(
                    " or ",
                    settings.Where(each => each.Value.Contains(new(IdOf(set), lie))).Select(each => each.Key)
                );
            survey.Points.Add(
                new(
                    IdOf(set),
                    NameOf(set),
                    $"switch {id}: normal is {Meaning(Lie.Normal)}, reverse is {Meaning(Lie.Reverse)}"
                )
                {
                    ThrowTime = delay > 0 ? TimeSpan.FromSeconds(Math.Min(delay, TimeSpan.SecondsPerDay)) : null,
                }
            );
        }

        if (sets > 1)
        {
            survey.Notes.Changed(
                "A switch with more than two positions is several sets of points",
                $"{id} is {string.Join(" and ", Enumerable.Range(0, sets).Select(NameOf))}"
            );
        }
    }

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

        foreach (var detector in route.Optional("release_detectors")?.Members ?? [])
        {
            detector.Follow(detectors, "detector");
        }

        survey.Notes.Dropped("The release detectors of routes: each track is released as the train leaves it");
        return new(id, id, route.Place, WaypointOf(route["entry_point"]), WaypointOf(route["exit_point"]))
        {
            StartsTowardsFar = route["entry_point_direction"].OneOf(Forward, Backward) == Forward,
            Points =
            [
                .. route["switches_directions"]
                    .Fields.SelectMany(each =>
                        each.Value.Follow(each.Value.Follow(positions, "switch", each.Name), "position of that switch")
                    ),
            ],
        };
    }

    private void NoteTheRest()
    {
        survey.Notes.Dropped(
            "The geometry, slopes, curves and gauges of tracks, and the signalling systems and sight distances of signals"
        );
        foreach (
            var (name, list) in json.Root.Fields.Where(each =>
                !Understood.Contains(each.Name)
                && each.Value.Json.ValueKind == JsonValueKind.Array
                && each.Value.Members.Any()
            )
        )
        {
            survey.Notes.Dropped("Other lists", $"{name} ({list.Members.Count()})");
            foreach (
                var place in list
                    .Members.Where(each => each.Json.ValueKind == JsonValueKind.Object)
                    .SelectMany(each => (each.Optional("track_ranges") ?? each.Optional("parts"))?.Members ?? [])
            )
            {
                place.Optional("track")?.Follow(rails, "track section");
            }
        }
    }
}
