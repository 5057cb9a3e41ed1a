using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Fitting;

/// <summary>A published route as a row of a railway file.</summary>
/// <param name="Exit">Null at a buffer or boundary.</param>
/// <param name="Path">Where the track leads from its entry to its exit. Empty if it does not.</param>
internal sealed record Row(
    string Name,
    SurveyedRoute Route,
    PlacedSignal Entry,
    PlacedSignal? Exit,
    IReadOnlyList<Through> Path
)
{
    public IReadOnlyList<Zone> Tracks { get; init; } = [];

    public IReadOnlyList<Setting> Points { get; init; } = [];

    public IReadOnlyList<Setting> Flank { get; init; } = [];

    public IReadOnlyList<Zone> OverlapTracks { get; init; } = [];

    public IReadOnlyList<Setting> OverlapPoints { get; init; } = [];

    public IReadOnlyList<string> Conflicts { get; init; } = [];
}

/// <summary>
/// Turns published routes into rows. The path puts a route's tracks in order and tells its own points from its flank.
/// It adds a lock only where the format leaves that to the path, so what a table lacks stays lacking.
/// </summary>
internal sealed class RowFitter(Survey survey, SchemePlan plan, SignalPlacement placement)
{
    private readonly ILookup<string?, Zone> zonesOf = plan.Zones.ToLookup(zone => zone.Pieces[0].Section);

    public List<Row> Fit(List<(SurveyedRoute Route, PlacedSignal Entry)> routes)
    {
        var names = new Names("route", survey.Notes);
        var rows = routes.ConvertAll(each => Trace(names.Take(each.Route.Name, each.Route.Id), each.Route, each.Entry));
        bool StatesTrailingPoints(Row row) =>
            Trailing(row.Path).Any(need => row.Route.Points.Any(stated => stated.Points == need.Points));
        var impliesTrailing = survey.MayImplyTrailingPoints && !rows.Exists(StatesTrailingPoints);
        var byId = rows.ToDictionary(row => row.Route.Id);
        var byEntry = rows.ToLookup(row => (PlacedSignal?)row.Entry);
        return rows.ConvertAll(row =>
        {
            var stated = row.Route.Conflicts.Select(id => byId[id].Name).ToList();
            var held = row
                .Route.ProtectingSignals.SelectMany(signal => byEntry[placement.Of(signal)])
                .Select(other => other.Name)
                .ToList();
            if (row.Route.ProtectingSignals.Count > 0)
            {
                survey.Notes.Changed(
                    "A signal that a route keeps at stop is written as a conflict with each route from that signal"
                );
            }

            return WithPoints(WithTracks(row), impliesTrailing) with
            {
                Conflicts = [.. stated.Union(held).Where(name => name != row.Name).InOrderOf(name => name)],
            };
        });
    }

    private static BadInputException Fault(SurveyedRoute route, string clause) =>
        new(route.Place, $"route {Spelling.Quote(route.Name)} {clause}");

    private Row Trace(string name, SurveyedRoute route, PlacedSignal entry)
    {
        var goals = placement.PortsOf(route.Exit);
        var path = Search(entry.Port, goals, route.Points, route.Sections);
        if (path.Count == 0 && route.Sections is null)
        {
            throw Fault(route, $"has no path from {Spelling.Quote(route.Entry.Id)} to {Spelling.Quote(route.Exit.Id)}");
        }

        if (path.Count == 0)
        {
            survey.Notes.Assumed("The order of the tracks of routes that have no path from entry to exit", name);
        }

        return new(name, route, entry, ExitOf(route.Exit, path), path);
    }

    private PlacedSignal? ExitOf(Waypoint exit, List<Through> path)
    {
        if (exit.Kind == WaypointKind.Signal)
        {
            return placement.Of(exit.Id);
        }

        return path is [.., { Out: { Joint: { } joint } last }] ? placement.At(joint, last.IsFar, exit.Id) : null;
    }

