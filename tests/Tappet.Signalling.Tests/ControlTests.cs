namespace Tappet.Signalling.Tests;

/// <summary>
/// The switches, buttons, latches, timers and alarms of <see cref="BranchLine"/>, and the routes that they work.
/// </summary>
public class ControlTests
{
    private readonly TestBench bench = new(BranchLine.Data);

    [Fact]
    public void A_switch_goes_only_to_a_position_that_is_in_use_and_whose_needs_are_met() =>
        bench.Play(
            """
            refuse turn switch control spare
            set signal 1
            refuse turn switch control closing
            cancel signal 1
            turn switch control closing
            expect switch control is closing
            """
        );

    [Fact]
    public void A_closed_panel_takes_no_orders_and_sets_routes_by_itself() =>
        bench.Play(
            """
            turn switch control closing
            refuse set signal 1
            refuse call points 11 reverse
            occupy track A
            expect signal 1 is proceed
            turn switch control local
            expect signal 1 is proceed
            cancel signal 1
            expect signal 1 is stop
            """
        );

    [Fact]
    public void A_box_is_worked_only_from_the_place_that_has_control() =>
        bench.Play(
            """
            refuse set signal 1 from west
            set signal 1 from centre
            turn switch control local
            refuse cancel signal 1 from centre
            cancel signal 1 from west
            """
        );

    [Fact]
    public void A_local_button_works_only_once_the_remote_box_is_silent() =>
        bench.Play(
            """
            press button local
            expect signal 1 is stop
            fail link centre
            wait 1s
            refuse set signal 1 from centre
            press button local
            expect signal 1 is proceed
            """
        );

    [Fact]
    public void A_latch_holds_one_route_and_survives_a_restart() =>
        bench.Play(
            """
            set signal 1 to Bay
            press button "11 operate" for 2s
            wait 4s
            expect route "1 to Bay" is set
            expect signal 1 is stop
            press button accept
            restart all
            expect signal 1 is proceed
            """
        );

    [Fact]
    public void A_call_waits_for_a_timer_which_a_restart_starts_again() =>
        bench.Play(
            """
            occupy track A
            set signal 1 to Bay
            wait 30s
            restart box west
            wait 59999ms
            expect route "1 to Bay" is free
            wait 1ms
            expect route "1 to Bay" is setting
            """
        );

    [Fact]
    public void A_route_is_pre_set_without_clearing_its_signal() =>
        bench.Play(
            """
            press button "call up"
            wait 59999ms
            expect lamp "3 route" is flashing
            wait 1ms
            expect lamp "3 route" is lit
            expect signal 3 is stop
            refuse set signal 8
            set signal 3
            expect signal 3 is proceed
            """
        );

    [Fact]
    public void An_alarm_sounds_once_for_each_cause() =>
        bench.Play(
            """
            restart all
            expect alarm panel is quiet
            fail detector slip
            expect alarm panel is sounding
            expect signal 5 is stop
            acknowledge alarm panel
            restart all
            expect alarm panel is acknowledged
            repair detector slip
            expect alarm panel is quiet
            turn switch control closing
            press button hush
            expect alarm panel is quiet
            turn switch control local
            expect alarm panel is sounding
            """
        );

    [Theory]
    [InlineData("300m", "", "passed")]
    [InlineData("301m", "", "tripped")]
    [InlineData("20m", "train T is out-of-gauge", "tripped")]
    public void A_detector_looks_at_the_train_on_its_track(string length, string more, string reading) =>
        bench.Play(
            $"""
            expect detector length is normal
            train T enters at signal 1 length {length} by hand
            {more}
            expect detector length is {reading}
            """
        );
}
