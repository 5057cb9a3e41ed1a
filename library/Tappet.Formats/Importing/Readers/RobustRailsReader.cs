using System.Xml.Linq;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Readers;

/// <summary>
/// Reads the XML of the RobustRailS tools: linear and point sections, marker boards, and a route table.
/// </summary>
internal sealed class RobustRailsReader
{
    private const double UsualLength = 100;

    private static readonly string[] Legs = ["stem", "plus", "minus"];
    private static readonly string[] Sides = ["up", "down"];

    private readonly XmlFile xml;
    private readonly XElement network;
    private readonly Survey survey;
    private readonly Dictionary<string, XElement> sections;
    private readonly Dictionary<string, XElement> boards;
    private readonly Dictionary<string, double> lengths = [];

    public RobustRailsReader(XmlFile xml)
    {
        this.xml = xml;
        var networks = xml.Root.Below("network").ToList();
        network =
            networks.Count == 1
                ? networks[0]
                : throw xml.Fault(networks[1], "is a second network", "Import one at a time.");
        if (network.Parent!.Value("version") is { } version && version.Split('.')[0] != "0")
        {
            throw xml.Fault(
                network.Parent!,
                $"has version {Spelling.Quote(version)}, which is not supported",
                "Tappet reads RobustRailS 0.x."
            );
        }

        survey = new("RobustRailS XML", xml.PlaceOf(network))
        {
            Name = network.Parent!.Value("id") ?? network.Value("id"),
        };
        sections = xml.ById(network.Children("trackSection"));
        boards = xml.ById(network.Children("markerboard"));
    }

    public static bool Recognises(XmlFile xml) =>
        xml
            .Root.Below("network")
            .Any(network => network.Parent!.Name.LocalName == "interlocking" || network.Children("trackSection").Any());

    public Survey Read()
    {
        foreach (var (id, section) in sections)
        {
            ReadSection(id, section);
        }

        foreach (var (id, section) in sections)
        {
            ReadJoints(id, section);
        }

        survey.Signals.AddRange(boards.Select(each => ReadBoard(each.Key, each.Value)));
        var tables = xml.Root.Below("routetable").ToList();
        foreach (var table in tables.Where(table => table.Value("network") is not null))
        {
            xml.Follow(table, "network", xml.ById([network]), "network");
        }

        var routes = xml.ById(tables.SelectMany(table => table.Children("route")));
        survey.Routes.AddRange(routes.Select(each => ReadRoute(each.Key, each.Value, routes)));
        foreach (var unknown in network.Elements().Except(sections.Values).Except(boards.Values))
        {
            survey.Notes.Dropped("Other elements of the network", unknown.Title());
        }

        return survey;
    }

    private static bool IsPoint(XElement section) => section.Value("type") == "point";

    /// <summary>
    /// A linear section runs from its up side. The legs of a point section run outwards from its blades.
    /// </summary>
    private static RailEnd EndAt(string id, string side) =>
        Legs.Contains(side) ? new($"{id} {side}", IsFar: true) : new(id, IsFar: side == "down");

    private void ReadSection(string id, XElement section)
    {
        var length = xml.Length(section, "length") ?? 0;
        if (length <= 0)
        {
            survey.Notes.Assumed($"A length of {UsualLength}m, where the file gives none", id);
            length = UsualLength;
        }

        lengths[id] = length;
        survey.Sections.Add(new(id, id, []));
        if (xml.OneOf(section, "type", "linear", "point") == "linear")
        {
            survey.Rails.Add(new(id, length, id));
            return;
        }

        RailEnd Blades(string leg) => new($"{id} {leg}", IsFar: false);
        survey.Rails.AddRange(Legs.Select(leg => new Rail(Blades(leg).Rail, length / 2, id)));
        var plus = new JunctionWay(Blades("stem"), Blades("plus"), [new(id, Lie.Normal)]);
        var minus = new JunctionWay(Blades("stem"), Blades("minus"), [new(id, Lie.Reverse)]);
        survey.Junctions.Add(new(id, xml.PlaceOf(section), [plus, minus]));
        survey.Points.Add(
            new(id, id, $"point machine {section.Value("pointMachine") ?? id}: normal is plus, reverse is minus")
        );
    }

