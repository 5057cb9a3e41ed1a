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
            var onward = WaysOnFrom(end);
            if (onward.Count == 0)
            {
                tried++;
                return tried <= MaxPaths;
            }

            return path.Count < MaxTracks && onward.TrueForAll(Follow);
        }

        List<Way> WaysOnFrom(End end)
        {
            var isAtExitSignal = path.Count > 0 && topology.SignalAt(end) is not null;
            var entry = isAtExitSignal ? null : topology.Beyond(end);
            if (entry is null || path.Exists(way => way.Track == entry.Track))
            {
                return [];
            }

            return [.. topology[entry.Track].WaysFrom(entry).Where(AgreesWithPath)];
        }

        bool AgreesWithPath(Way way) => !path.Exists(earlier => PointsSetting.Clash(earlier.Needs, way.Needs));

        bool Follow(Way way)
        {
            path.Add(way);
            var isBounded = IsBounded(way.Out);
            path.RemoveAt(path.Count - 1);
            return isBounded;
        }
    }
}
