namespace Tappet.Diagrams;

/// <summary>Tracks opened out into their turnouts and the legs between them, all running from left to right.</summary>
internal sealed class TrackGraph
{
    private readonly Topology topology;
    private readonly Bearings bearings;
    private readonly Dictionary<End, Vertex> ends = [];

    public TrackGraph(Topology topology, IReadOnlyList<Track> tracks)
    {
        this.topology = topology;
        bearings = new Bearings(topology, tracks);
        foreach (var track in tracks)
        {
            OpenOut(track, [.. track.Ways.Select(way => bearings.IsRight(way.Out) ? way : way.Reversed)]);
        }

        Sort();
        foreach (var turnout in Vertices.Where(vertex => vertex.IsTurnout))
        {
            bool rightwards = turnout.Right.Count > 1;
            turnout.Straight = (rightwards ? turnout.Right : turnout.Left).MaxBy(leg => Straightness(leg, rightwards));
        }

        MainLegs = Legs.GroupBy(leg => leg.Track.Id)
            .ToDictionary(legs => legs.Key, legs => legs.MaxBy(leg => leg.Ways.Count)!);
    }

    public List<Leg> Legs { get; } = [];

    /// <summary>From left to right.</summary>
    public List<Vertex> Vertices { get; } = [];

    /// <summary>The leg of each track that most trains run over, which carries its name.</summary>
    public IReadOnlyDictionary<Item, Leg> MainLegs { get; }

    private static Branch[] Branches(List<Way> ways, Func<Way, End> side, Func<End, Vertex> vertex) =>
        [.. ways.GroupBy(side).Select(group => new Branch(vertex(group.Key), [.. group]))];

    private Vertex At(End end)
    {
        if (!ends.TryGetValue(end, out var vertex))
        {
            var shared = bearings.Joined(end) is { } beyond ? ends.GetValueOrDefault(beyond) : null;
            vertex = shared ?? new Vertex(bearings.Along(end)) { End = end };
            ends[end] = vertex;
        }

        return vertex;
    }

    private void OpenOut(Track track, List<Way> ways)
    {
        var lefts = Branches(ways, way => way.In, At);
        var rights = Branches(ways, way => way.Out, At);
        double Along(double fraction) => double.Lerp(bearings.Along(ways[0].In), bearings.Along(ways[0].Out), fraction);

        // Usually every way in leads to every way out, over one common leg.
        bool hasParallelWays = ways.DistinctBy(way => (way.In, way.Out)).Count() < ways.Count;
        if (ways.Count == lefts.Length * rights.Length && !hasParallelWays)
        {
            var left = Fan(track, lefts, Along(0.45), Along(0), rightwards: false);
            var right = Fan(track, rights, Along(0.55), Along(1), rightwards: true);
            Connect(left, right, track, ways);
            return;
        }

        var middles = ways.ToDictionary(way => way, way => new Branch(new Vertex(Along(0.5)), [way]));
        Branch[] MiddlesOf(Branch branch) => [.. branch.Ways.Select(way => middles[way])];
        foreach (var left in lefts)
        {
            var turnout = Fan(track, MiddlesOf(left), Along(0.1), Along(0.5), rightwards: true);
            Connect(left.Vertex, turnout, track, left.Ways);
        }

        foreach (var right in rights)
        {
            var turnout = Fan(track, MiddlesOf(right), Along(0.9), Along(0.5), rightwards: false);
            Connect(turnout, right.Vertex, track, right.Ways);
        }
    }

    /// <summary>Adds the turnouts that lead to some branches, and gives the first of them.</summary>
    private Vertex Fan(Track track, Branch[] branches, double along, double limit, bool rightwards)
    {
        if (branches is [var only])
        {
            return only.Vertex;
        }

        bool DividesBranches(Item points) =>
            branches.All(branch => branch.LieOf(points) is not null)
            && branches.DistinctBy(branch => branch.LieOf(points)).Count() > 1;
        var points = branches[0].Needs.Select(need => need.Points).FirstOrDefault(DividesBranches);
        var turnout = new Vertex(along) { Points = points };
        var sides = branches.GroupBy(branch =>
            points is null ? branch == branches[0] : branch.LieOf(points) == Lie.Normal
        );
        foreach (var side in sides)
        {
            var next = Fan(track, [.. side], double.Lerp(along, limit, 0.3), limit, rightwards);

            // A trap is only a stub, and should not take up a row for the length of its track.
            if (next.IsBuffer)
            {
                next.Along = double.Lerp(along, limit, 0.01);
            }

            var (left, right) = rightwards ? (turnout, next) : (next, turnout);
            Connect(left, right, track, [.. side.SelectMany(branch => branch.Ways)]);
        }

        return turnout;
    }

    private void Connect(Vertex from, Vertex to, Track track, IReadOnlyList<Way> ways)
    {
        var leg = new Leg(from, to, track, ways)
        {
            LeftSignal = from.End is null ? null : topology.SignalAt(ways[0].In),
            RightSignal = to.End is null ? null : topology.SignalAt(ways[0].Out),
        };
        Legs.Add(leg);
        from.Right.Add(leg);
        to.Left.Add(leg);
    }

    private void Sort()
    {
        var waiting = Legs.SelectMany(leg => new[] { leg.From, leg.To })
            .Distinct()
            .ToDictionary(vertex => vertex, vertex => vertex.Left.Count);
        PriorityQueue<Vertex, double> ready = new(
            waiting.Keys.Where(vertex => vertex.Left.Count == 0).Select(vertex => (vertex, vertex.Along))
        );
        while (ready.TryDequeue(out var vertex, out _))
        {
            vertex.Order = Vertices.Count;
            Vertices.Add(vertex);
            foreach (var leg in vertex.Right)
            {
                waiting[leg.To]--;
                if (waiting[leg.To] == 0)
                {
                    ready.Enqueue(leg.To, leg.To.Along);
                }
            }
        }
    }

    /// <summary>
    /// The normal leg goes straight on, unless the other keeps to the line, or this one is a trap or half of a
    /// crossover.
    /// </summary>
    private int Straightness(Leg leg, bool rightwards)
    {
        var (turnout, far) = rightwards ? (leg.From, leg.To) : (leg.To, leg.From);
        bool keepsLine =
            leg.Track.Line.Length > 0
            && leg.Ways.Any(way =>
                (rightwards ? way.Out : way.In).Neighbour is { } next && topology[next].Line == leg.Track.Line
            );
        bool crossesOver =
            (rightwards ? far.Right : far.Left) is [var onward]
            && far.End is not null
            && onward.SettingOf(rightwards ? onward.To : onward.From)?.Lie == Lie.Reverse;
        return (leg.SettingOf(turnout)?.Lie == Lie.Normal ? 1 : 0)
            + (keepsLine ? 2 : 0)
            - (crossesOver ? 2 : 0)
            - (far.IsBuffer ? 4 : 0);
    }

    private sealed record Branch(Vertex Vertex, IReadOnlyList<Way> Ways)
    {
        public IReadOnlyList<PointsSetting> Needs { get; } = Leg.CommonTo(Ways);

        public Lie? LieOf(Item points) => Needs.FirstOrDefault(need => need.Points == points)?.Lie;
    }
}
