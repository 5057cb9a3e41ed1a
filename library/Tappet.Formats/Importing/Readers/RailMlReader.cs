using System.Text.RegularExpressions;
using System.Xml.Linq;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Readers;

/// <summary>
/// Reads railML 3. The two versions nest their lists differently, so elements are found by name at any depth.
/// </summary>
internal sealed partial class RailMlReader(XmlFile xml)
{
    /// <summary>Further from a signal than this, a detector is taken to have another purpose.</summary>
    private const double SignalReach = 200;

    private static readonly string[] Lists = ["functionalInfrastructure", "assetsForIL", "assetsForInterlocking"];
    private static readonly string[] References = ["ref", "netElementRef", "netRelationRef"];
    private static readonly string[] NoStopSignals = ["distant", "repeater"];
    private static readonly string[] Understood =
    [
        "bufferStop",
        "border",
        "crossing",
        "derailerIS",
        "derailerIL",
        "levelCrossingIS",
        "signalIS",
        "signalIL",
        "switchIS",
        "switchIL",
        "trainDetectionElement",
        "tvdSection",
        "route",
        "conflictingRoute",
        "routeRelation",
        "overlap",
        "destinationPoint",
    ];

    private readonly Survey survey = new($"railML {VersionOf(xml)}", xml.PlaceOf(xml.Root))
    {
        SignalReach = SignalReach,
        MayImplyTrailingPoints = true,
    };

    public static bool Recognises(XmlFile xml) =>
        xml.Root.Name.LocalName.Equals("railML", StringComparison.OrdinalIgnoreCase);

    public Survey Read()
    {
        var document = new RailMlDocument(xml);
        CheckReferences(document);
        var network = new RailMlNetwork(document, survey);
        var points = new RailMlPoints(document, network, survey);
        survey.Name = xml
            .Root.Children("metadata")
            .SelectMany(each => each.Children("title"))
            .Select(title => title.Value.Trim())
            .Where(title => title.Length > 0)
            .Min(StringComparer.Ordinal);
        survey.LineSpeed = document.All("speedSection").Max(section => xml.Length(section, "maxSpeed")) / 3.6;
        survey.Buffers.AddRange(document.All("bufferStop").Select(network.MarkOf));
        survey.Borders.AddRange(
            document.All("border").Where(border => network.SpotsOf(border).Count > 0).Select(network.MarkOf)
        );
        survey.Diamonds.AddRange(document.All("crossing").Select(network.SpotsOf).Where(spots => spots.Count > 1));
        foreach (var crossing in document.All("levelCrossingIS"))
        {
            var source = document.SourceOf(crossing);
            var spots = network.SpotsOf(crossing) is [_, ..] found ? found : [network.MarkOf(crossing).At];
            survey.Crossings.Add(new(RailMlDocument.NameOf(crossing), source, ProtectionOf(crossing), spots));
        }

        ReadDetection(document, network);
        ReadSignals(document, network);
        new RailMlRoutes(document, points, survey).Read();
        NoteTheRest();
        return survey;
    }

    private static string VersionOf(XmlFile xml)
    {
        var version = xml.Root.Value("version") ?? Numbered().Match(xml.Root.Name.NamespaceName).Value;
        return version is "3.1" or "3.2"
            ? version
            : throw xml.Fault(
                xml.Root,
                $"has version {Spelling.Quote(version)}, which is not supported",
                "Tappet reads railML 3.1 and 3.2."
            );
    }

    [GeneratedRegex(@"\d+\.\d+$")]
    private static partial Regex Numbered();

    private static string ProtectionOf(XElement crossing)
    {
        var protection = crossing.Children("protection").FirstOrDefault();
        bool Has(string attribute) => protection?.Value(attribute) is not (null or "none");
        if (protection is null)
        {
            return crossing.Value("activation") is null or "none" ? "passive" : "booms";
        }

        if (Has("barriers"))
        {
            return "booms";
        }

        return Has("lights") || Has("acoustic") ? "lights" : "passive";
    }

    private static bool IsUuid(string id) =>
        Guid.TryParse(id.Replace("urn:uuid:", "", StringComparison.Ordinal), out _);

