using Tappet.Layout.Loading;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>Makes the control table: for each signal its written routes if it has any, or else derived ones.</summary>
internal sealed class RouteReader
{
    private readonly Draft draft;
    private readonly List<SignalEntry> signals;
    private readonly LineSectionReader sections;
    private readonly Topology topology;
    private readonly RowAdopter adopter;
    private readonly RouteDeriver deriver;
    private readonly StrikeIns strikeIns;
    private readonly Dictionary<ConfigObject, Item> adopted = [];
    private readonly bool isLayoutWhole;

    public RouteReader(
        Draft draft,
        TrackPlan plan,
        List<SignalEntry> signals,
        List<PointSet> points,
        List<CrossingSite> crossings,
        LineSectionReader sections
    )
    {
        this.draft = draft;
        this.sections = sections;
        this.signals = signals;
        var signalById = signals.ToDictionary(entry => entry.Id);

        isLayoutWhole = plan.IsWhole && signals.TrueForAll(IsUnderstood);
        topology = new Topology(plan.Tracks, [.. signals.Select(entry => entry.Signal).OfType<Signal>()]);
        adopter = new RowAdopter(topology, signalById);
        strikeIns = new StrikeIns(topology, crossings);

        // A ground frame is locked normal and left unattended, so a route that wanted its points reverse could seldom
        // be set.
        var unattended = points
            .Where(set => draft.Levers.IsInGroundFrame(set.WorkedBy))
            .Select(set => set.Id)
            .ToHashSet();
        deriver = new RouteDeriver(topology)
        {
            OverlapBeyond = exit => signalById[exit.Id].Overlap,
            MayProtectFlank = setting => setting.Lie == Lie.Normal || !unattended.Contains(setting.Points),
        };
    }

    public List<Route> Read(List<WrittenRoute> written)
    {
        var rowsOf = written.ToLookup(row => row.Signal);
        List<Route> table = [];
        foreach (var entry in signals)
        {
            List<WrittenRoute> rows = [.. rowsOf[entry.Id]];
            if (rows.Count > 0)
            {
                entry.Data.Forbid("its routes are written out", "reads-to");
            }

            // One wrong joint or misplaced signal changes many routes, and each would be reported.
            var controls = new RouteControls(entry);
            if (isLayoutWhole && !rowsOf.Contains(null) && rows.TrueForAll(row => row.Course is not null))
            {
                table.AddRange(RoutesOf(entry.Signal!, entry.Data, controls, rows));
            }
        }

        return ConflictReader.Apply(table, written, adopted);
    }

    /// <summary>A signal with a key that could not be understood may be of another kind than it seems.</summary>
    private static bool IsUnderstood(SignalEntry entry) =>
        entry.Signal is not null && (!entry.Data.IsGarbled || entry.Data.Has("kind"));

    private List<Route> RoutesOf(Signal signal, ConfigObject data, RouteControls controls, List<WrittenRoute> rows)
    {
        if (!MayHaveRoutes(signal, data, rows))
        {
            return [];
        }

        var written = adopter.Adopt(signal, rows);
        written.ForEach(each => adopted[each.Row.Data] = each.Route.Id);
        var isWritten = rows.Count > 0;
        if (isWritten && deriver.From(signal) is { } derivable)
        {
            draft.Derivable[signal.Id] = derivable;
        }

        var routes = isWritten ? written.ConvertAll(each => each.Route) : Derive(signal, data, controls);
        if (routes is null)
        {
            return [];
        }

        var isAutomatic = signal.Kind == SignalKind.Automatic;
        if (isAutomatic && routes.Count > 1)
        {
            var first = Spelling.Quote(routes[0].Destination);
            var remedy = isWritten ? "Write only one" : $"Choose one, as in reads-to = [{first}]";
            data.Fault(
                data.PlaceOf("kind"),
                $"{signal.Id} is automatic, but has {routes.Count} routes",
                $"{remedy}, or make it a main signal."
            );
        }

        var rowOf = written.DistinctBy(each => each.Route.Id).ToDictionary(each => each.Route.Id, each => each.Row);
        routes = controls.Apply(routes, isAutomatic, route => rowOf.GetValueOrDefault(route.Id));
        routes = routes.ConvertAll(route => WithSectionsAndCrossings(route, signal));
        foreach (var route in routes)
        {
            var origin = rowOf.GetValueOrDefault(route.Id)?.Data ?? data;
            draft.Names.DeclareDerived(route.Id, origin.Place);
            origin.List(route.Id, Describe(route));
        }

        return routes;
    }

    private static bool MayHaveRoutes(Signal signal, ConfigObject data, List<WrittenRoute> rows)
    {
        if (signal.Kind == SignalKind.Limit)
        {
            foreach (var row in rows)
            {
                data.Fault(
                    row.Data.PlaceOf("from"),
                    $"no route can start at {signal.Id}, because it is a limit sign",
                    "Name another signal, or change its kind."
                );
            }

            return false;
        }

        if (rows.Count > PathSearch.MaxPaths)
        {
            data.Fault(
                data.Place,
                $"{signal.Id} has more than {PathSearch.MaxPaths} routes",
                "Add signals ahead of it."
            );
            return false;
        }

        return true;
    }

    private Route WithSectionsAndCrossings(Route route, Signal signal)
    {
        var marked = sections.Mark(route, signal, topology);
        return marked with { Crossings = strikeIns.Along(signal, route.Tracks) };
    }

    private List<Route>? Derive(Signal signal, ConfigObject data, RouteControls controls)
    {
        switch (deriver.From(signal))
        {
            case null:
                data.Fault(
                    data.Place,
                    $"{signal.Id} has more than {PathSearch.MaxPaths} paths, "
                        + $"or one longer than {PathSearch.MaxTracks} tracks",
                    "Add signals ahead of it, or write its routes out."
                );
                return null;
            case []:
                data.Fault(
                    data.Place,
                    $"{signal.Id} has no route: every path from it turns back on itself or needs points both ways",
                    "Add a signal ahead of it, or correct the tracks."
                );
                return null;
            case var derived:
                return controls.Keep(derived);
        }
    }

    private static string Describe(Route route) =>
        Wording.Clauses(
            ("over", Wording.Names(route.Tracks)),
            ("points", Wording.Settings(route.Points)),
            ("flank", Wording.Settings(route.Flank.Select(flank => flank.Setting))),
            ("overlap", Wording.Names(route.Overlap?.Tracks ?? [])),
            ("overlap points", Wording.Settings(route.Overlap?.Points ?? [])),
            ("crossings", Wording.Names(route.Crossings.Select(each => each.Crossing))),
            ("set by", route.WorkedBy?.SeenFrom(route.Id)),
            ("accepted by", string.Join(", ", route.AcceptedBy.Select(lever => lever.SeenFrom(route.Id))))
        );
}
