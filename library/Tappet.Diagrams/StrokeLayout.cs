namespace Tappet.Diagrams;

/// <summary>
/// Turns legs into strokes: with a nick at each joint, a blade at each turnout, and a gap wherever one passes over
/// another.
/// </summary>
internal static class StrokeLayout
{
    public const double Bridge = 11;

    private const double Nick = 1.6;

    /// <summary>Pieces that only just meet show a seam when they are drawn.</summary>
    private const double Lap = 0.4;

    public static List<Stroke> Strokes(TrackGraph graph, Plan plan)
    {
        var courses = graph.Legs.ConvertAll(leg => (Leg: leg, Segments: SegmentsOf(plan.Course(leg))));
        List<Stroke> strokes = [];
        foreach (var (leg, segments) in courses)
        {
            double length = segments.Sum(segment => segment.Length);
            var first = leg.SettingOf(leg.From);
            var last = leg.SettingOf(leg.To);
            var start = IsJoint(leg.From) ? Nick : 0;
            var end = length - (IsJoint(leg.To) ? Nick : 0);

            var bridges = Bridges(leg, segments, courses);
            double[] breaks =
            [
                start,
                end,
                first is null ? start : Sizes.Blade,
                last is null ? end : length - Sizes.Blade,
                .. bridges.SelectMany(at => new[] { at - Bridge, at + Bridge }),
            ];
            var stops = breaks.Select(at => Math.Clamp(at, start, end)).Distinct().Order().ToList();
            foreach (var (from, to) in stops.Zip(stops.Skip(1)))
            {
                double middle = (from + to) / 2;
                if (!bridges.Exists(at => Math.Abs(at - middle) < Bridge))
                {
                    var blade = (middle < Sizes.Blade ? first : null) ?? (middle > length - Sizes.Blade ? last : null);
                    strokes.Add(new(leg.Track.Id, Between(segments, from - Lap, to + Lap), leg.Needs, blade));
                }
            }
        }

        return strokes;
    }

    /// <summary>
    /// How far along a leg each of its gaps is. Of two that cross, the diagonal gives way, or else the later.
    /// </summary>
    private static List<double> Bridges(
        Leg leg,
        List<Segment> segments,
        List<(Leg Leg, List<Segment> Segments)> courses
    ) =>
        [
            .. from other in courses
            where other.Leg.Track != leg.Track && !Touch(leg, other.Leg)
            from place in segments.Index()
            where !place.Item.IsLevel
            from theirs in other.Segments
            let fraction = theirs.IsLevel || Rank(other.Leg) < Rank(leg) ? place.Item.Crossing(theirs) : null
            where fraction is not null
            select segments[..place.Index].Sum(segment => segment.Length) + (fraction.Value * place.Item.Length),
        ];

    private static List<Segment> SegmentsOf(IReadOnlyList<Point> course) =>
        [.. course.Zip(course.Skip(1), (from, to) => new Segment(from, to))];

    /// <summary>The two halves of a crossover rank together.</summary>
    private static int Rank(Leg leg) =>
        (leg.From.Strand is { IsCrossover: true } crossover ? crossover.First : leg.From).Order;

    private static bool IsJoint(Vertex vertex) => vertex is { End: not null, IsTerminus: false };

    private static bool Touch(Leg one, Leg other) => one.From == other.To || one.To == other.From;

    private static List<Point> Between(List<Segment> segments, double from, double to)
    {
        List<Point> points = [];
        foreach (var segment in segments)
        {
            if (to > 0 && from < segment.Length)
            {
                if (points.Count == 0)
                {
                    points.Add(segment.At(Math.Max(0, from / segment.Length)));
                }

                points.Add(segment.At(Math.Min(1, to / segment.Length)));
            }

            from -= segment.Length;
            to -= segment.Length;
        }

        return points;
    }
}
