using Tappet.Layout.Hocon;
using Tappet.Layout.Readers;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>
/// Turns a HOCON tree into a railway. Items refer to each other in any order, so there are two passes:
/// each reader's constructor declares its names, and then each reads its data.
/// </summary>
internal static class RailwayReader
{
    private static readonly string[] TopKeys = ["railway", "define", "locations", "assumptions", "invariants"];

    private static readonly string[] LocationKeys = ConfigObject.WithProvenance(
        "name",
        "box",
        "frames",
        "keys",
        "tracks",
        "points",
        "signals",
        "indicators",
        "routes",
        "sections",
        "crossings",
        "detectors",
        "counters",
        "periods",
        "areas",
        "envelopes",
        "features"
    );

    public static Railway Read(HoconObject root, RailwaySource source, Faults faults, SyntaxDamage damage)
    {
        var draft = new Draft(faults, damage);
        if (damage.IsNestingGuessed)
        {
            draft.Names.ExcuseKeys(root);
        }

        var top = new ConfigObject(draft, "", "the file", root.Place, root, TopKeys);
        top.MarkAsRemark("define");
        var heading = Heading.Read(top, defaultName: Path.GetFileNameWithoutExtension(source.Files[0].Name));
        var assumptions = new AssumptionReader(top);
        var locations = OpenLocations(top);
        var scheme = ReadScheme(top, locations, heading);
        var titles = locations.ToDictionary(
            location => location.Location,
            location => location.Remark("name") ?? location.Location
        );
        faults.ThrowIfAny();

        // A journal knows a route by its name, which another order could give to another route.
        if (scheme.Routes.Any(Destinations.IsNamedByPoints))
        {
            draft.Readings.Sets.ExceptWith(draft.Readings.PointsSettings);
        }

        // People are shown locations in the order of the file, which is usually their order along the line.
        var locationFields = ((HoconObject)top.Field("locations")!.Value).Fields;
        var inFileOrder = locationFields.Select(field => field.Key.Trim()).ToList();
        var listings = draft.Listings.Select(draft.Completed).ToLookup(listing => listing.Item.Location);
        var confirmations = Confirmations.Wordings.Where(_ => scheme.Areas.Count > 0);
        return new Railway(heading.Name, scheme, CanonicalForm.Of(root, draft.Remarks))
        {
            Source = source,
            Meaning = new(root, draft.Remarks, draft.Readings),
            Locations = [.. inFileOrder.Select(id => new Location(id, titles[id]))],
            Listings = [.. inFileOrder.Prepend("").SelectMany(id => listings[id])],
            Assumptions = assumptions.Wordings.Concat(confirmations).DistinctBy(each => each.Key).ToDictionary(),
            LineSpeed = heading.LineSpeed,
            Rows = draft.Rows,
            Derivable = draft.Derivable,
        };
    }

    /// <summary>Every kind of equipment is registered here, with its table in <see cref="LocationKeys"/>.</summary>
    private static Scheme ReadScheme(ConfigObject top, List<ConfigObject> locations, Heading heading)
    {
        var frameReader = new FrameReader(locations);
        var keyReader = new KeyReader(locations);
        var trackReader = new TrackReader(locations);
        var pointsReader = new PointsReader(locations);
        var signalReader = new SignalReader(locations);
        var indicatorReader = new IndicatorReader(locations);
        var crossingReader = new CrossingReader(locations);
        var sectionReader = new LineSectionReader(locations);
        var detectorReader = new DetectorReader(locations);
        var counterReader = new CounterReader(locations);
        var periodReader = new PeriodReader(locations);
        var areaReader = new AreaReader(locations);
        var envelopeReader = new EnvelopeReader(locations);

        var plan = trackReader.Read();
        var points = pointsReader.Read(plan);
        var signals = signalReader.Read(plan);
        var crossings = crossingReader.Read(plan, heading.LineSpeed);
        sectionReader.ReadTracks(plan);
        var routeReader = new RouteReader(top.Draft, plan, signals, points, crossings, sectionReader);
        var written = new WrittenRouteReader(locations).Read();
        var routes = routeReader.Read(written).ToLookup(route => route.Signal);

        // Conditions may name routes, so they are read from here on.
        var emergencies = crossingReader.ReadEmergencyHolds();
        var worked = signals.ConvertAll(entry =>
            WorkingReader.Read(entry, [.. routes[entry.Id]], emergencies[entry.Id])
        );
        var keys = keyReader.Read();
        var scheme = new Scheme
        {
            Tracks = plan.Tracks,
            Points = points,
            Signals = [.. worked.Select(each => each.Signal).OfType<Signal>()],
            Routes = [.. worked.SelectMany(each => each.Routes)],
            Keys = keys,
            Crossings = [.. crossings.Select(site => crossingReader.WithConditions(site.Crossing))],
            Sections = sectionReader.Read(),
            Detectors = detectorReader.Read(),
            Indicators = indicatorReader.Read(plan, emergencies),
            Counters = counterReader.Read(),
            Periods = periodReader.Read(),
            Areas = areaReader.Read(plan),
            Envelopes = envelopeReader.Read(plan),

            // A lever is listed with what it works, so frames come after all that a lever can work.
            Frames = frameReader.Read(keys, keyReader),
            StoppingTime = heading.StoppingTime,
        };
        FeatureReader.List(locations);
        return scheme with { Invariants = InvariantReader.Read(top, scheme) };
    }

    private static List<ConfigObject> OpenLocations(ConfigObject top)
    {
        if (top.Field("locations")?.Value is null or HoconObject { Fields: [], IsPartial: false })
        {
            top.Lacks("the railway has no locations", "Add one, as in locations.yard { tracks { ... } }.");
        }

        List<ConfigObject> locations = [];
        foreach (var field in top.Declarations("locations"))
        {
            var id = field.Key.Trim();
            top.Draft.Names.DeclareLocation(id, field.Place);
            locations.Add(new ConfigObject(top.Draft, id, $"location {id}", field.Place, field.Value, LocationKeys));
        }

        return locations;
    }
}
