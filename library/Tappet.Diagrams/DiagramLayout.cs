using Tappet.Layout;

namespace Tappet.Diagrams;

/// <summary>
/// Lays out track diagrams from a railway's topology and kilometrage. It reads nothing else, and always gives the same
/// result.
/// </summary>
internal sealed class DiagramLayout(Railway railway)
{
    private const int MostAttempts = 16;
    private const double Widening = 10;

    private readonly Scheme scheme = railway.Scheme;
    private readonly Topology topology = new(railway.Scheme.Tracks, railway.Scheme.Signals);
    private readonly Dictionary<string, int> leanings = railway
        .Scheme.Tracks.Select(track => track.Line)
        .Distinct()
        .ToDictionary(line => line, line => Leaning(line, railway.Scheme));

    /// <summary>One for each location that has any track, in the order of the data.</summary>
    public IEnumerable<Diagram> DrawAll() => railway.Locations.Select(Draw).OfType<Diagram>();

    /// <summary>Null if the location has no track, as a control centre may not.</summary>
    public Diagram? Draw(Location location)
    {
        if (TracksOf(location.Id) is not [_, ..] tracks)
        {
            return null;
        }

        var graph = new TrackGraph(topology, tracks);
        var strands = Strand.Of(graph);
        var crossings = scheme.Crossings.Where(crossing => crossing.Tracks.Any(graph.MainLegs.ContainsKey)).ToList();
        RowSearch.Assign(strands, Leaning, Hint);
        Stretch(new Plan(graph, strands, crossings));
        for (int attempt = 1; ; attempt++)
        {
            var plan = new Plan(graph, strands, crossings);
            var strokes = StrokeLayout.Strokes(graph, plan);
            var lettering = new LabelLayout(railway, graph, plan, strokes, crossings);
            if (lettering.Cramped.Count == 0 || attempt == MostAttempts)
            {
                return new(location, lettering.Bounds, strokes, lettering.Labels)
                {
                    Signals = lettering.Signals,
                    Roads = lettering.Roads,
                    Ends = lettering.Ends,
                    Berths = graph.MainLegs.ToDictionary(each => each.Key, each => plan.Run(each.Value).At(0.5)),
                };
            }

            foreach (var leg in lettering.Cramped)
            {
                leg.Extra += Widening;
            }
        }
    }

    /// <summary>Screens are wide, so a diagram that would be tall and narrow has its plain tracks lengthened.</summary>
    private static void Stretch(Plan plan)
    {
        var plain = plan.Strands.Select(strand => strand.Legs.FindAll(leg => leg.Track.Ways.Count == 1)).ToList();
        double spare =
            Math.Clamp(2.6 * Sizes.Row * (plan.Strands.Max(strand => strand.Row) + 2), 750, 1400) - plan.Width;
        foreach (var leg in plain.SelectMany(legs => legs))
        {
            leg.Extra = Math.Max(0, spare / (plain.Max(legs => legs.Count) + 1));
        }
    }

    /// <summary>Trains keep to the left, so a line for down trains is drawn above one for up trains.</summary>
    private static int Leaning(string line, Scheme scheme)
    {
        string[] words = line.ToLowerInvariant().Split(' ');
        int named = (words.Contains("down") ? 1 : 0) - (words.Contains("up") ? 1 : 0);
        if (named != 0 || line.Length == 0)
        {
            return named;
        }

        var tracks = scheme.Tracks.Where(track => track.Line == line).Select(track => track.Id).ToHashSet();
        var signals = scheme.Signals.Where(signal =>
            signal.Kind is SignalKind.Main or SignalKind.Automatic && tracks.Contains(signal.Berth)
        );
        return signals.Select(signal => signal.At.Side).Distinct().ToList() switch
        {
            [Side.Down] => 1,
            [Side.Up] => -1,
            _ => 0,
        };
    }

    private int Leaning(Strand strand) =>
        Math.Sign(strand.Legs.Sum(leg => leanings[leg.Track.Line] * leg.Track.Length));

    private int? Hint(Strand strand) =>
        strand
            .Legs.Where(leg => leg.Ways.Count == leg.Track.Ways.Count)
            .Min(leg => railway.Rows.TryGetValue(leg.Track.Id, out int row) ? row : (int?)null);

    /// <summary>Its own tracks, and any of its neighbours' on which its equipment stands.</summary>
    private List<Track> TracksOf(string location)
    {
        var signals = scheme.Signals.Where(signal => signal.Id.Location == location);
        var points = scheme.Points.Where(each => each.Id.Location == location);
        var crossings = scheme.Crossings.Where(crossing => crossing.Id.Location == location);
        HashSet<Item> borrowed =
        [
            .. signals.Select(signal => signal.Berth),
            .. points.SelectMany(each => topology.TracksOf(each.Id)),
            .. crossings.SelectMany(crossing => crossing.Tracks),
        ];
        return [.. scheme.Tracks.Where(track => track.Id.Location == location || borrowed.Contains(track.Id))];
    }
}
