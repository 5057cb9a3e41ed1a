namespace Tappet.Diagrams;

/// <summary>
/// Where each vertex and road comes across the page, once the rows are known. It is not to scale, but keeps to the
/// order of kilometrage where it can.
/// </summary>
internal sealed class Plan
{
    /// <summary>A diagram may grow to this width for the sake of lining things up.</summary>
    private const double Screen = 1280;
    private const double Clearance = 18;

    private readonly TrackGraph graph;
    private readonly Spacing spacing;
    private readonly Dictionary<Leg, Strand> strandOf;
    private readonly Dictionary<Item, int> roads;
    private readonly HashSet<Leg> underRoads;

    public Plan(TrackGraph graph, List<Strand> strands, IReadOnlyList<Crossing> crossings)
    {
        this.graph = graph;
        Strands = strands;
        spacing = new Spacing(graph.Vertices.Count + crossings.Count);
        strandOf = strands.SelectMany(strand => strand.Legs.Select(leg => (leg, strand))).ToDictionary();
        roads = crossings.Index().ToDictionary(each => each.Item.Id, each => graph.Vertices.Count + each.Index);
        underRoads = [.. crossings.SelectMany(LegsUnder)];
        var level = graph.Legs.Where(leg => !strandOf[leg].IsCrossover).OrderBy(leg => leg.From.Order).ToList();
        var crossovers = strands
            .FindAll(strand => strand.IsCrossover)
            .ConvertAll(strand => (strand.First, strand.Last, Width: Sizes.Slant * strand.Slants.Single().Rows));
        level.ForEach(leg => spacing.Keep(leg.From.Order, leg.To.Order, LeastWidth(leg)));
        crossovers.ForEach(each => spacing.Keep(each.First.Order, each.Last.Order, each.Width));
        var rows = Enumerable.Range(0, strands.Max(strand => strand.Row) + 1).Select(KeepApart).ToList();
        crossovers.ForEach(each => spacing.Keep(each.Last.Order, each.First.Order, -each.Width));
        LineUp(crossings);
        level.FindAll(leg => leg.From.IsTurnout || leg.To.IsTurnout).ForEach(Tighten);
        spacing.Limit = Math.Max(Screen, spacing.Width);
        FollowKilometrage();
        spacing.Limit = spacing.Width;
        level.OrderBy(leg => leg.Track.Length).ToList().ForEach(Tighten);
        rows.ForEach(RunOutToEdges);
    }

    public IReadOnlyList<Strand> Strands { get; }

    public double Width => spacing.Width;

    public static double WidthOf(Signal? signal) =>
        signal is null ? 0 : Sizes.SignalWidth + Sizes.WidthOf(signal.Id.Name) + 6;

    public Point this[Vertex vertex] =>
        vertex.Strand is { IsCrossover: true } crossover
            ? new Segment(this[crossover.First], this[crossover.Last]).At(0.5 / crossover.Slants.Single().Rows)
            : new(spacing[vertex.Order], vertex.Strand!.Row * Sizes.Row);

    public IEnumerable<Leg> LegsUnder(Crossing crossing) =>
        crossing.Tracks.Select(graph.MainLegs.GetValueOrDefault).OfType<Leg>();

    public Point RoadAt(Crossing crossing, Leg leg)
    {
        var run = Run(leg);
        return new(Math.Min(Math.Max(spacing[roads[crossing.Id]], run.From.X), run.To.X), run.From.Y);
    }

    /// <summary>The level part of a leg that has one.</summary>
    public Segment Run(Leg leg)
    {
        double y = strandOf[leg].Row * Sizes.Row;
        return new(new(this[leg.From].X + Lead(leg), y), new(this[leg.To].X - Trail(leg), y));
    }

    public IReadOnlyList<Point> Course(Leg leg) =>
        strandOf[leg].IsCrossover
            ? [this[leg.From], this[leg.To]]
            : [.. new[] { this[leg.From], Run(leg).From, Run(leg).To, this[leg.To] }.Distinct()];

    private double Lead(Leg leg) => Sizes.Slant * Math.Abs(leg.From.Strand!.Row - strandOf[leg].Row);

    private double Trail(Leg leg) => Sizes.Slant * Math.Abs(leg.To.Strand!.Row - strandOf[leg].Row);

    private double LeastWidth(Leg leg)
    {
        var above = WidthOf(leg.RightSignal);
        var below = WidthOf(leg.LeftSignal);
        bool isPlain = leg.Track.Ways.Count == 1;
        double name = isPlain ? Sizes.WidthOf(leg.Track.Id.Name) + 16 : 0;
        double labels = underRoads.Contains(leg)
            ? above + below + name + (2 * Sizes.RoadWidth)
            : Math.Max(Math.Max(above, below), Math.Min(above, below) + name);
        double clearance = labels > 0 && !isPlain ? Clearance : 0;
        return Lead(leg) + Trail(leg) + Math.Max(UnlabelledWidth(leg), labels + clearance) + leg.Extra;
    }

