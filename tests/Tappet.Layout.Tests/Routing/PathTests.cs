using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Routing;

public class PathTests
{
    //    H>    1 ,-- Loop --. 2       X>
    //   A --- W ---- Main ---- E --- B --- C
    private const string Loop = """
        A: up = boundary, down = W
        W: up = A, down { points = 1, reverse = Loop, normal = Main }
        Loop: up = W, down = E
        Main: up = W, down = E
        E: up { points = 2, normal = Main, reverse = Loop }, down = B
        B: up = E, down = C
        C: up = B, down = boundary
        """;

    [Fact]
    public void Two_paths_to_one_signal_give_the_straighter_its_name()
    {
        var railway = Sketch.Build(Loop, "1 2", "H: on = A, facing = down\nX: on = B, facing = down");

        railway.ShouldHaveRoutes(
            "H to X: over W, Main, E, B; points 1 normal, 2 normal; overlap C",
            "H to X via Loop: over W, Loop, E, B; points 1 reverse, 2 reverse; overlap C",
            "X to C: over C"
        );
        Assert.Equal([false, false, true], railway.Scheme.Routes.Select(route => route.LeavesRailway));
    }

    [Fact]
    public void A_route_keeps_its_name_when_others_are_left_out() =>
        Sketch
            .Build(Loop, "1 2", "H: on = A, facing = down, reads-to = [c VIA loop]")
            .ShouldHaveRoutes("H to C via Loop: over W, Loop, E, B, C; points 1 reverse, 2 reverse");

    //   S>
    //   A --- P ------- B
    //          \ 5
    //   C ----- Q ----- D
    //   T>
    [Fact]
    public void A_crossover_is_locked_once_and_is_its_own_flank_protection() =>
        Sketch
            .Build(
                """
                A: up = boundary, down = P
                P: up = A, down { points = 5, normal = B, reverse = Q }
                B: up = P, down = boundary
                C: up = boundary, down = Q
                Q: up { points = 5, normal = C, reverse = P }, down = D
                D: up = Q, down = boundary
                """,
                "5",
                "S: on = A, facing = down\nT: on = C, facing = down"
            )
            .ShouldHaveRoutes(
                "S to B: over P, B; points 5 normal",
                "S to D: over P, Q, D; points 5 reverse",
                "T to D: over Q, D; points 5 normal"
            );

    //   S>   1
    //   A --- L ------------ R1 |
    //          \ 2   3
    //           +---+------- R2 |
    //            \   `------ R3 |
    //             `--------- R4 |
    [Fact]
    public void A_ladder_gives_a_route_to_each_road_the_straightest_first()
    {
        var railway = Sketch.Build(
            """
            A: up = boundary, down = L
            L: up = A, down { points = 1, normal = R1, reverse { points = 2, normal { points = 3, normal = R2, reverse = R3 }, reverse = R4 } }
            R1: up = L, down = buffer
            R2: up = L, down = buffer
            R3: up = L, down = buffer
            R4: up = L, down = buffer
            """,
            "1 2 3",
            "S: on = A, facing = down, kind = shunt"
        );

        railway.ShouldHaveRoutes(
            "S to R1: over L, R1; points 1 normal",
            "S to R2: over L, R2; points 1 reverse, 2 normal, 3 normal",
            "S to R3: over L, R3; points 1 reverse, 2 normal, 3 reverse",
            "S to R4: over L, R4; points 1 reverse, 2 reverse"
        );
        Assert.All(railway.Scheme.Routes, route =>
            Assert.True(route is { IsShunt: true, LeavesRailway: false, Exit: null })
        );
    }

    //   S> A --.   ,-- D <U
    //           X
    //   T> C --'   `-- B
    [Theory]
    [InlineData(
        "{ up = A, down = B }, { up = C, down = D }",
        "",
        "S to B: over X, B|T to D: over X, D|U to C: over X, C"
    )]
    [InlineData(
        """{ up = A, down = B, points = ["5 normal"] }, { up = C, down = D, points = ["5 normal"] }, { up = A, down = D, points = ["5 reverse"] }""",
        "5",
        "S to B: over X, B; points 5 normal|S to D: over X, D; points 5 reverse|T to D: over X, D; points 5 normal|U to C: over X, C; points 5 normal|U to A: over X, A; points 5 reverse"
    )]
    public void A_diamond_or_slip_is_crossed_only_by_its_ways(string ways, string points, string routes) =>
        Sketch
            .Build(
                $"""
                A: up = boundary, down = X
                C: up = boundary, down = X
                X: ways = [{ways}]
                B: up = X, down = boundary
                D: up = X, down = boundary
                """,
                points,
                "S: on = A, facing = down\nT: on = C, facing = down\nU: on = D, facing = up"
            )
            .ShouldHaveRoutes(routes.Split('|'));