    /// <summary>The path that differs least from what the route says of itself. Empty if there is none.</summary>
    private List<Through> Search(
        Port start,
        List<Port> goals,
        IReadOnlyList<Setting> points,
        IReadOnlyList<string>? sections
    )
    {
        const int WrongPoints = 10_000;
        const int UnlistedTrack = 100;
        HashSet<Port> seen = [];
        PriorityQueue<Step, (long Cost, int Order)> open = new();
        var order = 0;
        void GoOn(Port from, Step? before, long cost)
        {
            if (from.Across is not { } entry)
            {
                return;
            }

            foreach (var way in plan[entry.Piece].WaysFrom(entry))
            {
                var more =
                    1
                    + (WrongPoints * way.Needs.Count(need => points.Contains(need.Opposite)))
                    + (sections?.Contains(way.In.Piece.Section) == false ? UnlistedTrack : 0);
                open.Enqueue(new(way, before), (cost + more, order++));
            }
        }

        GoOn(start, null, 0);
        while (open.TryDequeue(out var step, out var at))
        {
            if (goals.Contains(step.Way.Out))
            {
                return step.Ways();
            }

            if (seen.Add(step.Way.Out))
            {
                GoOn(step.Way.Out, step, at.Cost);
            }
        }

        return [];
    }

    private List<Zone> ZonesOn(IEnumerable<Through> path) => [.. path.Select(way => plan[way.In.Piece]).Distinct()];

    private List<Zone> ZonesOf(SurveyedRoute route, IEnumerable<string> sections)
    {
        List<Zone> zones = [];
        foreach (var id in sections.Distinct().InOrderOf(id => id))
        {
            if (!zonesOf.Contains(id))
            {
                throw Fault(route, $"needs section {Spelling.Quote(id)}, whose limits enclose no track");
            }

            zones.AddRange(zonesOf[id]);
        }

        return zones;
    }

    private Row WithTracks(Row row)
    {
        var route = row.Route;
        var onPath = ZonesOn(row.Path);
        if (route.Sections is null)
        {
            survey.Notes.Assumed("A route that lists no sections locks every track on its path");
        }

        var stated = route.Sections is null ? onPath : ZonesOf(route, route.Sections);
        var tracks = onPath.Intersect(stated).ToList() is [_, ..] inOrder ? inOrder : stated;
        if (tracks.Count == 0)
        {
            throw Fault(route, "needs no section to be clear, and a route must have at least one");
        }

        // A section that had to be divided is not off the path merely because part of it is.
        var aside = stated
            .Where(zone => !tracks.Exists(track => track.Pieces[0].Section == zone.Pieces[0].Section))
            .ToList();
        aside.ForEach(zone =>
            survey.Notes.Changed(
                "Sections that a route needs clear, but that are off its path, are in its overlap",
                $"{zone.Name} of {row.Name}"
            )
        );
        var toLimit =
            route.OverlapLimit is { } limit && row.Path is [.., var last]
                ? ZonesOn(Search(last.Out, placement.PortsOf(limit), route.OverlapPoints, null))
                : [];
        if (route.OverlapLimit is not null && toLimit.Count == 0)
        {
            survey.Notes.Dropped("The length of overlaps whose limit is not ahead of their route", row.Name);
        }

        return row with
        {
            Tracks = tracks,
            OverlapTracks = [.. toLimit.Concat(ZonesOf(route, route.OverlapSections)).Concat(aside).Except(tracks)],
        };
    }

    private Row WithPoints(Row row, bool impliesTrailing)
    {
        var needs = row.Path.SelectMany(way => way.Needs).ToList();
        var trailing = impliesTrailing ? Trailing(row.Path).ToList() : [];
        if (trailing.Count > 0)
        {
            survey.Notes.Assumed(
                "The file's routes state only facing points, "
                    + "so they need trailing points and derailers as their paths do",
                row.Name
            );
        }

        var all = row
            .Route.Points.Union(trailing)
            .Union(needs.Where(need => plan.Points[need.Points].AreImplied))
            .InOrderOf(plan.Word)
            .ToList();
        int PlaceOf(Setting setting) =>
            row.Path.Count == 0 ? 0 : needs.FindIndex(need => need.Points == setting.Points);
        return row with
        {
            Points = [.. all.Where(setting => PlaceOf(setting) >= 0).OrderBy(PlaceOf)],
            Flank = all.FindAll(setting => PlaceOf(setting) < 0),
            OverlapPoints = [.. row.Route.OverlapPoints.Except(all).InOrderOf(plan.Word)],
        };
    }

    /// <summary>The settings on a path that offer a train no other way.</summary>
    private IEnumerable<Setting> Trailing(IEnumerable<Through> path) =>
        path.SelectMany(way =>
            way.Needs.Where(need =>
                !plan[way.In.Piece].WaysFrom(way.In).Any(other => other.Needs.Contains(need.Opposite))
            )
        );

    private sealed record Step(Through Way, Step? Before)
    {
        public List<Through> Ways()
        {
            Stack<Through> ways = [];
            for (var step = this; step is not null; step = step.Before)
            {
                ways.Push(step.Way);
            }

            return [.. ways];
        }
    }
}
