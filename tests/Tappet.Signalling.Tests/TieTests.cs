namespace Tappet.Signalling.Tests;

public class TieTests
{
    //        1>                <2
    //  -- A ---- B ---- C ---- D --
    //      west     |     east
    private const string SingleLine = """
        locations.west {
          box {}
          tracks {
            A { line = Main, from = 0m, to = 1000m, up = boundary, down = B }
            B { line = Main, from = 1000m, to = 2000m, up = A, down = C }
          }
          signals.1 { on = A, facing = down }
          signals.limit-1 { on = B, facing = up, kind = limit }
        }
        locations.east {
          box {}
          tracks {
            C { line = Main, from = 2000m, to = 3000m, up = B, down = D }
            D { line = Main, from = 3000m, to = 4000m, up = C, down = boundary }
          }
          signals.2 { on = D, facing = up }
          signals.limit-2 { on = C, facing = down, kind = limit }
        }
        """;

    [Theory]
    [InlineData("1", "2")]
    [InlineData("2", "1")]
    public void When_opposing_routes_each_get_half_of_the_line_the_earlier_in_the_table_gets_it_all(
        string first,
        string second
    )
    {
        var bench = new TestBench(SingleLine);
        var routes = bench.Simulation.Interlocking.Scheme.Routes;

        bench.Play(
            $"""
            delay messages from west to east
            delay messages from east to west
            set signal {first}
            set signal {second}
            expect route "{routes[0].Id.Name}" is setting
            expect route "{routes[1].Id.Name}" is setting
            deliver messages
            expect {routes[0].Signal} is proceed
            expect route "{routes[1].Id.Name}" is free
            cancel {routes[0].Signal}
            expect {routes[1].Signal} is stop
            set {routes[1].Signal}
            expect {routes[1].Signal} is proceed
            """
        );
    }

    [Fact]
    public void A_route_does_not_keep_asking_for_a_track_that_is_promised_to_a_silent_senior()
    {
        var bench = new TestBench(SingleLine);
        bench.Play(
            """
            delay messages from west to east
            delay messages from east to west
            set signal 1
            set signal 2
            deliver messages from signal 2 to track B
            fail link signal 2 to track B
            wait 1s
            deliver messages
            wait 5s
            """
        );

        Assert.EndsWith("is waiting for track B", Assert.Single(bench.Fail("set signal 1").Reasons));
        bench.Play(
            """
            repair link signal 2 to track B
            wait 1s
            cancel signal 2
            set signal 1
            expect signal 1 is proceed
            """
        );
    }

    [Fact]
    public void A_lock_is_never_taken_back_from_a_silent_holder() =>
        new TestBench(SingleLine).Play(
            """
            set signal 1
            fail link signal 1
            wait 10m
            refuse set signal 2
            """
        );
}