    /// <summary>Whether a child of a signal says what it is for, as isSpeedSignal does.</summary>
    private static bool StatesPurpose(XElement child) =>
        child.Name.LocalName is ['i', 's', .., 'S', 'i', 'g', 'n', 'a', 'l'] or "isMilepost" or "isStopPost";

    /// <summary>A UUID may be of something in another file, which matters only if it has to be followed.</summary>
    private void CheckReferences(RailMlDocument document)
    {
        foreach (var element in xml.Root.Children("infrastructure", "interlocking").Descendants())
        {
            foreach (var attribute in References.Where(name => element.Value(name) is { } id && !IsUuid(id)))
            {
                document.Follow(element, attribute);
            }
        }
    }

    private void ReadDetection(RailMlDocument document, RailMlNetwork network)
    {
        foreach (var section in document.All("tvdSection"))
        {
            var ends = section
                .Children("hasDemarcatingTraindetector", "hasDemarcatingBufferstop")
                .Select(limit => xml.Required(limit, "ref"));
            survey.Sections.Add(new(document.IdOf(section), RailMlDocument.NameOf(section), [.. ends]));
        }

        var limits = survey.Sections.SelectMany(section => section.Limits).ToHashSet();
        foreach (var detector in document.All("trainDetectionElement"))
        {
            var divides =
                limits.Count > 0
                    ? limits.Contains(document.IdOf(detector))
                    : detector.Value("type") is null or "axleCounter" or "insulatedRailJoint";
            if (divides && (limits.Count > 0 || network.SpotsOf(detector).Count > 0))
            {
                survey.Detectors.Add(network.MarkOf(detector));
            }
            else
            {
                survey.Notes.Dropped(
                    "Train detection elements that are not the limit of a section",
                    document.IdOf(detector)
                );
            }
        }
    }

    private void ReadSignals(RailMlDocument document, RailMlNetwork network)
    {
        var interlocked = document.All("signalIL").ToLookup(document.InfrastructureOf);
        var routeEnds = document
            .All("route")
            .SelectMany(route => route.Children("routeEntry", "routeExit"))
            .Select(document.InfrastructureOf)
            .ToHashSet();
        foreach (var signal in document.All("signalIS"))
        {
            var name = RailMlDocument.NameOf(signal);
            var functions = interlocked[signal].Select(each => each.Value("function")).ToList();
            var governsTrains =
                functions.Count > 0
                    ? !functions.TrueForAll(NoStopSignals.Contains)
                    : signal.Children("isTrainMovementSignal").Any() || !signal.Elements().Any(StatesPurpose);
            if (!governsTrains && !routeEnds.Contains(signal))
            {
                survey.Notes.Dropped("Distant signals, repeaters and signs", name);
                continue;
            }

            var location = network.LocationOf(signal);
            if (location.Value("applicationDirection") is null or "both" && !routeEnds.Contains(signal))
            {
                survey.Notes.Dropped("Signals that do not face one way", name);
                continue;
            }

            var facesFar = xml.OneOf(location, "applicationDirection", "normal", "reverse") == "normal";
            survey.Signals.Add(
                new(document.IdOf(signal), name, document.SourceOf(signal), network.MarkOf(signal).At, facesFar)
                {
                    IsShunt = functions.Count > 0 && functions.TrueForAll(function => function == "shunting"),
                    IsDoubtful = functions.Count == 0 && interlocked.Count > 0,
                }
            );
        }
    }

    private void NoteTheRest()
    {
        var members = xml.Root.Below(Lists).Elements().Elements();
        var parts = xml
            .Root.Children("infrastructure", "interlocking")
            .Elements()
            .Concat(xml.Root.Children("rollingstock", "timetable", "visualizations"))
            .Where(part =>
                part.HasElements
                && part.Name.LocalName is not ("topology" or "assetsForInterlockings")
                && !Lists.Contains(part.Name.LocalName)
            );
        var names = members
            .Where(each => each.Value("id") is not null)
            .Concat(parts)
            .Select(each => each.Name.LocalName);
        foreach (var (name, count) in names.Where(name => !Understood.Contains(name)).CountBy(name => name))
        {
            survey.Notes.Dropped("Other elements", $"{name} ({count})");
        }

        survey.Notes.Dropped(
            "Speeds and delays of signals, sections and routes, automatic route setting, "
                + "and the key locks, coupling and preferred positions of switches"
        );
    }
}
