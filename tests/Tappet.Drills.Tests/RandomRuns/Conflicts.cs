using Tappet.Operations;

namespace Tappet.Drills.Tests;

/// <summary>
/// Routes that must never be open together, worked out from their tracks and points and not from any lock.
/// </summary>
internal static class Conflicts
{
    public static Watch[] AndInvariants(Interlocking interlocking) =>
        [.. In(interlocking), .. Watch.Invariants(interlocking)];

    public static IEnumerable<Watch> In(Interlocking interlocking)
    {
        var routes = interlocking.Scheme.Routes;
        Expr Open(Route route) => interlocking.Works.Find<RouteRules>(route.Id).IsOpen;
        foreach (var route in routes)
        {
            var rivals = routes.Where(other =>
                other != route
                && (other.Tracks.Intersect(route.Tracks).Any() || PointsSetting.Clash(other.Points, route.Points))
            );
            yield return new(
                route.Id.Path,
                $"{route.Id} is open with a route that conflicts",
                Open(route) & Expr.Any(rivals.Select(Open))
            );
        }

        foreach (var envelope in interlocking.Scheme.Envelopes)
        {
            var turnedOut = Expr.Any(
                envelope.Points.Select(points => !interlocking.World.Lies(new PointsSetting(points, Lie.Normal)))
            );
            var onBothLines =
                from one in routes.Where(route => route.Tracks.Intersect(envelope.OneLine).Any())
                select Open(one)
                    & Expr.Any(
                        routes
                            .Where(other => other != one && other.Tracks.Intersect(envelope.OtherLine).Any())
                            .Select(Open)
                    );
            yield return new(
                envelope.Id.Path,
                $"routes are open on both lines of {envelope.Id} with its points not normal",
                turnedOut & Expr.Any(onBothLines)
            );
        }
    }
}
