namespace Tappet.Formats.Importing.Fitting;

/// <summary>A survey fitted to Tappet's tracks, signals and routes, with every name settled.</summary>
internal sealed class SchemePlan
{
    private readonly Dictionary<Piece, Zone> zoneOf;

    private SchemePlan(Survey survey, Trackwork trackwork, TrainDetection detection, List<Zone> zones)
    {
        Trackwork = trackwork;
        Detection = detection;
        Zones = zones;
        zoneOf = zones.SelectMany(zone => zone.Pieces.Select(piece => (piece, zone))).ToDictionary();
        var names = new Names("points", survey.Notes);
        Points = survey
            .Points.InOrderOf(points => points.Id)
            .ToDictionary(points => points.Id, points => points with { Name = names.Take(points.Name) });
        NameZones(survey);
        NoteJoints(survey);
        Measure();
    }

    public Trackwork Trackwork { get; }

    public TrainDetection Detection { get; }

    public List<Zone> Zones { get; }

    public Dictionary<string, SurveyedPoints> Points { get; }

    public IReadOnlyList<Row> Rows { get; private set; } = [];

    /// <summary>The signals that are kept. No route starts at a limit.</summary>
    public IReadOnlyList<(PlacedSignal Post, bool IsLimit)> Signals { get; private set; } = [];

    public Zone this[Piece piece] => zoneOf[piece];

    public static SchemePlan Of(Survey survey)
    {
        var trackwork = new Trackwork(survey);
        var detection = new TrainDetection(survey, trackwork);
        var placement = new SignalPlacement(survey, trackwork, detection);
        detection.AssumeWhereMissing();
        var entries = survey
            .Routes.InOrderOf(route => route.Id)
            .Select(route => (route, placement.EntryOf(route)))
            .ToList();
        var plan = new SchemePlan(survey, trackwork, detection, new Zoning(survey, trackwork).Settle());
        plan.Rows = new RowFitter(survey, plan, placement).Fit(entries);
        plan.Signals = plan.Keep(placement.All, survey.Notes);
        return plan;
    }

    public string Word(Setting setting) => $"{Points[setting.Points].Name} {setting.Lie.Word()}";

    /// <summary>
    /// A signal with no row would be given derived routes, which would be no part of the published table.
    /// </summary>
    private List<(PlacedSignal, bool)> Keep(IEnumerable<PlacedSignal> posts, ImportNotes notes)
    {
        var entries = Rows.Select(row => row.Entry).ToHashSet();
        var exits = Rows.Select(row => row.Exit).ToHashSet();
        var passed = Rows.SelectMany(row => row.Path.SkipLast(1)).Select(way => way.Out).ToHashSet();
        List<(PlacedSignal, bool)> kept = [];
        foreach (var post in posts.InOrderOf(each => each.Name))
        {
            var isLimit = Rows.Count > 0 && !entries.Contains(post);
            if (isLimit && passed.Contains(post.Port) && !exits.Contains(post))
            {
                notes.Dropped(
                    "Signals part way along a published route, which here takes one train at a time "
                        + "(--derive-routes keeps them)",
                    post.Name
                );
                continue;
            }

            if (isLimit)
            {
                notes.Changed(
                    "Signals at which no published route starts are limits, which no train passes",
                    post.Name
                );
            }

            kept.Add((post, isLimit));
        }

        return kept;
    }

    private void NameZones(Survey survey)
    {
        var sections = survey.Sections.ToDictionary(section => section.Id, section => section.Name);
        string Stem(Zone zone)
        {
            var first = zone.Pieces[0];
            if (first.Section is { } id)
            {
                return sections[id];
            }

            var junctions = zone
                .Pieces.SelectMany(piece => piece.Ports)
                .Select(Trackwork.JunctionAt)
                .OfType<Junction>()
                .Select(junction => junction.Name)
                .Distinct()
                .InOrderOf(name => name)
                .ToList();
            return junctions.Count > 0 ? string.Join('+', junctions.Take(3)) : first.Stretch.RailAt(first.Middle).Id;
        }

        var names = new Names("track", survey.Notes);
        var groups = Zones
            .GroupBy(zone => (IsMadeUp: zone.Pieces[0].Section is null, zone.Pieces[0].Section, Stem: Stem(zone)))
            .OrderBy(each => each.Key.IsMadeUp);
        foreach (var alike in groups)
        {
            foreach (var (index, zone) in alike.Index())
            {
                zone.Name = names.Take(
                    alike.Count() == 1 ? alike.Key.Stem : $"{alike.Key.Stem}.{index + 1}",
                    alike.Key.Section
                );
            }

            if (alike.Key.IsMadeUp)
            {
                survey.Notes.Assumed("Tracks that the file does not name are named after their switches or their line");
            }
        }
    }

    private void NoteJoints(Survey survey)
    {
        foreach (var joint in Trackwork.Stretches.SelectMany(stretch => stretch.Joints))
        {
            var between = $"{this[joint.Before].Name} to {this[joint.After].Name}";
            if (joint.Detectors.Count == 0 && survey.Detectors.Count > 0)
            {
                survey.Notes.Assumed(
                    "Train detection at joints that a signal needs, or that keep two tracks from meeting twice",
                    between
                );
            }

            if (joint.Before.RunsDown != joint.After.RunsDown)
            {
                survey.Notes.Changed("Up and down change over, because the line turns back on itself", between);
            }
        }
    }

    /// <summary>
    /// Kilometrage runs on from track to track, and jumps where two ways of different lengths come together.
    /// </summary>
    private void Measure()
    {
        HashSet<Zone> seen = [];
        foreach (var root in Zones.Where(seen.Add))
        {
            List<Zone> connected = [root];
            for (var index = 0; index < connected.Count; index++)
            {
                var zone = connected[index];
                foreach (var end in zone.Ends)
                {
                    if (end.Across is not { } entry)
                    {
                        continue;
                    }

                    var next = this[entry.Piece];
                    if (seen.Add(next))
                    {
                        var joint = zone.From + (end.Side == Side.Down ? zone.Length : 0);
                        next.From = joint - (entry.Side == Side.Down ? next.Length : 0);
                        connected.Add(next);
                    }
                }
            }

            var lowest = connected.Min(zone => zone.From);
            connected.ForEach(zone => zone.From -= lowest);
        }
    }
}
