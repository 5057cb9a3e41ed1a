using Tappet.Layout.Text;

namespace Tappet.Layout.Routing;

/// <summary>Where a route goes.</summary>
/// <param name="Target">Its exit signal, or else its last track.</param>
internal sealed record Course(Item Target, IReadOnlyList<Item> Tracks, IReadOnlyList<PointsSetting> Points)
{
    /// <summary>The fewer, the straighter.</summary>
    public int Turns => Points.Count(setting => setting.Lie == Lie.Reverse);
}

/// <summary>Names the routes of one signal so that an order can tell them apart.</summary>
internal static class Destinations
{
    /// <summary>The first course to a target has its name alone, and later ones say what they go via.</summary>
    public static List<string> Name(Item signal, IReadOnlyList<Course> courses)
    {
        HashSet<string> taken = [];
        string FirstFree(IEnumerable<string> names, string stem) =>
            names
                .Concat(Enumerable.Range(2, courses.Count * 2).Select(number => $"{stem} ({number})"))
                .First(name => taken.Add(Spelling.Key(name)));

        // As everywhere, a name without a location is the signal's own location's if that has one.
        var plain = courses
            .Select(course => course.Target)
            .Distinct()
            .OrderBy(target => target.Location != signal.Location)
            .ToDictionary(
                target => target,
                target => FirstFree([target.Name, $"{target.Location}/{target.Name}"], target.Name)
            );
        List<string> destinations = [];
        var earlierTo = plain.Keys.ToDictionary(target => target, _ => new List<Course>());
        foreach (var course in courses)
        {
            var stem = plain[course.Target];
            var earlier = earlierTo[course.Target];
            if (earlier.Count == 0)
            {
                destinations.Add(stem);
            }
            else
            {
                var vias = Differences(course, earlier).Select(via => $"{stem} via {via}");
                destinations.Add(FirstFree(vias, stem));
            }

            earlier.Add(course);
        }

        return destinations;
    }

    /// <summary>
    /// Whether no track told a route from another, so that its name may depend on the order of its points.
    /// </summary>
    public static bool IsNamedByPoints(Route route) =>
        route.Points.Any(setting => route.Destination.EndsWith($" via {setting}", StringComparison.Ordinal))
        || route.Destination is [.., >= '0' and <= '9', ')'];

    /// <summary>
    /// What sets a course apart, best first: a track that no earlier one uses, one that the straightest does not, then
    /// points.
    /// </summary>
    private static IEnumerable<string> Differences(Course course, List<Course> earlier) =>
        course
            .Tracks.Except(earlier.SelectMany(other => other.Tracks))
            .Concat(course.Tracks.Except(earlier[0].Tracks))
            .Select(track => track.Name)
            .Concat(course.Points.Except(earlier[0].Points).Select(setting => $"{setting}"));
}