    private void ReadJoints(string id, XElement section)
    {
        foreach (var neighbour in section.Children("neighbor"))
        {
            var other = xml.Follow(neighbour, "ref", sections, "trackSection");
            var otherId = xml.Required(other, "id");
            var own = SidesTo(section, otherId);
            var back = SidesTo(other, id);
            if (own.Count != back.Count || other == section)
            {
                throw xml.Fault(neighbour, $"leads to {Spelling.Quote(otherId)}, which does not lead back");
            }

            // Where two sections meet twice, like legs are paired.
            var side = xml.Required(neighbour, "side");
            var near = EndAt(id, side);
            var far = EndAt(otherId, back[own.IndexOf(side)]);
            if (string.CompareOrdinal(id, otherId) < 0)
            {
                survey.Junctions.Add(new(id, xml.PlaceOf(neighbour), [new(near, far, [])]));
                var railLength = IsPoint(section) ? lengths[id] / 2 : lengths[id];
                survey.Detectors.Add(new($"{id} {side}", new Spot(near.Rail, near.IsFar ? railLength : 0)));
            }
        }

        var joinedSides = section.Children("neighbor").Select(each => each.Value("side"));
        if (IsPoint(section) && Legs.Except(joinedSides).FirstOrDefault() is { } leg)
        {
            throw xml.Fault(section, $"has no {leg} neighbor");
        }
    }

    private List<string> SidesTo(XElement section, string other) =>
        [
            .. section
                .Children("neighbor")
                .Where(each => each.Value("ref") == other)
                .Select(each => xml.OneOf(each, "side", IsPoint(section) ? Legs : Sides))
                .Order(StringComparer.Ordinal),
        ];

    private SurveyedSignal ReadBoard(string id, XElement board)
    {
        var section = xml.Follow(board, "track", sections, "trackSection");
        if (IsPoint(section))
        {
            throw xml.Fault(board, "stands on a point section", "A marker board needs a linear one.");
        }

        var track = xml.Required(board, "track");
        var length = lengths[track];
        var facesFar = xml.OneOf(board, "mounted", Sides) == "down";

        // At the section's other end it would seem to guard that joint.
        var distance = xml.Length(board, "distance") ?? 0;
        if (distance > length - 1)
        {
            survey.Notes.Changed("Marker boards whose distance does not fit their section stand at its end", id);
            distance = 0;
        }

        return new(id, id, $"markerboard {id}", new(track, facesFar ? length - distance : distance), facesFar);
    }

    private SurveyedRoute ReadRoute(string id, XElement route, Dictionary<string, XElement> routes)
    {
        var conditions = route
            .Children("condition")
            .ToLookup(each => xml.OneOf(each, "type", "point", "signal", "trackvacancy", "mutualblocking"));
        List<string> Named(string type, Dictionary<string, XElement> known, string kind) =>
            [.. conditions[type].Select(each => xml.Required(xml.Follow(each, "ref", known, kind), "id"))];
        Waypoint Board(string attribute) =>
            new(WaypointKind.Signal, xml.Required(xml.Follow(route, attribute, boards, "markerboard"), "id"));
        Setting SettingOf(XElement condition) =>
            IsPoint(xml.Follow(condition, "ref", sections, "trackSection"))
                ? new(
                    xml.Required(condition, "ref"),
                    xml.OneOf(condition, "val", "plus", "minus") == "plus" ? Lie.Normal : Lie.Reverse
                )
                : throw xml.Fault(
                    condition,
                    $"refers to {Spelling.Quote(xml.Required(condition, "ref"))}, which is not a point"
                );

        return new(id, id, xml.PlaceOf(route), Board("source"), Board("destination"))
        {
            Sections = Named("trackvacancy", sections, "trackSection"),
            Points = [.. conditions["point"].Select(SettingOf)],
            ProtectingSignals = Named("signal", boards, "markerboard"),
            Conflicts = Named("mutualblocking", routes, "route"),
        };
    }
}
