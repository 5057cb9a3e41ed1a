namespace Tappet.Drills;

/// <summary>
/// Where a train that passes each signal could go, by the topology alone. The route table plays no part.
/// </summary>
internal sealed class Sightlines
{
    private readonly Dictionary<Item, int[]> concerned;

    public Sightlines(Interlocking interlocking)
    {
        Signals = [.. interlocking.Scheme.Signals.Where(signal => signal.Kind != SignalKind.Limit)];
        Paths = [.. Signals.Select(signal => interlocking.Topology.PathsFrom(signal.At).Select(SightlineOf).ToArray())];
        concerned = Enumerable
            .Range(0, Signals.Count)
            .SelectMany(number => ItemsThatMatterTo(number).Select(item => (item, number)))
            .GroupBy(each => each.item, each => each.number)
            .ToDictionary(numbers => numbers.Key, numbers => numbers.ToArray());
    }

    public IReadOnlyList<Signal> Signals { get; }

    /// <summary>By the signal's place in <see cref="Signals"/>.</summary>
    public Sightline[][] Paths { get; }

    /// <summary>The signals for which a change to an item matters.</summary>
    public int[] Concerned(Item item) => concerned.GetValueOrDefault(item, []);

    private static Sightline SightlineOf(IEnumerable<Way> ways) =>
        new([.. ways.Select(way => way.Track)], [.. ways.SelectMany(way => way.Needs)]);

    private IEnumerable<Item> ItemsThatMatterTo(int signal) =>
        Paths[signal].SelectMany(path => path.Equipment).Append(Signals[signal].Id).Distinct();
}

/// <summary>One path from a signal to the next.</summary>
internal sealed record Sightline(Item[] Tracks, PointsSetting[] Points)
{
    /// <summary>Its tracks, and then its points.</summary>
    public IEnumerable<Item> Equipment => Tracks.Concat(Points.Select(need => need.Points));
}
