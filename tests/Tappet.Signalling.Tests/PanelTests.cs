namespace Tappet.Signalling.Tests;

/// <summary>Route setting and points keys, on <see cref="SampleLayouts.Junction"/>.</summary>
public class PanelTests
{
    private readonly TestBench bench = new(SampleLayouts.Junction);

    [Fact]
    public void A_route_throws_its_points_and_clears_once_they_are_detected() =>
        bench.Play(
            """
            set signal 3 to Siding
            wait 3999ms
            expect route "3 to Siding" is setting
            expect signal 3 is stop
            wait 1ms
            expect points P is reverse
            expect signal 3 is caution
            cancel signal 3
            expect route "3 to Siding" is free
            wait 1m
            expect points P is reverse
            """
        );

    [Fact]
    public void Self_normalising_points_go_back_behind_the_train() =>
        new TestBench(SampleLayouts.Junction + "locations.junction.points.P.self-normalising = yes").Play(
            """
            train T enters at signal 3 length 100m speed 36km/h
            set signal 3 to Siding
            wait 23s
            expect points P is reverse
            wait 5s
            expect points P is normal
            """
        );

    [Fact]
    public void A_route_serves_one_train() =>
        bench.Play(
            """
            set signal 3 to 5
            set signal 5
            train T enters at signal 3 length 100m
            wait 10m
            expect train T is gone
            expect signal 3 is stop
            set signal 3
            expect signal 3 is caution
            """
        );

    [Theory]
    [InlineData("set signal 3 to 5", "set signal 4", "route 4 to limit cannot be set: route 3 to 5 holds track J")]
    [InlineData("occupy track C", "set signal 3 to 5", "route 3 to 5 cannot be set: track C is occupied")]
    [InlineData(
        "call points P reverse",
        "set signal 3 to 5",
        "route 3 to 5 cannot be set: the points key at reverse calls points P reverse"
    )]
    [InlineData("set signal 3 to 5", "set signal 3 to Siding", "route 3 to Siding cannot be set: route 3 to 5 is set")]
    [InlineData(
        "set signal 3 to 5",
        "call points P reverse",
        "points P are locked normal: route 3 to 5 holds points P normal"
    )]
    [InlineData("occupy track J", "call points P reverse", "points P are locked normal: track J is occupied")]
    public void A_refusal_names_what_is_in_the_way(string first, string then, string reason)
    {
        bench.Play(first);

        Assert.Contains(reason, bench.Fail(then).Reasons);
    }

    [Fact]
    public void A_points_key_at_centre_leaves_the_points_to_routes() =>
        bench.Play(
            """
            call points P reverse
            wait 4s
            call points P centre
            expect points P is reverse
            set signal 3 to 5
            wait 4s
            expect points P is normal
            """
        );

    [Fact]
    public void Points_that_do_not_move_are_shown_failed_and_clear_no_signal() =>
        bench.Play(
            """
            fail points P
            set signal 3 to Siding
            wait 1m
            expect points P is failed
            expect signal 3 is stop
            repair points P
            wait 4s
            expect signal 3 is proceed
            """
        );

    [Fact]
    public void A_route_gives_up_its_locks_if_an_owner_stays_silent() =>
        bench.Play(
            """
            delay messages from track C to signal 3
            set signal 3 to 5
            wait 1999ms
            refuse call points P reverse
            wait 1ms
            call points P reverse
            deliver messages
            expect route "3 to 5" is free
            """
        );
}
