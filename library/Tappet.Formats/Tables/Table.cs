using Tappet.Layout;
using Route = Tappet.Signalling.Route;

namespace Tappet.Formats.Tables;

/// <summary>Rows of text under headings, to be written as CSV or HTML or compared.</summary>
internal sealed record Table(string Title, IReadOnlyList<string> Columns, IReadOnlyList<string[]> Rows)
{
    public const string Separator = "; ";

    public static string Join(IEnumerable<string> members) => string.Join(Separator, members);

    /// <summary>A table for each value of the first column, which moves into its title.</summary>
    public Table[] Split()
    {
        if (Rows.Count == 0)
        {
            return [this];
        }

        var parts = Rows.GroupBy(row => row[0], row => row[1..]);
        return [.. parts.Select(part => new Table($"{Title}: {part.Key}", [.. Columns.Skip(1)], [.. part]))];
    }

    public string ToCsv() =>
        string.Concat(Rows.Prepend([.. Columns]).Select(row => string.Join(',', row.Select(Cell)) + "\n"));

    private static string Cell(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}

/// <summary>Names items as a table does: with their location only where two locations use the name.</summary>
internal sealed class Naming(Railway railway)
{
    private readonly ILookup<(string Kind, string Name), Item> alike = railway
        .Listings.Select(listing => listing.Item)
        .Distinct()
        .ToLookup(item => (item.Kind, item.Name));
    private readonly ILookup<string, Route> titles = railway.Scheme.Routes.ToLookup(route => route.Title);

    public string Of(Item? item) =>
        item switch
        {
            null => "",
            _ when alike[(item.Kind, item.Name)].Skip(1).Any() => $"{item.Location}/{item.Name}",
            _ => item.Name,
        };

    public string Of(Route route) =>
        titles[route.Title].Skip(1).Any() ? $"{route.Signal.Location}/{route.Title}" : route.Title;

    public string Of(IEnumerable<Item> items) => Table.Join(items.Select(Of));

    public string Of(IEnumerable<PointsSetting> settings) =>
        Table.Join(settings.Distinct().Select(setting => $"{Of(setting.Points)} {setting.Lie.Word()}"));

    public string WithKind(Item? item) => item is null ? "" : $"{item.Kind} {Of(item)}";

    /// <summary>One member for each alternative.</summary>
    public static string Alternatives(Condition? condition) =>
        Table.Join(Condition.Alternatives(condition).Select(each => $"{each}"));
}