    private static double UnlabelledWidth(Leg leg) =>
        leg switch
        {
            { Track.Ways.Count: 1 } => 24 + (12 * Math.Log2(1 + (leg.Track.Length / 100))),
            { Diverges: true } or { Converges: true } => 8,
            _ when leg.Ways.Count < leg.Track.Ways.Count => 24,
            _ => 14,
        };

    private void Tighten(Leg leg) => spacing.Keep(leg.To.Order, leg.From.Order, -LeastWidth(leg));

    private void Keep(Spot left, Spot right, double gap) =>
        spacing.Keep(left.Vertex.Order, right.Vertex.Order, left.Offset + gap - right.Offset);

    private Spot StartOf(Leg leg) => new(leg.From, Lead(leg));

    private Spot EndOf(Leg leg) => new(leg.To, -Trail(leg));

    /// <summary>
    /// Keeps in order all that is on a row or passes through it, and gives them. A diagonal that must cross a line does
    /// so away from its joints.
    /// </summary>
    private List<(Spot Start, Spot End)> KeepApart(int row)
    {
        var here = Strands.Where(strand => !strand.IsCrossover && strand.Row == row).ToList();
        var occupants = here.ConvertAll(strand =>
            (Order: (double)strand.First.Order, Start: StartOf(strand.Legs[0]), End: EndOf(strand.Legs[^1]))
        );
        foreach (var slant in Strands.SelectMany(strand => strand.Slants).Where(slant => slant.Passes(row)))
        {
            var passing = new Spot(slant.Turnout, slant.OffsetAt(row));
            var crossed = here.Find(strand => strand.Spans(slant.Order))?.Legs.Find(leg => leg.To.Order > slant.Order);
            if (crossed is not null)
            {
                Keep(StartOf(crossed), passing, Clearance + WidthOf(crossed.LeftSignal));
                Keep(passing, EndOf(crossed), Clearance + WidthOf(crossed.RightSignal));
            }
            else
            {
                occupants.Add((slant.Order, passing, passing));
            }
        }

        var inOrder = occupants.OrderBy(each => each.Order).Select(each => (each.Start, each.End)).ToList();
        foreach (var (left, right) in inOrder.Zip(inOrder.Skip(1)))
        {
            Keep(left.End, right.Start, 1.5 * Clearance);
        }

        return inOrder;
    }

    private void LineUp(IReadOnlyList<Crossing> crossings)
    {
        foreach (var crossing in crossings)
        {
            int road = roads[crossing.Id];
            foreach (var leg in LegsUnder(crossing))
            {
                spacing.Keep(leg.From.Order, road, Lead(leg) + WidthOf(leg.LeftSignal) + Sizes.RoadWidth);
                spacing.Keep(road, leg.To.Order, Trail(leg) + WidthOf(leg.RightSignal) + Sizes.RoadWidth);
            }
        }

        // Two roads may cross one track.
        var inOrder = crossings.OrderBy(crossing => crossing.Kilometrage).ToList();
        foreach (var (left, right) in inOrder.Zip(inOrder.Skip(1)))
        {
            spacing.Keep(
                roads[left.Id],
                roads[right.Id],
                left.Tracks.Intersect(right.Tracks).Any() ? 3 * Sizes.RoadWidth : 0
            );
        }
    }

    private void FollowKilometrage()
    {
        const int Lookback = 4;
        var joints = graph.Vertices.FindAll(vertex => vertex.End is not null && !vertex.Strand!.IsCrossover);
        foreach (var (index, joint) in joints.Index())
        {
            var recent = joints[Math.Max(0, index - Lookback)..index];
            foreach (var earlier in recent.Where(each => each.Strand != joint.Strand && each.Along <= joint.Along))
            {
                spacing.Keep(earlier.Order, joint.Order, 0);
                if (joint.Along - earlier.Along < 1)
                {
                    spacing.Keep(joint.Order, earlier.Order, 0);
                }
            }
        }
    }

    /// <summary>A line that goes on beyond the diagram is drawn to its edge, if nothing is in the way.</summary>
    private void RunOutToEdges(List<(Spot Start, Spot End)> row)
    {
        foreach (var (vertex, edge) in new[] { (row[0].Start.Vertex, 0), (row[^1].End.Vertex, spacing.Width) })
        {
            if (vertex is { IsTerminus: true, IsBuffer: false })
            {
                spacing[vertex.Order] = edge;
            }
        }
    }

    /// <summary>A place that moves with a vertex.</summary>
    private readonly record struct Spot(Vertex Vertex, double Offset);
}
