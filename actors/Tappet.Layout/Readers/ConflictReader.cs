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
        List<WrittenRoute> Candidates(string name, string location)
        {
            var key = Spelling.Key(name);
            IEnumerable<WrittenRoute>[] bestFirst =
            [
                qualified[$"{Spelling.Key(location)}/{key}"],
                named[key],
                qualified[key],
            ];
            return [.. bestFirst.FirstOrDefault(found => found.Any(), [])];
        }

        List<(Item One, Item Other)> pairs = [];
        foreach (var row in rows)
        {
            var data = row.Data;
            foreach (var name in data.UnorderedTexts("conflicts"))
            {
                var found = Candidates(name.Text, data.Location);
                var quoted = Spelling.Quote(name.Text);
                if (found.Count == 0)
                {
                    var hint = Spelling.DidYouMean(name.Text, rows.Select(each => each.Name))!;
                    data.Fault(name.Place, $"there is no written route {quoted}", hint);
                }
                else if (found is not [var other])
                {
                    data.Fault(name.Place, $"more than one location has a route {quoted}", "Write location/name.");
                }
                else if (other.Data == data)
                {
                    data.Fault(name.Place, $"{data.Title} conflicts with itself", "Remove it from the list.");
                }
                else if (adopted.TryGetValue(data, out var one) && adopted.TryGetValue(other.Data, out var rival))
                {
                    pairs.AddRange([(one, rival), (rival, one)]);
                    data.Draft.Readings.Accept(name, key => Candidates(key, data.Location).SequenceEqual(found));
                }
            }
        }

        var rivals = pairs.Distinct().ToLookup(pair => pair.One, pair => pair.Other);
        return table.ConvertAll(route => rivals.Contains(route.Id) ? WithConflicts(route, rivals[route.Id]) : route);
    }

    private static Route WithConflicts(Route route, IEnumerable<Item> rivals)
    {
        return route with { Conflicts = [.. rivals.OrderBy(id => id.Path, StringComparer.Ordinal)] };
    }
}
