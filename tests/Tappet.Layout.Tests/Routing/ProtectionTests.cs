namespace Tappet.Layout.Tests.Routing;

public class ProtectionTests
{
    //   S>       1
    //   A ------- T --- B
    //            /
    //   Yard --- K --- Spur |
    //           2
    private static string Junction(string toMain, string toSpur) =>
        $$"""
            A: up = boundary, down = T
            T: up { points = 1, normal = A, reverse = K }, down = B
            B: up = T, down = boundary
            Yard: up = buffer, down = K
            K: up = Yard, down { points = 2, {{toMain}} = T, {{toSpur}} = Spur }
            Spur: up = K, down = buffer
            """;

    [Theory]
    [InlineData("reverse", "normal")]
    [InlineData("normal", "reverse")]
    public void Points_beside_a_route_are_locked_to_lead_away_until_the_turnout_is_released(
        string toMain,
        string toSpur
    )
    {
        var railway = Sketch.Build(Junction(toMain, toSpur), "1 2", "S: on = A, facing = down");

        railway.ShouldHaveRoutes($"S to B: over T, B; points 1 normal; flank 2 {toSpur}");
        Assert.Equal("T", railway.Route("S to B").Flank[0].Protects.Name);
    }

    [Fact]
    public void An_automatic_route_has_no_flank_protection() =>
        Sketch
            .Build(Junction("reverse", "normal"), "1 2", "S: on = A, facing = down, kind = automatic")
            .ShouldHaveRoutes("S to B: over T, B; points 1 normal");

    [Theory]
    [InlineData("reverse", "normal", "; flank 2 normal")]
    [InlineData("normal", "reverse", "")]
    public void A_ground_frame_protects_a_flank_only_by_lying_normal(string toMain, string toSpur, string flank) =>
        Sketch
            .Build(
                Junction(toMain, toSpur),
                "1 2",
                "S: on = A, facing = down",
                "frames.G.levers.G1 {}, points.2.lever = G1"
            )
            .ShouldHaveRoutes($"S to B: over T, B; points 1 normal{flank}");

    //   S>    X>    1          2
    //   A --- B ---- T --- C --- F --- D
    //        Branch -'            `--- E
    private const string Beyond = """
        A: up = boundary, down = B
        B: up = A, down = T
        BranchLine: up = boundary, down = T
        T: up { points = 1, normal = BranchLine, reverse = B }, down = C
        C: up = T, down = F
        F: up = C, down { points = 2, normal = D, reverse = E }
        D: up = F, down = boundary
        E: up = F, down = boundary
        """;

    [Theory]
    [InlineData("main", "overlap = 0", "over B")]
    [InlineData("main", "kind = main", "over B; overlap T; overlap points 1 reverse")]
    [InlineData("main", "overlap = 2", "over B; overlap T, C; overlap points 1 reverse")]
    [InlineData("main", "overlap = 9", "over B; overlap T, C, F; overlap points 1 reverse")]
    [InlineData("main", "kind = shunt", "over B")]
    [InlineData("main", "kind = limit", "over B")]
    [InlineData("shunt", "kind = main", "over B")]
    [InlineData("automatic", "overlap = 2", "over B; overlap T, C")]
    public void An_overlap_locks_trailing_points_and_stops_at_facing_ones(string kind, string exit, string route)
    {
        var railway = Sketch.Build(
            Beyond,
            "1 2",
            $"S: on = A, facing = down, kind = {kind}\nX: on = B, facing = down, {exit}"
        );

        Assert.Equal(
            route,
            railway
                .Listings.Single(listing => listing.Item.Name == "S to X")
                .Description.Replace("; set by box here", "")
        );
    }

    [Fact]
    public void An_overlap_is_held_for_the_standing_time_of_its_signal() =>
        Assert.Equal(
            TimeSpan.FromSeconds(20),
            Sketch
                .Build(Beyond, "1 2", "S: on = A, facing = down\nX: on = B, facing = down, standing-time = 20s")
                .Route("S to X")
                .Overlap.Standing
        );

    //   S>   1     X>    1
    //   A --- P --- B --- Q --- C       one set of points, which must lie both ways for a train to run through
    //          `-|     |-'
    [Fact]
    public void An_overlap_stops_short_of_points_that_the_route_needs_the_other_way() =>
        Assert.Null(
            Sketch
                .Build(
                    """
                    A: up = boundary, down = P
                    P: up = A, down { points = 1, normal = B, reverse = buffer }
                    B: up = P, down = Q
                    Q: up { points = 1, normal = buffer, reverse = B }, down = C
                    C: up = Q, down = boundary
                    """,
                    "1",
                    "S: on = A, facing = down\nX: on = B, facing = down"
                )
                .Route("S to X")
                .Overlap
        );

    //        S>    X>
    //   ,--- A --- B --- C ---.
    //   `---------------------'
    [Fact]
    public void An_overlap_on_a_circle_stops_short_of_its_own_train() =>
        Sketch
            .Build(
                "A: up = C, down = B\nB: up = A, down = C\nC: up = B, down = A",
                "",
                "S: on = A, facing = down\nX: on = B, facing = down, overlap = 9"
            )
            .ShouldHaveRoutes("S to X: over B; overlap C", "X to S: over C, A");

    //   0     100   200   300   400 450 500   600
    //   |- A -|- T -|- B -|- C -|- D #--|- E -|
    //   |- Y -'          S>       road  <U
    [Theory]
    [InlineData("50m", "", "")]
    [InlineData("51m", "C", "E")]
    [InlineData("151m", "C B", "E")]
    [InlineData("351m", "C B T A Y", "E")]
    public void A_crossing_is_struck_in_from_every_track_within_its_distance(string distance, string down, string up)
    {
        var railway = Sketch.Build(
            """
            A: up = boundary, down = T
            Y: up = boundary, down = T
            T: from = 100m, to = 200m, up { points = 1, normal = A, reverse = Y }, down = B
            B: from = 200m, to = 300m, up = T, down = C
            C: from = 300m, to = 400m, up = B, down = D
            D: from = 400m, to = 500m, up = C, down = E
            E: from = 500m, to = 600m, up = D, down = boundary
            """,
            "1",
            "S: on = B, facing = down\nU: on = E, facing = up",
            $"crossings.Road {{ at = 450m, tracks = [D], strike-in = {distance} }}, crossings.Path {{ at = 350m, tracks = [C], protection = passive }}"
        );
        string StrikeIn(string route) =>
            string.Join(' ', Assert.Single(railway.Route(route).Crossings).StrikeIn.Select(track => track.Name));

        Assert.Equal((down, up), (StrikeIn("S to E"), StrikeIn("U to A")));
    }
}
