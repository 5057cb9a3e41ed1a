using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>Reads the <c>conflicts</c> of written rows. Stating one at either route is enough.</summary>
internal static class ConflictReader
{
    /// <param name="adopted">The route that each sound row became.</param>
    public static List<Route> Apply(List<Route> table, List<WrittenRoute> rows, Dictionary<ConfigObject, Item> adopted)
    {
        var named = rows.ToLookup(row => Spelling.Key(row.Name));
        var qualified = rows.ToLookup(row => Spelling.Key($"{row.Data.Location}/{row.Name}"));
        List<(Item One, Item Other)> pairs = [];
        foreach (var row in rows)
        {
            foreach (var name in row.Data.Texts("conflicts"))
            {
                var key = Spelling.Key(name.Text);
                var found = new[] { qualified[Spelling.Key(row.Data.Location) + "/" + key], named[key], qualified[key] }
                    .FirstOrDefault(each => each.Any())
                    ?.ToList()
                    ?? [];
                if (found is not [var other])
                {
                    row.Data.Fault(
                        name.Place,
                        found.Count == 0
                            ? $"there is no written route {Spelling.Quote(name.Text)}"
                            : $"more than one location has a route {Spelling.Quote(name.Text)}",
                        found.Count == 0
                            ? Spelling.DidYouMean(name.Text, rows.Select(each => each.Name))!
                            : "Write location/name."
                    );
                }
                else if (other.Data == row.Data)
                {
                    row.Data.Fault(name.Place, $"{row.Data.Title} conflicts with itself", "Remove it from the list.");
                }
                else if (adopted.TryGetValue(row.Data, out var one) && adopted.TryGetValue(other.Data, out var rival))
                {
                    pairs.AddRange([(one, rival), (rival, one)]);
                }
            }
        }

        var rivals = pairs.Distinct().ToLookup(pair => pair.One, pair => pair.Other);
        return table.ConvertAll(route =>
            rivals.Contains(route.Id)
                ? route with
                {
                    Conflicts = [.. rivals[route.Id].OrderBy(id => id.Path, StringComparer.Ordinal)],
                }
                : route
        );
    }
}
