using Tappet.Layout;

namespace Tappet.Diagrams;

/// <summary>
/// Places signals, roads and names on a plan, each where it touches nothing else. What matters most goes first.
/// </summary>
internal sealed class LabelLayout
{
    private const double Step = 5;

    private static readonly bool[] AboveThenBelow = [true, false];

    private readonly Plan plan;
    private readonly List<Segment> lines;
    private readonly List<Box> taken = [];

    public LabelLayout(
        Railway railway,
        TrackGraph graph,
        Plan plan,
        IReadOnlyList<Stroke> strokes,
        IReadOnlyList<Crossing> crossings
    )
    {
        this.plan = plan;
        lines = [.. strokes.SelectMany(stroke => stroke.Segments)];
        var termini = graph.Vertices.FindAll(vertex => vertex.IsTerminus);
        Ends = termini.ConvertAll(vertex => new EndMark(plan[vertex], vertex.Right.Count == 0, vertex.IsBuffer));
        taken.AddRange(Ends.Select(end => new Box(end.At.X, end.At.Y, 0, 0).Grown(6, 7)));
        Roads = [.. crossings.SelectMany(RoadsOf)];
        taken.AddRange(Roads.Select(road => road.Box));
        foreach (var leg in graph.Legs)
        {
            PlaceSignal(leg, leg.LeftSignal, facesRight: false);
            PlaceSignal(leg, leg.RightSignal, facesRight: true);
        }

        PlaceIndicators(railway, graph);
        graph.Vertices.FindAll(vertex => vertex.Points is not null).ForEach(PlacePoints);
        PlacePlainTrackNames(graph);
        crossings.ToList().ForEach(PlaceRoadName);
        PlaceNeighbours(railway, graph, termini);
        PlacePointsTrackNames(graph);
        plan.Strands.Where(strand => !strand.IsCrossover).ToList().ForEach(PlaceLineName);
    }

    public List<Label> Labels { get; } = [];

    public List<SignalMark> Signals { get; } = [];

    public List<RoadMark> Roads { get; }

    public List<EndMark> Ends { get; }

    /// <summary>The legs that are too short for something that must be shown.</summary>
    public HashSet<Leg> Cramped { get; } = [];

    public Box Bounds =>
        Box.Around([.. taken, .. lines.Select(line => line.Bounds.Grown(0, Sizes.Row / 2))]).Grown(8, 4);

    private static Box RoadAround(Point centre) =>
        new Box(centre.X, centre.Y, 0, 0).Grown(Sizes.RoadWidth / 2, Sizes.Row / 2);

    private static double Band(double y, bool above) => above ? y - Sizes.Verge - Sizes.TextHeight : y + Sizes.Verge;

    private static Box Centred(string text, double x, double top) =>
        new(x - (Sizes.WidthOf(text) / 2), top, Sizes.WidthOf(text), Sizes.TextHeight);

    /// <summary>Nothing first, and then further and further each way.</summary>
    private static IEnumerable<double> Shifts(double most) =>
        Enumerable
            .Range(0, Math.Max(0, 1 + (2 * (int)Math.Floor(most / Step))))
            .Select(step => (step + 1) / 2 * (step % 2 == 0 ? Step : -Step));

    private static IEnumerable<Box> Beside(Segment run, string text) =>
        from above in AboveThenBelow
        from shift in Shifts((run.Length - Sizes.WidthOf(text)) / 2)
        select Centred(text, run.At(0.5).X + shift, Band(run.From.Y, above));

    private bool IsFree(Box box) => IsFree(box, 4);

    private bool IsFree(Box box, double margin) =>
        !taken.Exists(box.Grown(margin, 0).Overlaps) && !lines.Exists(line => line.Enters(box.Grown(4, 4)));

    private IEnumerable<RoadMark> RoadsOf(Crossing crossing) =>
        plan.LegsUnder(crossing).Select(leg => new RoadMark(crossing.Id, RoadAround(plan.RoadAt(crossing, leg))));

