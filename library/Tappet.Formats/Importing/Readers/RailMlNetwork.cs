using System.Xml.Linq;

namespace Tappet.Formats.Importing.Readers;

/// <summary>The track-by-track level of a railML topology, and positions on it.</summary>
internal sealed class RailMlNetwork
{
    private const double UsualLength = 500;

    private readonly RailMlDocument document;
    private readonly XmlFile xml;
    private readonly Dictionary<XElement, Rail> rails = [];

    public RailMlNetwork(RailMlDocument document, Survey survey)
    {
        this.document = document;
        xml = document.Xml;
        IEnumerable<XElement> AtLevels(params string[] names) =>
            xml
                .Root.Below("level")
                .Where(level => names.Contains(level.Value("descriptionLevel")))
                .SelectMany(Resources);
        var coarse = AtLevels("Meso", "Macro").Except(AtLevels("Micro")).ToHashSet();
        var furthest = xml
            .Root.Below("spotLocation")
            .ToLookup(spot => spot.Value("netElementRef"), spot => xml.Length(spot, "pos") ?? 0);
        var micro = document
            .All("netElement")
            .Where(each => !coarse.Contains(each) && !each.Below("elementPart").Any());
        foreach (var element in micro)
        {
            var id = document.IdOf(element);
            var length = xml.Length(element, "length")
                ?? Scales(element).Select(scale => (double?)Math.Abs(scale.End - scale.Start)).FirstOrDefault();
            if (length is null)
            {
                survey.Notes.Assumed(
                    $"A length of {UsualLength}m, or enough for what stands on it, where the file gives none",
                    id
                );
            }

            rails[element] = new(id, length ?? furthest[id].Append(UsualLength).Max());
            survey.Rails.Add(rails[element]);
        }
    }

    /// <summary>The two rail ends of a relation, or null if it is of a coarser level.</summary>
    public JunctionWay? PassageOf(XElement relation)
    {
        RailEnd? EndOf(string side) =>
            rails.TryGetValue(document.FollowTo(xml.Child(relation, $"element{side}"), "netElement"), out var rail)
                ? new RailEnd(rail.Id, xml.OneOf(relation, $"positionOn{side}", "0", "1") == "1")
                : null;
        return (EndOf("A"), EndOf("B")) is ({ } one, { } other) ? new(one, other, []) : null;
    }

    public XElement LocationOf(XElement item) =>
        Locations(item).FirstOrDefault()
        ?? throw xml.Fault(item, "has no spotLocation on a netElement of the micro level");

    public Mark MarkOf(XElement item) => new(document.IdOf(item), SpotOf(LocationOf(item)));

    public List<Spot> SpotsOf(XElement item) => [.. Locations(item).Select(SpotOf)];

    /// <summary>The rail ends that are nearest to where it stands.</summary>
    public IEnumerable<RailEnd> EndsNear(XElement item) =>
        Locations(item)
            .Select(location => new RailEnd(RailOf(location).Id, PositionOf(location) > RailOf(location).Length / 2));

    private IEnumerable<XElement> Resources(XElement level) =>
        level.Children("networkResource").Select(each => document.Follow(each));

    private IEnumerable<XElement> Locations(XElement item) =>
        item.Children("spotLocation")
            .Where(each => rails.ContainsKey(document.FollowTo(each, "netElement", "netElementRef")))
            .InOrderOf(each => $"{each.Value("netElementRef")} {each.Value("id")}");

    private Rail RailOf(XElement location) => rails[document.Follow(location, "netElementRef")];

    private Spot SpotOf(XElement location)
    {
        var rail = RailOf(location);
        var position = PositionOf(location)
            ?? throw xml.Fault(location, "has no pos, intrinsicCoord or linearCoordinate that places it");
        return position >= -1 && position <= rail.Length + 1
            ? new(rail.Id, Math.Clamp(position, 0, rail.Length))
            : throw xml.Fault(location, $"is beyond the end of netElement \"{rail.Id}\"");
    }

    private double? PositionOf(XElement location)
    {
        var measured =
            from coordinate in location.Children("linearCoordinate")
            from scale in Scales(document.Follow(location, "netElementRef"))
            where scale.System == coordinate.Value("positioningSystemRef")
            orderby scale.System
            select (xml.Number(coordinate, "measure") - scale.Start) / (scale.End - scale.Start);
        return xml.Number(location, "pos")
            ?? (xml.Number(location, "intrinsicCoord") ?? measured.FirstOrDefault()) * RailOf(location).Length;
    }

    /// <summary>The measures at the two ends of an element, in each positioning system that gives both.</summary>
    private IEnumerable<(string? System, double Start, double End)> Scales(XElement element) =>
        from point in element.Below("intrinsicCoordinate")
        from coordinate in point.Children("linearCoordinate")
        let reading = (At: xml.Number(point, "intrinsicCoord"), Measure: xml.Number(coordinate, "measure"))
        group reading by coordinate.Value("positioningSystemRef") into system
        let start = system.FirstOrDefault(each => each.At == 0).Measure
        let end = system.FirstOrDefault(each => each.At == 1).Measure
        where start is not null && end is not null && start != end
        orderby system.Key
        select (system.Key, start.GetValueOrDefault(), end.GetValueOrDefault());
}
