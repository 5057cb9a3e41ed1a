using Tappet.Layout;
using Route = Tappet.Signalling.Route;

namespace Tappet.Formats.Tables;

/// <param name="Part">A column of the control table, or "route" for a whole one.</param>
/// <param name="OnlyWritten">What the written table has, and derivation would not give.</param>
internal sealed record RouteDifference(
    string Route,
    string Part,
    IReadOnlyList<string> OnlyWritten,
    IReadOnlyList<string> OnlyDerived,
    string Text
);

/// <summary>
/// Compares written routes with those that the track gives. A difference need not be a fault: only the prover can say.
/// </summary>
internal static class RouteDifferences
{
    private static readonly (string Name, Func<Route, IEnumerable<object>> Of)[] Parts =
    [
        ("tracks", route => route.Tracks),
        ("points", route => route.Points),
        ("flank", route => route.Flank.Select(flank => flank.Setting)),
        ("overlap", route => route.Overlap?.Tracks ?? []),
        ("overlap-points", route => route.Overlap?.Points ?? []),
    ];

    public static List<RouteDifference> Of(Railway railway)
    {
        var names = new Naming(railway);
        List<RouteDifference> differences = [];
        var comparable = railway.Scheme.Routes.Where(route => railway.Derivable.ContainsKey(route.Signal));
        foreach (var written in comparable.GroupBy(route => route.Signal))
        {
            var derivable = railway.Derivable[written.Key];
            List<Route> matched = [];
            foreach (var route in written)
            {
                var derived = derivable.Where(other => EndsAlike(route, other)).MinBy(other => Distance(route, other));
                if (derived is null)
                {
                    differences.Add(NotDerived(route, names));
                }
                else
                {
                    matched.Add(derived);
                    differences.AddRange(CompareParts(route, derived, names));
                }
            }

            differences.AddRange(derivable.Except(matched).Select(route => NotWritten(route, names)));
        }

        return differences;
    }

    /// <summary>How unlike two routes from one signal are.</summary>
    public static int Distance(Route one, Route other) =>
        Parts
            .Take(2)
            .Sum(part => part.Of(one).Except(part.Of(other)).Count() + part.Of(other).Except(part.Of(one)).Count());

    public static bool EndsAlike(Route one, Route other) =>
        one.Exit == other.Exit
        && (one.Exit is not null || other.Tracks.Contains(one.Tracks[^1]) || one.Destination == other.Destination);

    private static RouteDifference NotDerived(Route route, Naming names)
    {
        string name = names.Of(route);
        string end = names.Of(route.Exit ?? route.Tracks[^1]);
        return new(name, "route", [name], [], $"is not derived: no path leads to {end} without passing another signal");
    }

    private static RouteDifference NotWritten(Route route, Naming names)
    {
        string tracks = string.Join(", ", route.Tracks.Select(names.Of));
        return new(route.Title, "route", [], [route.Title], $"is derived and not written: it runs over {tracks}");
    }

    private static IEnumerable<RouteDifference> CompareParts(Route written, Route derived, Naming names)
    {
        string Word(object member) => member is PointsSetting setting ? names.Of([setting]) : names.Of((Item)member);
        List<string> Words(IEnumerable<object> members) => [.. members.Select(Word)];
        return Parts
            .Select(part => Compare(names.Of(written), part.Name, Words(part.Of(written)), Words(part.Of(derived))))
            .OfType<RouteDifference>();
    }

    private static RouteDifference? Compare(string route, string part, List<string> written, List<string> derived)
    {
        List<string> extra = [.. written.Except(derived)];
        List<string> lacking = [.. derived.Except(written)];
        string?[] clauses =
        [
            lacking.Count > 0 ? $"lacks {string.Join(", ", lacking)}" : null,
            extra.Count > 0 ? $"also has {string.Join(", ", extra)}" : null,
            part == "tracks" && !written.Intersect(derived).SequenceEqual(derived.Intersect(written))
                ? "is in another order"
                : null,
        ];
        return clauses.Any(clause => clause is not null)
            ? new(route, part, extra, lacking, $"{part}: {string.Join("; ", clauses.OfType<string>())}")
            : null;
    }
}