    /// <summary>Each looks like a signal that works by itself, and stands behind any signal at the same end.</summary>
    private void PlaceIndicators(Railway railway, TrackGraph graph)
    {
        foreach (var (id, berth, facing, _) in railway.Scheme.Indicators)
        {
            if (!graph.MainLegs.TryGetValue(berth, out var leg))
            {
                continue;
            }

            var facesRight = facing == Side.Down;
            var at = leg.Track.Ends.First(end => end.Side == facing);
            var shape = new Signal(id, SignalKind.Automatic, at, leg.Track.Kilometrage(facing));
            PlaceSignal(leg, shape, facesRight, behind: Plan.WidthOf(facesRight ? leg.RightSignal : leg.LeftSignal));
        }
    }

    private void PlacePlainTrackNames(TrackGraph graph)
    {
        foreach (var leg in graph.MainLegs.Values.Where(leg => leg.Track.Ways.Count == 1))
        {
            var track = leg.Track.Id;
            bool fits = Place(track.Name, track, Beside(plan.Run(leg), track.Name));
            if (!fits)
            {
                Cramped.Add(leg);
            }
        }
    }

    /// <summary>
    /// A track with points in it is short, and known by its points, so it is named only if there is room.
    /// </summary>
    private void PlacePointsTrackNames(TrackGraph graph)
    {
        var level = graph.Legs.Where(leg =>
            leg.Track.Ways.Count > 1 && leg.From.Strand == leg.To.Strand && !leg.From.Strand!.IsCrossover
        );
        foreach (var legs in level.GroupBy(leg => leg.Track.Id))
        {
            var track = legs.Key;
            var strand = graph.MainLegs[track].From.Strand;
            var runs = legs.Where(leg => leg.From.Strand == strand)
                .Select(plan.Run)
                .OrderBy(run => run.From.X)
                .ToList();
            if (runs.Count > 0)
            {
                Place(track.Name, track, Beside(new(runs[0].From, runs[^1].To), track.Name));
            }
        }
    }

    private bool Place(string text, Item? item, IEnumerable<Box> places, string? leads = null)
    {
        // A name of several words needs more space round it, or it would run on into its neighbour.
        double margin = item is null || item.Kind == Kinds.Crossing ? 14 : 6;
        foreach (var box in places.Where(place => IsFree(place, margin)).Take(1))
        {
            taken.Add(box);
            Labels.Add(new(text, box, item) { Leads = leads });
            return true;
        }

        return false;
    }

    /// <summary>A signal stands on its driver's left, with its name behind it.</summary>
    private void PlaceSignal(Leg leg, Signal? signal, bool facesRight, double behind = 0)
    {
        if (signal is null)
        {
            return;
        }

        var run = plan.Run(leg);
        var name = Sizes.WidthOf(signal.Id.Name);
        double width = Sizes.SignalWidth + name;
        var places = Enumerable
            .Range(0, 5)
            .Select(back => 2 + behind + (back * Step))
            .Select(back => new Box(
                facesRight ? run.To.X - back - width : run.From.X + back,
                Band(run.From.Y, above: facesRight),
                width,
                Sizes.TextHeight
            ))
            .ToList();
        var whole = places.FirstOrDefault(IsFree, places[0]);
        bool fits = IsFree(whole) && (behind == 0 || behind + width < run.To.X - run.From.X);
        if (!fits)
        {
            Cramped.Add(leg);
        }

        taken.Add(whole);
        var symbolBox = whole with { Left = whole.Left + (facesRight ? name : 0), Width = Sizes.SignalWidth };
        var nameBox = whole with { Left = whole.Left + (facesRight ? 0 : Sizes.SignalWidth), Width = name };
        Signals.Add(new(signal, symbolBox, facesRight));
        Labels.Add(new(signal.Id.Name, nameBox, signal.Id));
    }

