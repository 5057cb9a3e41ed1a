namespace Tappet.Signalling.Tests;

/// <summary>The level crossing of <see cref="SampleLayouts.Junction"/>, whose strike-in track is C.</summary>
public class CrossingTests
{
    private readonly TestBench bench = new(SampleLayouts.Junction);

    [Fact]
    public void It_warns_from_the_strike_in_until_the_train_has_passed() =>
        bench.Play(
            """
            set signal 3 to 5
            set signal 5
            train T enters at signal 3 length 100m speed 36km/h
            wait 9s
            expect crossing Road is idle
            wait 1s
            expect crossing Road is warning
            wait 17s                          # 8s of lights, then 10s for the booms
            expect crossing Road is warning
            wait 1s
            expect crossing Road is closed
            wait 91s
            expect crossing Road is closed
            wait 1s
            expect track X is clear
            expect crossing Road is warning
            wait 10s
            expect crossing Road is idle
            """
        );

    [Fact]
    public void A_train_with_no_route_towards_it_does_not_start_it() =>
        bench.Play(
            """
            occupy track C
            expect crossing Road is idle
            occupy track X
            expect crossing Road is active
            """
        );

    [Fact]
    public void A_signal_waits_for_the_full_warning_if_the_train_is_already_close() =>
        new TestBench(SampleLayouts.Junction + "locations.junction.crossings.Road.strike-in = 1100m").Play(
            """
            train T enters at signal 3 length 100m by hand
            expect crossing Road is idle
            set signal 3 to 5
            wait 24999ms
            expect crossing Road is closed
            expect signal 3 is stop
            wait 1ms
            expect signal 3 is proceed
            """
        );

    [Fact]
    public void A_failure_leaves_it_warning() =>
        bench.Play(
            """
            fail crossing Road
            wait 1h
            expect crossing Road is warning
            repair crossing Road
            wait 10s
            expect crossing Road is idle
            """
        );

    [Fact]
    public void A_restart_does_not_raise_the_booms() =>
        bench.Play(
            """
            occupy track X
            wait 18s
            restart all
            wait 1s
            expect crossing Road is closed
            """
        );
}
