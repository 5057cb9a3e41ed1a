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

        // A signal with a key that could not be understood may be of another kind than it seems.
        isLayoutWhole =
            plan.IsWhole
            && signals.TrueForAll(entry =>
                entry.Signal is not null && !(entry.Data.IsGarbled && !entry.Data.Has("kind"))
            );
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
            OverlapBeyond = exit => signalById[exit.Id].Margin,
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

    private List<Route> RoutesOf(Signal signal, ConfigObject data, RouteControls controls, List<WrittenRoute> rows)
    {
        if (signal.Kind == SignalKind.Limit)
        {
            rows.ForEach(row =>
                data.Fault(
                    row.Data.PlaceOf("from"),
                    $"no route can start at {signal.Id}, because it is a limit sign",
                    "Name another signal, or change its kind."
                )
            );
            return [];
        }

        if (rows.Count > PathSearch.MaxPaths)
        {
            data.Fault(
                data.Place,
                $"{signal.Id} has more than {PathSearch.MaxPaths} routes",
                "Add signals ahead of it."
            );
            return [];
        }

        var written = adopter.Adopt(signal, rows);
        written.ForEach(each => adopted[each.Row.Data] = each.Route.Id);
        if (rows.Count > 0 && deriver.From(signal) is { } derivable)
        {
            draft.Derivable[signal.Id] = derivable;
        }

        if (
            (rows.Count > 0 ? written.ConvertAll(each => each.Route) : Derive(signal, data, controls)) is not { } routes
        )
        {
            return [];
        }

        var isAutomatic = signal.Kind == SignalKind.Automatic;
        if (isAutomatic && routes.Count > 1)
        {
            data.Fault(
                data.PlaceOf("kind"),
                $"{signal.Id} is automatic, but has {routes.Count} routes",
                rows.Count > 0
                    ? "Write only one, or make it a main signal."
                    : $"Choose one, as in reads-to = [{Spelling.Quote(routes[0].Destination)}], or make it a main signal."
            );
        }

        var rowOf = written.DistinctBy(each => each.Route.Id).ToDictionary(each => each.Route.Id, each => each.Row);
        routes = controls
            .Apply(routes, isAutomatic, route => rowOf.GetValueOrDefault(route.Id))
            .ConvertAll(route =>
                sections.Mark(route, signal, topology) with
                {
                    Crossings = strikeIns.Along(signal, route.Tracks),
                }
            );
        foreach (var route in routes)
        {
            var origin = rowOf.GetValueOrDefault(route.Id)?.Data ?? data;
            draft.Names.DeclareDerived(route.Id, origin.Place);
            origin.List(route.Id, Describe(route));
        }

        return routes;
    }

    private List<Route>? Derive(Signal signal, ConfigObject data, RouteControls controls)
    {
        switch (deriver.From(signal))
        {
            case null:
                data.Fault(
                    data.Place,
                    $"{signal.Id} has more than {PathSearch.MaxPaths} paths, or one longer than {PathSearch.MaxTracks} tracks",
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
