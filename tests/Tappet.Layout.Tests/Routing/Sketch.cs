namespace Tappet.Layout.Tests.Routing;

/// <summary>Writes a one-location railway, worked from a panel, from as little as a test needs to say.</summary>
internal static class Sketch
{
    /// <param name="tracks">One a line, as "name: sides". Each runs from 0m to 100m unless it says otherwise.</param>
    public static string Text(string tracks, string points, string signals, string more = "") =>
        $$"""
            define.length { from = 0m, to = 100m }
            locations.here {
              box {}
              tracks { {{Entries(tracks, "${define.length}")}} }
              points { {{string.Join(
                ", ",
                points.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => name + " {}")
            )}} }
              signals { {{Entries(signals, "")}} }
              {{more}}
            }
            """;

    public static Railway Build(string tracks, string points, string signals, string more = "")
    {
        var railway = Railways.Parse(Text(tracks, points, signals, more));
        railway.BuildInterlocking();
        return railway;
    }

    public static Route Route(this Railway railway, string name) =>
        railway.Scheme.Routes.Single(route => route.Id.Name == name);

    public static void ShouldHaveRoutes(this Railway railway, params string[] routes) =>
        Assert.Equal(
            string.Join('\n', routes),
            string.Join(
                '\n',
                railway
                    .Listings.Where(listing => listing.Item.Kind == Kinds.Route)
                    .Select(listing => $"{listing.Item.Name}: {listing.Description.Replace("; set by box here", "")}")
            )
        );

    private static string Entries(string lines, string basis) =>
        string.Join(
            '\n',
            lines
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(':', 2))
                .Select(parts => $"{parts[0]} = {basis} {{ {parts[1]} }}")
        );
}
