namespace Tappet.Signalling;

/// <summary>
/// How the tracks join and where the signals stand. It knows nothing of routes, so trains that follow it do not either.
/// </summary>
internal sealed class Topology(IReadOnlyList<Track> tracks, IReadOnlyList<Signal> signals)
{
    private readonly Dictionary<Item, Track> trackById = tracks.ToDictionary(track => track.Id);
    private readonly Dictionary<End, Signal> signalByEnd = signals.ToDictionary(signal => signal.At);
    private readonly Dictionary<(Item, Item?), End> joints = tracks
        .SelectMany(track => track.Ends)
        .Where(end => end.Neighbour is not null)
        .ToDictionary(end => (end.Track, end.Neighbour));

    private readonly ILookup<Item, Item> tracksByPoints = tracks
        .SelectMany(track => track.Points.Select(points => (points, track.Id)))
        .ToLookup(each => each.points, each => each.Id);

    public Track this[Item track] => trackById[track];

    /// <summary>The end of one track that leads to another, if they meet.</summary>
    public End? Joint(Item from, Item to) => joints.GetValueOrDefault((from, to));

    /// <summary>The end by which a train that leaves at this end enters the next track.</summary>
    public End? Beyond(End end) => end.Neighbour is { } next ? Joint(next, end.Track) : null;

    /// <summary>The signal that faces a train leaving by this end.</summary>
    public Signal? SignalAt(End end) => signalByEnd.GetValueOrDefault(end);

    /// <summary>The end at which an indicator stands.</summary>
    public End EndOf(Indicator indicator) => this[indicator.Berth].Ends.Single(end => end.Side == indicator.Facing);

    /// <summary>The tracks that these points lie in: two for a crossover.</summary>
    public IEnumerable<Item> TracksOf(Item points) => tracksByPoints[points];

    /// <summary>The ends by which a train comes into some tracks from outside them.</summary>
    public IEnumerable<End> WaysInto(IReadOnlyList<Item> stretch) =>
        stretch
            .SelectMany(track => this[track].Ends)
            .Where(end => end.Neighbour is { } outside && !stretch.Contains(outside));

    /// <summary>Every path from this end to the next signal that faces the same way, buffer stop or boundary.</summary>
    public IEnumerable<IReadOnlyList<Way>> PathsFrom(End end)
    {
        Stack<Way[]> open = new();
        open.Push([]);
        while (open.TryPop(out var path))
        {
            var last = path.Length == 0 ? end : path[^1].Out;
            if ((path.Length > 0 && SignalAt(last) is not null) || Beyond(last) is not { } entry)
            {
                if (path.Length > 0)
                {
                    yield return path;
                }

                continue;
            }

            foreach (var way in this[entry.Track].WaysFrom(entry).Reverse())
            {
                if (path.All(earlier => earlier.Track != way.Track && !PointsSetting.Clash(earlier.Needs, way.Needs)))
                {
                    open.Push([.. path, way]);
                }
            }
        }
    }
}