    //   S>    1 ,-- North --.
    //   A --- T              )
    //           `-- South --'
    //             <R
    private const string Balloon = """
        A: up = boundary, down = T
        T: up = A, down { points = 1, normal = North, reverse = South }
        North: up = T, down = South
        South: up = T, down = North
        """;

    [Fact]
    public void A_reversing_loop_turns_a_down_route_into_an_up_one() =>
        Sketch
            .Build(Balloon, "1", "S: on = A, facing = down\nR: on = South, facing = up")
            .ShouldHaveRoutes("R to A: over T, A; points 1 reverse", "S to R: over T, North, South; points 1 normal");

    [Fact]
    public void A_signal_whose_paths_all_turn_back_has_no_route() =>
        Assert.StartsWith("signal S has no route", OnlyFault(Sketch.Text(Balloon, "1", "S: on = A, facing = down")));

    //   S>    1 ,-- north/Y |
    //   A --- T --- south/Y |
    [Fact]
    public void Destinations_of_one_name_are_told_apart_by_location()
    {
        const string Siding = "tracks.Y { from = 0m, to = 1km, up = T, down = buffer }";
        var text = Sketch.Text(
            "A: up = boundary, down = T\nT: up = A, down { points = 1, normal = south/Y, reverse = north/Y }",
            "1",
            "S: on = A, facing = down"
        );

        Railways
            .Parse($"{text}\nlocations.north.{Siding}\nlocations.south.{Siding}")
            .ShouldHaveRoutes("S to Y: over T, Y; points 1 normal", "S to north/Y: over T, Y; points 1 reverse");
    }

    //   S>     ,- L0 -.    ,- L1 -.
    //   A --- W0 - M0 - W1 -- M1 - W2 ... W40, then a buffer or a reversing loop
    [Theory]
    [InlineData("down = buffer", "")]
    [InlineData("down { points = z, normal = N, reverse = S }", "\nN: up = W40, down = S\nS: up = W40, down = N")]
    public void Endless_choice_is_refused_even_if_no_path_leads_anywhere(string end, string beyond)
    {
        static string Up(int i) => i == 0 ? "up = A" : $"up {{ points = t{i}, normal = M{i - 1}, reverse = L{i - 1} }}";
        var loops = Enumerable
            .Range(0, 40)
            .Select(i =>
                $"W{i}: {Up(i)}, down {{ points = f{i}, normal = M{i}, reverse = L{i} }}\nM{i}: up = W{i}, down = W{i + 1}\nL{i}: up = W{i}, down = W{i + 1}\n"
            );
        var points =
            string.Join(' ', Enumerable.Range(0, 40).Select(i => $"f{i} t{i + 1}")) + (beyond == "" ? "" : " z");

        Assert.Equal(
            "signal S has more than 256 paths, or one longer than 200 tracks",
            OnlyFault(
                Sketch.Text(
                    $"A: up = boundary, down = W0\n{string.Concat(loops)}W40: {Up(40)}, {end}{beyond}",
                    points,
                    "S: on = A, facing = down"
                )
            )
        );
    }

    //   H0>  ,-- L0 D0> --.   H1>
    //   A0 W0 -- M0 S0> -- E0 A1 ...
    [Fact]
    public void A_long_line_has_all_its_routes()
    {
        const int Loops = 250;
        var each = Enumerable.Range(0, Loops).ToList();
        var tracks = each.Select(i =>
            $$"""
                A{{i}}: up = {{(i == 0 ? "boundary" : $"E{i - 1}")}}, down = W{{i}}
                W{{i}}: up = A{{i}}, down { points = f{{i}}, normal = M{{i}}, reverse = L{{i}} }
                M{{i}}: up = W{{i}}, down = E{{i}}
                L{{i}}: up = W{{i}}, down = E{{i}}
                E{{i}}: up { points = t{{i}}, normal = M{{i}}, reverse = L{{i}} }, down = {{(
                    i == Loops - 1 ? "boundary" : $"A{i + 1}"
                )}}
                """
        );
        var signals = each.Select(i =>
            $"H{i}: on = A{i}, facing = down\nS{i}: on = M{i}, facing = down\nD{i}: on = L{i}, facing = down"
        );

        var railway = Railways.Parse(
            Sketch.Text(
                string.Join('\n', tracks),
                string.Join(' ', each.Select(i => $"f{i} t{i}")),
                string.Join('\n', signals)
            )
        );

        Assert.Equal(4 * Loops, railway.Scheme.Routes.Count);
    }

    private static string OnlyFault(string text) =>
        Assert.Single(Assert.Throws<BadInputException>(() => Railways.Parse(text)).Faults).Message;
}