    private void PlacePoints(Vertex turnout)
    {
        var at = plan[turnout];
        var name = turnout.Points!.Name;
        var branch = turnout
            .Left.Concat(turnout.Right)
            .First(leg => leg.From == turnout ? leg.Diverges : leg.Converges);
        bool branchesDown = (branch.From == turnout ? plan.Course(branch)[1] : plan.Course(branch)[^2]).Y > at.Y;
        var places =
            from above in new[] { branchesDown, !branchesDown }
            from shift in Shifts((Sizes.WidthOf(name) / 2) + 10)
            select Centred(name, at.X + shift, Band(at.Y, above));
        if (!Place(name, turnout.Points, places))
        {
            Cramped.UnionWith(turnout.Left.Concat(turnout.Right).Where(leg => leg != branch));
        }
    }

    private void PlaceRoadName(Crossing crossing)
    {
        const int Tiers = 40;
        var road = Box.Around(Roads.FindAll(mark => mark.Crossing == crossing.Id).ConvertAll(mark => mark.Box));
        var places =
            from tier in Enumerable.Range(0, Tiers)
            let away = 2 + (tier * Sizes.TextHeight / 2)
            from shift in Shifts((Sizes.WidthOf(crossing.Id.Name) - Sizes.RoadWidth) / 2)
            from top in new[] { road.Top - away - Sizes.TextHeight, road.Bottom + away }
            select Centred(crossing.Id.Name, road.Centre.X + shift, top);
        Place(crossing.Id.Name, crossing.Id, places);
    }

    /// <summary>
    /// Says where lines lead: once for each neighbouring location, and at every joint that had to be parted.
    /// </summary>
    private void PlaceNeighbours(Railway railway, TrackGraph graph, List<Vertex> termini)
    {
        var ways =
            from vertex in termini
            let beyond = vertex.End!.Neighbour
            where beyond is not null
            let isParted = graph.MainLegs.ContainsKey(beyond)
            let name = isParted ? beyond.Name : railway.Locations.First(location => location.Id == beyond.Location).Name
            orderby plan[vertex].Y
            group plan[vertex] by (
                Name: name,
                IsRight: vertex.Right.Count == 0,
                Leads: isParted ? null : beyond.Location
            );
        foreach (var way in ways)
        {
            string text = way.Key.IsRight ? $"{way.Key.Name} >" : $"< {way.Key.Name}";
            double half = (way.Key.IsRight ? 1 : -1) * Sizes.WidthOf(text) / 2;
            var besideLine =
                from tier in Enumerable.Range(0, 2).Reverse()
                from end in way
                from above in AboveThenBelow
                let top = Band(end.Y, above) + ((above ? -tier : tier) * (Sizes.TextHeight + 3))
                let box = Centred(text, end.X - half, top)
                where tier == 0 || !lines.Exists(line => line.Enters(box.Grown(0, Sizes.TextHeight)))
                select box;
            var beyondEnd = way.Select(end =>
                Centred(text, end.X + half + (Math.Sign(half) * 22), end.Y - (Sizes.TextHeight / 2))
            );
            Place(text, null, besideLine.Concat(beyondEnd), way.Key.Leads);
        }
    }

    private void PlaceLineName(Strand strand)
    {
        foreach (var line in strand.Legs.Where(leg => leg.Track.Ways.Count == 1).GroupBy(leg => leg.Track.Line))
        {
            bool namesATrack = line.Any(leg => leg.Track.Id.Name.Equals(line.Key, StringComparison.OrdinalIgnoreCase));
            if (line.Key.Length > 0 && !namesATrack)
            {
                var places = line.SelectMany(leg => Beside(plan.Run(leg), line.Key));
                Place(line.Key, null, places.OrderBy(box => strand.Row == 0 ? box.Top : -box.Top));
            }
        }
    }
}
