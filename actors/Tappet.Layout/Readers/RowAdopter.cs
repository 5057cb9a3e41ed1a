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
        rows =
        [
            .. rows.Select(row => row with { Course = Settle(signal, row.Course!) }).OrderBy(row => row.Course!.Turns),
        ];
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
        return new Route(signal.Id, destination, tracks)
        {
            WrittenAs = row.Name,
            Exit = exit?.Id,
            Points = points,
            Flank = [.. row.Flank.Select(setting => new FlankProtection(setting, Protects: null))],
            Overlap =
                row.OverlapTracks.Count + row.OverlapPoints.Count == 0
                    ? null
                    : new Overlap(row.OverlapTracks, row.OverlapPoints, (exit?.Margin ?? OverlapRule.Usual).Standing),
            LeavesRailway = exit is null && EndsAtBoundary(signal, tracks, points),
            IsShunt = row.IsShunt ?? signal.Kind == SignalKind.Shunt,
        };
    }

    /// <summary>
    /// A siding may share its name with the signal that leads out of it, which is no exit for a route into it.
    /// </summary>
    private Course Settle(Signal signal, Course course) =>
        signalById.GetValueOrDefault(course.Target)?.Signal is { } named
        && Spelling.Key(named.Id.Name) == Spelling.Key(course.Tracks[^1].Name)
        && (named.Berth != course.Tracks[^1] || named.At.Side == LastEntry(signal, course.Tracks)?.Side)
            ? course with
            {
                Target = course.Tracks[^1],
            }
            : course;

    private End? LastEntry(Signal signal, IReadOnlyList<Item> tracks) =>
        topology.Joint(tracks[^1], tracks.Count > 1 ? tracks[^2] : signal.Berth);

    private bool EndsAtBoundary(Signal signal, IReadOnlyList<Item> tracks, IReadOnlyList<PointsSetting> points) =>
        LastEntry(signal, tracks) is { } entry
        && topology[entry.Track].WaysFrom(entry).Where(way => !PointsSetting.Clash(way.Needs, points)).ToList()
            is [{ Out.IsBoundary: true } only]
        && topology.SignalAt(only.Out) is null;
}
