using Tappet.Layout;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;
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
                route.IsAutomatic ? "automatic"
                : route.IsShunt ? "shunt"
                : "main",
                names.WithKind(route.WorkedBy),
                Table.Join(route.AcceptedBy.Select(names.WithKind)),
                Naming.Alternatives(Condition.Either(signals[route.Signal].HeldWhile, route.Working.HeldWhile)),
                Quantities.Format(signals[route.Signal].ApproachLocking),
                route.Signal.Location,
                route.IsAutomatic
                    ? ""
                    : $"set signal {Layout.Commands.Catalogue.Quoted(names.Of(route.Signal))} to {Layout.Commands.Catalogue.Quoted(route.Destination)}",
            ];

        return new("Control table", Columns, [.. railway.Scheme.Routes.Select(Row)]);
    }
}
