namespace Tappet.Layout.Routing;

/// <param name="StrikeIn">How far from the road, in metres, an approaching train starts the warning.</param>
internal sealed record CrossingSite(Crossing Crossing, double StrikeIn)
{
    /// <summary>The signals for whose routes it is started by hand.</summary>
    public IReadOnlyList<Item> ByHandFrom { get; init; } = [];
}

/// <summary>
/// Finds the crossings on a route, and the tracks from which a train is close enough to each to start its warning.
/// </summary>
internal sealed class StrikeIns(Topology topology, IEnumerable<CrossingSite> sites)
{
    private readonly ILookup<Item, CrossingSite> sitesOn = sites
        .SelectMany(site => site.Crossing.Tracks.Select(track => (track, site)))
        .ToLookup(each => each.track, each => each.site);

    public List<RouteCrossing> Along(Signal signal, IReadOnlyList<Item> tracks)
    {
        var met = tracks
            .SelectMany((track, index) => sitesOn[track].Select(site => (Site: site, Index: index)))
            .DistinctBy(each => each.Site.Crossing.Id);
        List<RouteCrossing> crossings = [];
        foreach (var (site, index) in met)
        {
            var approach = Approach(signal, tracks, index, site);
            crossings.Add(new RouteCrossing(site.Crossing.Id, approach, site.ByHandFrom.Contains(signal.Id)));
        }

        return crossings;
    }

    /// <summary>The tracks in rear that have any part within the strike-in distance, nearest first.</summary>
    private List<Item> Approach(Signal signal, IReadOnlyList<Item> tracks, int index, CrossingSite site)
    {
        // A written route may list tracks that do not meet. The road is then taken to be at the near end, which warns
        // earliest.
        var entry = topology.Joint(tracks[index], index == 0 ? signal.Berth : tracks[index - 1]);
        var distance = entry is null
            ? 0
            : Math.Abs(site.Crossing.Kilometrage - topology[entry.Track].Kilometrage(entry.Side));
        List<Item> near = [];
        for (var i = index - 1; i >= 0 && distance < site.StrikeIn; i--)
        {
            near.Add(tracks[i]);
            distance += topology[tracks[i]].Length;
        }

        return [.. near.Union(InRearOf(signal, site.StrikeIn - distance).Except(tracks))];
    }

    /// <summary>The route does not say how a train comes up to its signal, so every way counts.</summary>
    private IEnumerable<Item> InRearOf(Signal signal, double reach)
    {
        PriorityQueue<End, (double Distance, int Order)> open = new([(signal.At, (0, 0))]);
        HashSet<End> seen = [signal.At];
        while (open.TryDequeue(out var end, out var at) && at.Distance < reach)
        {
            yield return end.Track;
            var track = topology[end.Track];
            var inRear = track.WaysFrom(end).Select(way => topology.Beyond(way.Out)).OfType<End>();
            foreach (var further in inRear)
            {
                if (seen.Add(further))
                {
                    open.Enqueue(further, (at.Distance + track.Length, seen.Count));
                }
            }
        }
    }
}
