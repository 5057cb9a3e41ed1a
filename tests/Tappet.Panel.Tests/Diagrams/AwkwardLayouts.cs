using System.Text;

namespace Tappet.Panel.Tests.Diagrams;

/// <summary>Layouts that no drawing by rule of thumb would get right.</summary>
internal static class AwkwardLayouts
{
    public static IReadOnlyDictionary<string, string> Layouts { get; } =
        new Dictionary<string, string>
        {
            // Two crossovers, on top of each other.
            ["scissors"] = Yard(
                "1 {}, 2 {}",
                "A { from = 0m, to = 500m, up = boundary, down { points = 1, normal = B, reverse = D } }",
                "B { from = 500m, to = 900m, up { points = 2, normal = A, reverse = C }, down = boundary }",
                "C { from = 0m, to = 500m, up = boundary, down { points = 2, normal = D, reverse = B } }",
                "D { from = 500m, to = 900m, up { points = 1, normal = C, reverse = A }, down = boundary }"
            ),

            // A branch leaves one line and crosses the other on a diamond.
            ["double junction"] = Yard(
                "1 {}, 2 {}",
                "A { line = Down, from = 0m, to = 500m, up = boundary, down { points = 1, normal = B, reverse = X } }",
                "B { line = Down, from = 500m, to = 900m, up = A, down = boundary }",
                "C { line = Up, from = 0m, to = 500m, up = boundary, down { points = 2, normal = X, reverse = F } }",
                "X { from = 500m, to = 550m, ways = [{ up = A, down = E }, { up = C, down = D }] }",
                "D { line = Up, from = 550m, to = 900m, up = X, down = boundary }",
                "E { from = 550m, to = 900m, up = X, down = boundary }",
                "F { from = 500m, to = 900m, up = C, down = boundary }"
            ),

            ["single slip"] = Yard(
                "1 {}, 2 {}",
                "A { from = 0m, to = 500m, up = boundary, down = X }",
                "B { from = 0m, to = 500m, up = boundary, down = X }",
                "X { from = 500m, to = 550m, ways = [{ up = A, down = D, points = [\"1 normal\", \"2 normal\"] }, { up = B, down = C, points = [\"2 normal\"] }, { up = A, down = C, points = [\"1 reverse\", \"2 reverse\"] }] }",
                "C { from = 550m, to = 900m, up = X, down = boundary }",
                "D { from = 550m, to = 900m, up = X, down = buffer }"
            ),

            // One crossover passes over the middle line of three.
            ["flyover"] = Yard(
                "1 {}",
                "A { row = 1, from = 0m, to = 500m, up = boundary, down { points = 1, normal = B, reverse = D } }",
                "B { from = 500m, to = 900m, up = A, down = boundary }",
                "M { row = 2, from = 0m, to = 900m, up = boundary, down = boundary }",
                "C { row = 3, from = 0m, to = 500m, up = boundary, down = D }",
                "D { from = 500m, to = 900m, up { points = 1, normal = C, reverse = A }, down = boundary }"
            ),

            ["ladder"] = Ladder(14),
        };

    /// <summary>These have a joint that cannot be drawn from left to right.</summary>
    public static IReadOnlyDictionary<string, string> Loops { get; } =
        new Dictionary<string, string>
        {
            ["balloon"] = Yard(
                "1 {}",
                "A { from = 0m, to = 500m, up = boundary, down { points = 1, normal = B, reverse = C } }",
                "B { from = 500m, to = 900m, up = A, down = C }",
                "C { from = 500m, to = 900m, up = A, down = B }"
            ),
            ["oval"] = Yard(
                "",
                "A { from = 0m, to = 500m, up = C, down = B }",
                "B { from = 500m, to = 900m, up = A, down = C }",
                "C { from = 900m, to = 1400m, up = B, down = A }"
            ),
        };

    private static string Yard(string points, params string[] tracks) =>
        $"locations.yard {{\nbox {{}}\npoints {{ {points} }}\ntracks {{\n{string.Join('\n', tracks)}\n}} }}";

    private static string Ladder(int roads)
    {
        var tracks = new StringBuilder();
        for (int road = 0; road < roads; road++)
        {
            string up = road == 0 ? "boundary" : $"P{road - 1}",
                onward = road == roads - 1 ? "buffer" : $"P{road + 1}";
            tracks.AppendLine(
                null,
                $"P{road} {{ from = {road * 30}m, to = {(road + 1) * 30}m, up = {up}, down {{ points = {road}, normal = R{road}, reverse = {onward} }} }}"
            );
            tracks.AppendLine(null, $"R{road} {{ from = {(road + 1) * 30}m, to = 2km, up = P{road}, down = buffer }}");
        }

        return Yard(string.Join(", ", Enumerable.Range(0, roads).Select(road => $"{road} {{}}")), tracks.ToString());
    }
}
