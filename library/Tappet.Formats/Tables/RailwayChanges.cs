using System.Text.Json;
using Tappet.Layout;
using Tappet.Layout.Text;
using Route = Tappet.Signalling.Route;

namespace Tappet.Formats.Tables;

/// <param name="Kind">"route", "lever", "invariant", "assumption", or "data" for any other key of the file.</param>
/// <param name="Part">The column that changed. Null if the whole thing was added or removed.</param>
internal sealed record Change(string Kind, string Name, string? Part, string? Old, string? New)
{
    public override string ToString()
    {
        if (Old is null || New is null)
        {
            return $"{(Old is null ? '+' : '-')} {Kind} {Name}: {Old ?? New}";
        }

        string[] before = Old.Split(Table.Separator, StringSplitOptions.RemoveEmptyEntries);
        string[] after = New.Split(Table.Separator, StringSplitOptions.RemoveEmptyEntries);
        var lost = Table.Join(before.Except(after));
        var gained = Table.Join(after.Except(before));
        string how = (lost, gained) switch
        {
            ("", not "") => $"gains {gained}",
            (not "", "") => $"loses {lost}",
            ("", "") => $"{Old} becomes {New}",
            _ => $"{lost} becomes {gained}",
        };
        return $"~ {Kind} {Name}: {(Part is null ? "" : $"{Part} ")}{how}";
    }
}

/// <summary>
/// What differs between two railways: their tables row by row, and then whatever else in their data bears on locking.
/// </summary>
internal static class RailwayChanges
{
    /// <summary>Only the order of tracks means anything.</summary>
    private static readonly string[] Ordered = ["tracks"];

    public static List<Change> Between(Railway old, Railway now) =>
        [
            .. Routes(old, now),
            .. Levers(old, now),
            .. Values("invariant", Invariants(old), Invariants(now)),
            .. Values("assumption", old.Assumptions, now.Assumptions),
            .. Values("data", Data(old), Data(now)),
        ];

    /// <summary>
    /// A route is followed by its name, or else by its ends, so that a written table can be compared with a derived
    /// one.
    /// </summary>
    private static IEnumerable<Change> Routes(Railway old, Railway now)
    {
        var before = ControlTable.Of(old);
        var after = ControlTable.Of(now);
        var unpaired = now
            .Scheme.Routes.Zip(after.Rows, (route, row) => (Route: route, Row: row))
            .ToDictionary(each => each.Route.Id);
        var bySignal = now.Scheme.Routes.ToLookup(route => route.Signal);
        Dictionary<Item, string[]> partners = [];
        void Pair(Func<Route, Route, bool> isSame)
        {
            foreach (var route in old.Scheme.Routes.Where(route => !partners.ContainsKey(route.Id)))
            {
                var match = bySignal[route.Signal]
                    .Where(other => unpaired.ContainsKey(other.Id) && isSame(route, other))
                    .MinBy(other => RouteDifferences.Distance(route, other));
                if (match is not null)
                {
                    partners[route.Id] = unpaired[match.Id].Row;
                    unpaired.Remove(match.Id);
                }
            }
        }

        Pair((one, other) => one.Title == other.Title);
        Pair(RouteDifferences.EndsAlike);

        // A route that is only renamed has not changed in the conflicts of all the others.
        var rows = old
            .Scheme.Routes.Zip(before.Rows, (route, row) => (Old: row, New: partners.GetValueOrDefault(route.Id)))
            .ToList();
        var renamed = rows.DistinctBy(each => each.Old[0])
            .ToDictionary(each => each.Old[0], each => (each.New ?? each.Old)[0]);
        string RenamedList(string cell) =>
            Table.Join(cell.Split(Table.Separator).Select(name => renamed.GetValueOrDefault(name, name)));
        string[] Renamed(string[] row) =>
            [.. row.Zip(before.Columns, (cell, column) => column == "conflicts" ? RenamedList(cell) : cell)];

        return rows.SelectMany(each => Cells("route", each.Old[0], before.Columns, Renamed(each.Old), each.New))
            .Concat(unpaired.Values.SelectMany(each => Cells("route", each.Row[0], after.Columns, null, each.Row)))
            .Where(change => change.Part != "command");
    }

    private static IEnumerable<Change> Levers(Railway old, Railway now)
    {
        var before = LockingTable.Of(old);
        var after = LockingTable.Of(now);
        static Dictionary<string, string[]> Keyed(Table table) =>
            table.Rows.ToDictionary(row => $"{row[1]} of {row[0]}");
        var was = Keyed(before);
        var are = Keyed(after);
        return was
            .Keys.Union(are.Keys)
            .SelectMany(name =>
                Cells("lever", name, before.Columns, was.GetValueOrDefault(name), are.GetValueOrDefault(name))
            );
    }

    private static IEnumerable<Change> Cells(
        string kind,
        string name,
        IReadOnlyList<string> columns,
        string[]? old,
        string[]? now
    )
    {
        const int Shown = 5;
        string? Whole(string[]? row)
        {
            if (row is null)
            {
                return null;
            }

            var filled = Enumerable.Range(1, Shown - 1).Where(column => row[column].Length > 0);
            return string.Join(", ", filled.Select(column => $"{columns[column]} {row[column]}"));
        }

        if (old is null || now is null)
        {
            return [new(kind, name, null, Whole(old), Whole(now))];
        }

        bool Differ(int column) =>
            Ordered.Contains(columns[column])
                ? old[column] != now[column]
                : !old[column].Split(Table.Separator).ToHashSet().SetEquals(now[column].Split(Table.Separator));
        return Enumerable
            .Range(0, columns.Count)
            .Where(Differ)
            .Select(column => new Change(kind, name, columns[column], old[column], now[column]));
    }

    private static IEnumerable<Change> Values(
        string kind,
        IReadOnlyDictionary<string, string> old,
        IReadOnlyDictionary<string, string> now
    ) =>
        old
            .Keys.Union(now.Keys)
            .Select(name => new Change(kind, name, null, old.GetValueOrDefault(name), now.GetValueOrDefault(name)))
            .Where(change => change.Old != change.New);

    private static Dictionary<string, string> Invariants(Railway railway) =>
        railway.Scheme.Invariants.ToDictionary(
            invariant => invariant.Name,
            invariant =>
                invariant.Within is { } time
                    ? $"always {invariant.Always} within {Quantities.Format(time)}"
                    : $"always {invariant.Always}"
        );

    private static bool IsInATable(string[] path) =>
        path
            is ["locations", _, "routes"]
                or ["locations", _, "box", "levers"]
                or ["locations", _, "frames", _, "levers"];

    /// <summary>Every value of the canonical form by its path, but for those that the tables have covered.</summary>
    private static Dictionary<string, string> Data(Railway railway)
    {
        const int Deepest = 256;
        Dictionary<string, string> values = [];
        void Walk(JsonElement value, string[] path)
        {
            if (IsInATable(path))
            {
                return;
            }

            if (value.ValueKind != JsonValueKind.Object)
            {
                values[string.Join('.', path)] = value.GetRawText().Replace("\"", "", StringComparison.Ordinal);
                return;
            }

            foreach (var field in value.EnumerateObject())
            {
                Walk(field.Value, [.. path, field.Name]);
            }
        }

        using var document = JsonDocument.Parse(
            string.Concat(railway.Canonical.Where(letter => !char.IsControl(letter))),
            new() { MaxDepth = Deepest }
        );
        Walk(document.RootElement, []);
        return values;
    }
}
