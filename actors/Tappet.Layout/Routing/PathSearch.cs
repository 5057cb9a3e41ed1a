namespace Tappet.Layout.Routing;

/// <summary>Puts bounds on <see cref="Topology.PathsFrom"/>, whose work doubles with each unsignalled loop.</summary>
internal static class PathSearch
{
    public const int MaxPaths = 256;
    public const int MaxTracks = 200;

    /// <summary>Every path from this end, or null if they are too many or too long.</summary>
    public static List<IReadOnlyList<Way>>? From(Topology topology, End start)
    {
        // Paths that lead nowhere are counted first, since the topology would try them all without giving any.
        var tried = 0;
        List<Way> path = [];
        return IsBounded(start) ? [.. topology.PathsFrom(start)] : null;

        bool IsBounded(End end)
        {
            var entry = path.Count > 0 && topology.SignalAt(end) is not null ? null : topology.Beyond(end);
            var onward =
                entry is null || path.Exists(way => way.Track == entry.Track)
                    ? []
                    : topology[entry.Track]
                        .WaysFrom(entry)
                        .Where(way => !path.Exists(earlier => PointsSetting.Clash(earlier.Needs, way.Needs)))
                        .ToList();
            return onward.Count == 0 ? ++tried <= MaxPaths : path.Count < MaxTracks && onward.TrueForAll(Follow);
        }

        bool Follow(Way way)
        {
            path.Add(way);
            var isBounded = IsBounded(way.Out);
            path.RemoveAt(path.Count - 1);
            return isBounded;
        }
    }
}
