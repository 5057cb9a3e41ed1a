using System.Xml.Linq;

namespace Tappet.Formats.Importing.Readers;

/// <summary>
/// Reads railML's routes, with the overlaps, relations and conflicts that are listed apart from them.
/// </summary>
internal sealed class RailMlRoutes(RailMlDocument document, RailMlPoints points, Survey survey)
{
    private readonly XmlFile xml = document.Xml;
    private readonly HashSet<string> signals = [.. survey.Signals.Select(signal => signal.Id)];

    public void Read()
    {
        var conflicts = (
            from conflict in document.All("conflictingRoute")
            from other in conflict.Children("conflictsWithRoute")
            select (
                Route: document.FollowTo(xml.Child(conflict, "refersToRoute"), "route"),
                Other: document.IdOf(document.FollowTo(other, "route"))
            )
        ).ToLookup(each => each.Route, each => each.Other);
        var overlaps = document
            .All("overlap")
            .SelectMany(overlap =>
                overlap.Children("activeForApproachRoute").Select(route => (Route: document.Follow(route), overlap))
            )
            .ToLookup(each => each.Route, each => each.overlap);
        foreach (var route in document.All("route"))
        {
            var read = Read(route) with { Conflicts = [.. conflicts[route]] };
            survey.Routes.Add(WithOverlap(read, route, overlaps[route]));
        }
    }

    private SurveyedRoute Read(XElement route)
    {
        var name = RailMlDocument.NameOf(route);
        var relations = route.Children("additionalRelation").Select(each => document.Follow(each)).ToList();
        var types = route
            .Children("handlesRouteType")
            .Select(each => document.Follow(each).Value("genericRouteType"))
            .ToList();
        var (clear, protecting) = ReadConditions(name, relations);
        var entry = WaypointOf(xml.Child(route, "routeEntry"));
        if (entry.Kind == WaypointKind.Detector)
        {
            throw xml.Fault(route, "starts at a detector, which does not say which way it runs");
        }

        return new(document.IdOf(route), name, xml.PlaceOf(route), entry, WaypointOf(xml.Child(route, "routeExit")))
        {
            Sections = SectionsOf(route) is [_, ..] sections ? sections : null,
            OverlapSections = clear,
            Points = points.SettingsIn([route, .. relations]),
            ProtectingSignals = protecting,
            IsShunt = types.Count == 0 ? null : types.TrueForAll(type => type == "shunting"),
        };
    }

    /// <summary>The sections that a route needs clear, and the signals that it keeps at stop.</summary>
    private (List<string> Clear, List<string> Protecting) ReadConditions(string route, List<XElement> relations)
    {
        List<string> clear = [];
        List<string> protecting = [];
        var conditions = relations
            .Elements()
            .Where(each => each.Name.LocalName.StartsWith("required", StringComparison.Ordinal));
        foreach (var condition in conditions)
        {
            var section = condition.Below("refersToSection").FirstOrDefault();
            var signal = condition.Below("refersToSignal").FirstOrDefault();
            if (section is not null && section.Parent!.Value("inState") == "vacant")
            {
                clear.Add(SectionOf(section));
            }
            else if (signal is not null && condition.Below("showsAspect").All(IsStop))
            {
                protecting.Add(document.IdOf(document.InfrastructureOf(signal)));
            }
            else if (!condition.Below("refersToSwitch", "refersToDerailer").Any())
            {
                survey.Notes.Dropped(
                    "Conditions of routes other than switch positions, clear sections and signals at stop",
                    $"{condition.Name.LocalName} of {route}"
                );
            }
        }

        return (clear, protecting);
    }

    private bool IsStop(XElement aspect) => document.Follow(aspect).Value("genericAspect") == "closed";

    private Waypoint? LimitOf(XElement overlap) =>
        overlap
            .Children("isLimitedBy")
            .InOrderOf(each => xml.Required(each, "ref"))
            .Select(each => KnownWaypoint(document.InfrastructureOf(each)))
            .FirstOrDefault(each => each is not null);

    private SurveyedRoute WithOverlap(SurveyedRoute read, XElement route, IEnumerable<XElement> activeForIt)
    {
        var own = xml.Child(route, "routeExit")
            .Children("hasOverlap")
            .Select(each => document.FollowTo(each, "overlap"))
            .InOrderOf(document.IdOf)
            .ToList();
        if ((own.Count > 0 ? own : [.. activeForIt]) is not [var overlap, .. var others])
        {
            return read;
        }

        others.ForEach(other =>
            survey.Notes.Dropped("Overlaps after the first of a route", $"{document.IdOf(other)} of {read.Name}")
        );
        var sections = SectionsOf(overlap);
        var limit = sections.Count > 0 ? null : LimitOf(overlap);
        if (sections.Count == 0 && limit is null)
        {
            survey.Notes.Dropped(
                "The length of overlaps that name neither sections nor a limit",
                document.IdOf(overlap)
            );
        }

        return read with
        {
            OverlapSections = [.. read.OverlapSections, .. sections],
            OverlapLimit = limit,
            OverlapPoints = points.SettingsIn([overlap]),
            StandingTime = overlap.Below("overlapReleaseTimer").Max(timer => xml.Duration(timer, "timerValue")),
        };
    }

    private string SectionOf(XElement reference) => document.IdOf(document.FollowTo(reference, "tvdSection"));

    private List<string> SectionsOf(XElement element) => [.. element.Children("hasTvdSection").Select(SectionOf)];

    private Waypoint WaypointOf(XElement end)
    {
        var target = document.InfrastructureOf(end);
        if (KnownWaypoint(target) is { } waypoint)
        {
            return waypoint;
        }

        var clause =
            target == end
                ? "has no refersTo"
                : $"refers to {target.Title()}, which is not a signal, detector, buffer stop or border";
        throw xml.Fault(end, clause);
    }

    private Waypoint? KnownWaypoint(XElement target) =>
        target.Name.LocalName switch
        {
            "signalIS" when signals.Contains(document.IdOf(target)) => new(WaypointKind.Signal, document.IdOf(target)),
            "trainDetectionElement" => new(WaypointKind.Detector, document.IdOf(target)),
            "bufferStop" or "border" => new(WaypointKind.End, document.IdOf(target)),
            _ => null,
        };
}
