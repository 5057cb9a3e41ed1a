namespace Tappet.Proof;

/// <summary>
/// Runs trains at line speed over the crossings of a route: one that starts from its signal, and one through each route
/// that leads to it.
/// </summary>
internal static class CrossingWarnings
{
    private const int CommandsAllowed = 300;

    /// <summary>
    /// Longer than any warning, so that a train which has stood this long is no surprise to a crossing.
    /// </summary>
    private static readonly TimeSpan Standing = TimeSpan.FromMinutes(3);

    public static void Try(
        SearchIndex index,
        RouteRules rules,
        SearchState cleared,
        DeadlineTally tally,
        CancellationToken cancel
    )
    {
        var route = rules.Route;
        var works = index.Interlocking.Works;
        if (route.Crossings.Count == 0)
        {
            return;
        }

        var waiting = Enter(index.Start, route.Signal)?.Then(new Command.Wait(Standing));
        if (waiting is { Traffic.RoadsPassed: 0 })
        {
            waiting = new Planner(index, 0, CommandsAllowed, cancel).Achieve(waiting, rules.IsCleared);
        }

        Run(waiting, [route]);

        var berth = works.Find<SignalRules>(route.Signal).Signal.Berth;
        var overBerth = works.Find<TrackRules>(berth).Routes.Select(each => each.Route);
        foreach (var before in overBerth.Where(each => each.Exit == route.Signal))
        {
            var planner = new Planner(index, 0, CommandsAllowed, cancel);
            var both = planner.Achieve(cleared, works.Find<RouteRules>(before.Id).IsCleared, rules.IsCleared);
            Run(both is null ? null : Enter(both, before.Signal), [before, route]);
        }

        void Run(SearchState? ready, Route[] routes)
        {
            if (ready is null)
            {
                return;
            }

            double metres = routes
                .SelectMany(each => each.Tracks)
                .Sum(track => index.Interlocking.Topology[track].Length);
            var running = TimeSpan.FromSeconds(Math.Ceiling(metres / ready.Simulation.Field.LineSpeed));
            if (ready.Then(new Command.Wait(running + Standing)) is { Traffic.RoadsPassed: > 0 } after)
            {
                var incident = after.Traffic.Incidents.FirstOrDefault(each => each.Kind == IncidentKind.ShortWarning);
                tally.Count(route.Id, incident is null ? null : new(after.Commands, incident.Text));
            }
        }
    }

    /// <summary>Only the warning is being judged, so the train may appear at any signal.</summary>
    private static SearchState? Enter(SearchState state, Item signal) =>
        state.Regardless(new FieldCommand.Enter("timed", signal, Length: 20, Speed: null));
}
