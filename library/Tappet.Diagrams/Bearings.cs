namespace Tappet.Diagrams;

/// <summary>
/// Which way round each track is drawn, and how far along it comes. A joint that cannot be drawn from left to right,
/// as where a loop turns trains round or closes a circle, is parted and labelled instead.
/// </summary>
internal sealed class Bearings
{
    private readonly Topology topology;
    private readonly HashSet<Item> drawn;
    private readonly Dictionary<Item, (bool IsTurned, double Offset)> placed = [];
    private readonly HashSet<End> parted = [];

    public Bearings(Topology topology, IReadOnlyList<Track> tracks)
    {
        this.topology = topology;
        drawn = [.. tracks.Select(track => track.Id)];
        var inOrder = tracks.OrderBy(track => track.From).ToList();
        foreach (var first in inOrder)
        {
            if (placed.TryAdd(first.Id, (false, 0)))
            {
                Spread(first);
            }
        }

        HashSet<Item> seen = [];
        foreach (var first in inOrder)
        {
            if (seen.Add(first.Id))
            {
                PartCircles(first, seen);
            }
        }
    }

    public bool IsRight(End end) => (end.Side == Side.Down) != placed[end.Track].IsTurned;

    /// <summary>In metres. It is the kilometrage, unless that changes or turns at a joint.</summary>
    public double Along(End end) =>
        placed[end.Track].Offset + ((placed[end.Track].IsTurned ? -1 : 1) * topology[end.Track].Kilometrage(end.Side));

    /// <summary>The end that this one is drawn touching.</summary>
    public End? Joined(End end) =>
        !parted.Contains(end) && topology.Beyond(end) is { } beyond && drawn.Contains(beyond.Track) ? beyond : null;

    private void Spread(Track first)
    {
        Queue<Track> open = new([first]);
        while (open.TryDequeue(out var track))
        {
            foreach (var end in track.Ends)
            {
                if (Joined(end) is not { } beyond)
                {
                    continue;
                }

                bool isTurned = (beyond.Side == Side.Down) == IsRight(end);
                if (placed.TryAdd(beyond.Track, (isTurned, 0)))
                {
                    placed[beyond.Track] = (isTurned, Along(end) - Along(beyond));
                    open.Enqueue(topology[beyond.Track]);
                }
                else if (IsRight(beyond) == IsRight(end))
                {
                    parted.UnionWith([end, beyond]);
                }
            }
        }
    }

    private void PartCircles(Track first, HashSet<Item> seen)
    {
        HashSet<Item> behind = [first.Id];
        Stack<(Item Track, Queue<End> Onward)> path = new([(first.Id, new Queue<End>(first.Ends.Where(IsRight)))]);
        while (path.TryPeek(out var top))
        {
            if (!top.Onward.TryDequeue(out var end))
            {
                behind.Remove(path.Pop().Track);
            }
            else if (Joined(end) is { } again && behind.Contains(again.Track))
            {
                parted.UnionWith([end, again]);
            }
            else if (Joined(end) is { } beyond && seen.Add(beyond.Track))
            {
                behind.Add(beyond.Track);
                path.Push((beyond.Track, new(topology[beyond.Track].Ends.Where(IsRight))));
            }
        }
    }
}
