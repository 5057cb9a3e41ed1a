using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>
/// Makes routes of sound written rows. The topology is asked only where a route ends, never what it should lock.
/// </summary>
internal sealed class RowAdopter(Topology topology, Dictionary<Item, SignalEntry> signalById)
{
    /// <summary>One route for each row, the straightest first.</summary>
    public List<(Route Route, WrittenRoute Row)> Adopt(Signal signal, List<WrittenRoute> rows)
    {
        var settled = rows.Select(row => row with { Course = Settle(signal, row.Course!) });
        rows = [.. settled.OrderBy(row => row.Course!.Turns)];
        var destinations = Destinations.Name(signal.Id, rows.ConvertAll(row => row.Course!));
        return [.. rows.Zip(destinations, (row, destination) => (Adopt(signal, row, destination), row))];
    }

    private Route Adopt(Signal signal, WrittenRoute row, string destination)
    {
        if (signal.Kind == SignalKind.Automatic)
        {
            row.Data.Forbid($"{signal.Id} is automatic", "lever");
        }

        var (target, tracks, points) = row.Course!;
        var exit = signalById.GetValueOrDefault(target);
        var hasOverlap = row.OverlapTracks.Count > 0 || row.OverlapPoints.Count > 0;
        var standing = (exit?.Overlap ?? OverlapRule.Usual).Standing;
        return new Route(signal.Id, destination, tracks)
        {
            WrittenAs = row.Name,
            Exit = exit?.Id,
            Points = points,
            Flank = [.. row.Flank.Select(setting => new FlankProtection(setting, Protects: null))],
            Overlap = hasOverlap ? new Overlap(row.OverlapTracks, row.OverlapPoints, standing) : null,
            LeavesRailway = exit is null && EndsAtBoundary(signal, tracks, points),
            IsShunt = row.IsShunt ?? signal.Kind == SignalKind.Shunt,
        };
    }

    /// <summary>
    /// A siding may share its name with the signal that leads out of it, which is no exit for a route into it.
    /// </summary>
    private Course Settle(Signal signal, Course course)
    {
        var last = course.Tracks[^1];
        var named = signalById.GetValueOrDefault(course.Target)?.Signal;
        if (named is null || Spelling.Key(named.Id.Name) != Spelling.Key(last.Name))
        {
            return course;
        }

        var isExit = named.Berth == last && named.At.Side != LastEntry(signal, course.Tracks)?.Side;
        return isExit ? course : course with { Target = last };
    }

    private End? LastEntry(Signal signal, IReadOnlyList<Item> tracks) =>
        topology.Joint(tracks[^1], tracks.Count > 1 ? tracks[^2] : signal.Berth);

    private bool EndsAtBoundary(Signal signal, IReadOnlyList<Item> tracks, IReadOnlyList<PointsSetting> points)
    {
        if (LastEntry(signal, tracks) is not { } entry)
        {
            return false;
        }

        var ways = topology[entry.Track].WaysFrom(entry).Where(way => !PointsSetting.Clash(way.Needs, points)).ToList();
        return ways is [var only] && only.Out.IsBoundary && topology.SignalAt(only.Out) is null;
    }
}
