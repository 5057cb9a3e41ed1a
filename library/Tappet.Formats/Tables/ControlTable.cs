using Tappet.Layout;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;
using Catalogue = Tappet.Layout.Commands.Catalogue;
using Route = Tappet.Signalling.Route;

namespace Tappet.Formats.Tables;

/// <summary>One row for each route, written or derived, as the interlocking runs it.</summary>
internal static class ControlTable
{
    /// <summary>Other tools read these by position, so new ones go at the end.</summary>
    private static readonly string[] Columns =
    [
        "route",
        "entry",
        "exit",
        "points",
        "tracks",
        "conflicts",
        "flank",
        "overlap",
        "overlap-points",
        "crossings",
        "sections",
        "class",
        "set-by",
        "accepted-by",
        "held-while",
        "approach-locking",
        "location",
        "command",
    ];

    public static Table Of(Railway railway)
    {
        var names = new Naming(railway);
        var conflicts = new RouteConflicts(railway.Scheme.Routes);
        var signals = railway.Scheme.Signals.ToDictionary(signal => signal.Id);
        string[] Row(Route route) =>
            [
                names.Of(route),
                names.Of(route.Signal),
                names.Of(route.Exit ?? route.Tracks[^1]),
                names.Of(route.AllPoints),
                names.Of(route.Tracks),
                Table.Join(conflicts.With(route).Select(names.Of)),
                names.Of(route.Flank.Select(flank => flank.Setting)),
                names.Of(route.Overlap?.Tracks ?? []),
                names.Of(route.Overlap?.Points ?? []),
                names.Of(route.Crossings.Select(each => each.Crossing)),
                names.Of(route.Sections.Select(each => each.Section)),
                ClassOf(route),
                names.WithKind(route.WorkedBy),
                Table.Join(route.AcceptedBy.Select(names.WithKind)),
                Naming.Alternatives(Condition.Either(signals[route.Signal].HeldWhile, route.Working.HeldWhile)),
                Quantities.Format(signals[route.Signal].ApproachLocking),
                route.Signal.Location,
                route.IsAutomatic ? "" : CommandFor(route, names),
            ];

        return new("Control table", Columns, [.. railway.Scheme.Routes.Select(Row)]);
    }

    private static string ClassOf(Route route) =>
        route switch
        {
            { IsAutomatic: true } => "automatic",
            { IsShunt: true } => "shunt",
            _ => "main",
        };

    private static string CommandFor(Route route, Naming names) =>
        $"set signal {Catalogue.Quoted(names.Of(route.Signal))} to {Catalogue.Quoted(route.Destination)}";
}
