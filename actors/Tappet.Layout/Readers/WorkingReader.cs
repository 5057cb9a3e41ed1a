using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>
/// The conditions on a signal and its routes. They may name any route, so they are read once all are known.
/// </summary>
internal static class WorkingReader
{
    public static readonly string[] PanelKeys = ["waits-while", "set-while", "preset-while", "delay"];

    /// <param name="emergency">What crossings add to the conditions that hold it.</param>
    public static (Signal? Signal, List<Route> Routes) Read(
        SignalEntry entry,
        List<Route> routes,
        IEnumerable<Condition> emergency
    )
    {
        var id = entry.Id;
        var data = entry.Data;
        var heldWhile = emergency.Aggregate(HeldWhile(id, data), Condition.Either);
        data.Draft.Describe(id, Wording.Clauses(("held while", heldWhile?.ToString())));

        var withdrawn = data.Condition("withdrawn-while", named =>
            named.Kind == Kinds.Signal
                ? new Objection($"{id} cannot stand down for {named}", "Name a route of that signal instead.")
                : null
        );
        var common = ReadPanelKeys(data, routes, new RouteWorking { WithdrawnWhile = withdrawn });
        // Only the first route takes the signal's own "set-while" and "preset-while".
        var ofLaterRoutes = common with { SetWhile = null, PresetWhile = null };
        var workings = routes.Select((_, index) => index == 0 ? common : ofLaterRoutes).ToList();
        foreach (var field in data.Table("routes-to"))
        {
            var own = data.Part(field.Value, $"the route from {id} to {field.Key}", ["held-while", .. PanelKeys]);
            var route = routes.Count == 0 ? null : RouteControls.Find(id, data, routes, field);
            var held = HeldWhile(id, own);
            if (route is null)
            {
                // There is no route to keep them for, but they may have faults of their own.
                ReadPanelKeys(own, [], common);
                continue;
            }

            var index = routes.IndexOf(route);
            workings[index] = ReadPanelKeys(own, [route], workings[index] with { HeldWhile = held });
        }

        var signal = entry.Signal is null ? null : entry.Signal with { HeldWhile = heldWhile };
        return (signal, [.. routes.Zip(workings, (route, working) => Apply(data.Draft, route, working))]);
    }

    public static Condition? HeldWhile(Item signal, ConfigObject data) =>
        data.Condition("held-while", named =>
            named == signal
                ? new Objection($"{signal} cannot be held by itself", "Name another signal, or remove this part.")
                : null
        );

    private static RouteWorking ReadPanelKeys(ConfigObject data, List<Route> routes, RouteWorking before)
    {
        if (routes.Find(route => route.WorkedBy?.Kind == Kinds.Lever) is { } worked)
        {
            data.Forbid($"{worked.WorkedBy} works it, and not a panel", PanelKeys);
        }
        else if (routes.Exists(route => route.IsAutomatic) && !data.Draft.DefiniteFaults.Any)
        {
            data.Forbid("it is automatic", PanelKeys);
        }

        return before with
        {
            WaitsWhile = Condition.Either(before.WaitsWhile, data.Condition("waits-while")),
            SetWhile = Condition.Either(before.SetWhile, data.Condition("set-while")),
            PresetWhile = Condition.Either(before.PresetWhile, data.Condition("preset-while")),
            Delay = data.Duration("delay") ?? before.Delay,
        };
    }

    private static Route Apply(Draft draft, Route route, RouteWorking working)
    {
        draft.Describe(
            route.Id,
            Wording.Clauses(
                ("sections", Wording.Names(route.Sections.Select(each => each.Section))),
                ("held while", working.HeldWhile?.ToString()),
                ("waits while", working.WaitsWhile?.ToString()),
                ("set while", working.SetWhile?.ToString()),
                ("pre-set while", working.PresetWhile?.ToString()),
                ("withdrawn while", working.WithdrawnWhile?.ToString()),
                ("delay", working.Delay == TimeSpan.Zero ? null : Quantities.Format(working.Delay))
            )
        );
        return route with { Working = working };
    }
}
