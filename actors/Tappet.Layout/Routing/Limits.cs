namespace Tappet.Layout.Routing;

/// <summary>
/// Finds the tracks between two limits. A signal is a place between two tracks, points are left outside, and a track is
/// taken in.
/// </summary>
internal sealed class Limits(Scheme scheme)
{
    private readonly Topology topology = new(scheme.Tracks, scheme.Signals);

    /// <summary>
    /// The tracks of the straightest line from one limit to the other, in order. It is empty if there is none, or
    /// nothing lies between them.
    /// </summary>
    /// <param name="via">A track that the line must run over.</param>
    public IReadOnlyList<Item> Between(Item one, Item other, Item? via)
    {
        if (one == other && one.Kind != Kinds.Track)
        {
            return [];
        }

        // The search goes from end to end. Each entry is the end by which a track is about to be left.
        PriorityQueue<(End Leaving, Item[] Tracks), (int Turns, int Length)> open = new();
        Item[] first = one.Kind == Kinds.Track ? [one] : [];
        foreach (var leaving in EndsOf(one))
        {
            open.Enqueue((leaving, first), (TurnsAt(one, leaving), 0));
        }

        var far = EndsOf(other).ToHashSet();
        HashSet<(End, bool)> seen = [];
        while (open.TryDequeue(out var step, out var cost))
        {
            var (leaving, tracks) = step;
            var entry = topology.Beyond(leaving);
            bool isViaPassed = via is null || tracks.Contains(via);
            bool hasArrived =
                other.Kind == Kinds.Track ? tracks.LastOrDefault() == other : entry is not null && far.Contains(entry);
            if (hasArrived)
            {
                if (isViaPassed)
                {
                    return tracks;
                }
            }
            else if (entry is not null && !tracks.Contains(entry.Track) && seen.Add((leaving, isViaPassed)))
            {
                foreach (var way in topology[entry.Track].WaysFrom(entry))
                {
                    int last = topology.Beyond(way.Out) is { } next && far.Contains(next) ? TurnsAt(other, next) : 0;
                    open.Enqueue((way.Out, [.. tracks, way.Track]), (cost.Turns + Turns(way) + last, tracks.Length));
                }
            }
        }

        return [];
    }

    private static int Turns(Way way) => way.Needs.Count(need => need.Lie == Lie.Reverse);

    /// <summary>
    /// Points that are a limit stay outside, but their reverse leg is still a turn. Otherwise a loop would be as
    /// straight as the main beside it.
    /// </summary>
    private int TurnsAt(Item limit, End end) =>
        limit.Kind == Kinds.Signal ? 0 : topology[end.Track].WaysFrom(end).Select(Turns).DefaultIfEmpty().Min();

    private IEnumerable<End> EndsOf(Item limit) =>
        limit.Kind switch
        {
            Kinds.Track => topology[limit].Ends,
            Kinds.Points => topology.TracksOf(limit).SelectMany(track => topology[track].Ends),
            _ => scheme
                .Signals.Where(signal => signal.Id == limit)
                .SelectMany(signal => new[] { signal.At, topology.Beyond(signal.At) })
                .OfType<End>(),
        };
}
