namespace Tappet.Layout.Tests.Loading;

public class WrittenRouteTests
{
    [Fact]
    public void A_wrong_row_is_taken_as_it_stands_and_its_signal_gets_no_other_route()
    {
        var railway = Railways.Parse(
            Sample.WithAtWest("routes.main { from = H, to = S, tracks = [B, U], points = [\"1 reverse\"] }")
        );

        var route = Assert.Single(railway.Scheme.Routes, route => route.Signal.Name == "H");
        Assert.Equal("S", route.Exit.Name);
        Assert.Equal(
            "over B, U; points 1 reverse; crossings Road; set by lever 2",
            railway.Describe(Kinds.Route, "H to S")
        );
        railway.BuildInterlocking();
    }

    [Fact]
    public void A_row_gives_its_own_flank_overlap_lever_and_class()
    {
        var railway = Railways.Parse(
            Sample.WithAtWest(
                """
                signals.S.standing-time = 45s
                routes.main { from = H, to = S, tracks = [T], flank = ["1 normal"], overlap { tracks = [C], points = ["1 normal"] }, lever = 4, shunt = yes, source = Table }
                """
            )
        );

        var route = Assert.Single(railway.Scheme.Routes, route => route.Signal.Name == "H");
        Assert.Equal(
            "over T; flank 1 normal; overlap C; overlap points 1 normal; set by lever 4",
            railway.Describe(Kinds.Route, "H to S")
        );
        Assert.Equal(
            (true, TimeSpan.FromSeconds(45), null),
            (route.IsShunt, route.Overlap.Standing, route.Flank[0].Protects)
        );
        Assert.Equal("Table", railway.Listings.Single(listing => listing.Item == route.Id).Source);
        railway.BuildInterlocking();
    }

    [Fact]
    public void A_row_to_a_boundary_leaves_the_railway_and_is_still_accepted()
    {
        var route = Railways
            .Parse(Sample.WithAtWest("routes.out { from = S, to = C, tracks = [C] }"))
            .Scheme.Routes.Single(route => route.Signal.Name == "S");

        Assert.Equal((true, null, "9"), (route.LeavesRailway, route.Exit, Assert.Single(route.AcceptedBy).Name));
    }

    [Fact]
    public void Rows_to_one_destination_are_told_apart()
    {
        var railway = Railways.Parse(
            Sample.WithAtWest(
                """
                routes.a { from = H, to = S, tracks = [T, Siding, B], points = ["1 reverse"] }
                routes.b { from = H, to = S, tracks = [T, B] }
                routes.c { from = H, to = S, tracks = [T, B] }
                """
            )
        );

        Assert.Equal(
            ["S", "S (2)", "S via Siding"],
            railway.Scheme.Routes.Where(route => route.Signal.Name == "H").Select(route => route.Destination)
        );
        railway.BuildInterlocking();
    }

    [Fact]
    public void The_signal_out_of_a_siding_is_no_exit_for_a_row_into_the_siding_of_that_name()
    {
        var text = Sample
            .WithAtWest("routes.in { from = H, to = Siding, tracks = [T, Siding] }")
            .Swap("Y {", "Siding {");

        Assert.Null(Railways.Parse(text).Scheme.Routes.Single(route => route.Signal.Name == "H").Exit);
    }

    [Theory]
    [InlineData(
        "routes.r { from = H, to = S, tracks = »[] }",
        "\"tracks\" is empty. Fill it in, as in tracks = [1A, 1B]."
    )]
    [InlineData(
        "routes.»r { from = H, tracks = [T] }",
        "route r has no \"to\". Add it, as in to = the exit signal or the last track."
    )]
    [InlineData("routes.r { from = »HH, to = S, tracks = [T] }", "there is no signal \"HH\". Did you mean \"H\"?")]
    [InlineData(
        "routes.r { from = H, to = S, tracks = [T, B, »T] }",
        "track T is in \"tracks\" twice. Remove one of them."
    )]
    [InlineData(
        "routes.r { from = H, to = S, tracks = [T], overlap.tracks = [»T] }",
        "route r has track T both on the route and in its overlap. Remove one of them."
    )]
    [InlineData(
        "routes.r { from = H, to = S, tracks = [T], points = [\"1 normal\"], flank = [»\"1 reverse\"] }",
        "route r wants points 1 both normal and reverse. Remove one of the two."
    )]
    [InlineData(
        "routes.r { from = »End, to = S, tracks = [T] }",
        "no route can start at signal End, because it is a limit sign. Name another signal, or change its kind."
    )]
    [InlineData(
        "routes.r { from = H, to = S, tracks = [T] }, signals.H.»reads-to = [S]",
        "signal H cannot have \"reads-to\", because its routes are written out. Remove it."
    )]
    [InlineData(
        "routes.r { from = S, to = C, tracks = [C], »lever = 4 }, signals.S.kind = automatic",
        "route r cannot have \"lever\", because signal S is automatic. Remove it."
    )]
    [InlineData(
        "routes.r { from = H, to = S, tracks = [T], lever = 4 }, signals.H.other-levers.»S = 3",
        "route H to S already has a lever of its own. Remove one of them."
    )]
    public void A_bad_row_is_one_fault(string added, string fault) => Sample.WithAtWest(added).ShouldHaveFaults(fault);
}
