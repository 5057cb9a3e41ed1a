namespace Tappet.Proof;

/// <summary>
/// Where the model's trains come from. A proof about track that no train can reach would say nothing.
/// </summary>
internal static class Entrances
{
    /// <summary>
    /// The signals with a boundary or a buffer stop behind them, and then any that trains from those could never come
    /// to.
    /// </summary>
    public static IReadOnlyList<Signal> Of(Interlocking interlocking)
    {
        var topology = interlocking.Topology;
        var signals = interlocking.Scheme.Signals.Where(signal => signal.Kind != SignalKind.Limit).ToList();
        bool IsAtAnEnd(Signal signal) =>
            topology[signal.Berth].WaysFrom(signal.At).Any(way => way.Out.Neighbour is null);

        List<Signal> entrances = [];
        HashSet<Item> reached = [];
        foreach (var entrance in signals.OrderByDescending(IsAtAnEnd))
        {
            bool isNew = reached.Add(entrance.Berth);
            if (!isNew && !IsAtAnEnd(entrance))
            {
                continue;
            }
            entrances.Add(entrance);
            Stack<Item> open = new(isNew ? [entrance.Berth] : []);
            while (open.TryPop(out var berth))
            {
                var onward = topology[berth]
                    .Ends.Where(end => topology.SignalAt(end) is { Kind: not SignalKind.Limit })
                    .SelectMany(topology.PathsFrom);
                foreach (var track in onward.Select(path => path[^1].Track).Where(reached.Add))
                {
                    open.Push(track);
                }
            }
        }

        return entrances;
    }
}
