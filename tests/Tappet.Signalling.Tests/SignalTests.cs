namespace Tappet.Signalling.Tests;

/// <summary>Signals and restarts, on <see cref="SampleLayouts.Junction"/>.</summary>
public class SignalTests
{
    private readonly TestBench bench = new(SampleLayouts.Junction);

    [Fact]
    public void An_automatic_signal_clears_again_once_a_train_is_beyond_its_overlap() =>
        bench.Play(
            """
            expect signal 1 is caution
            set signal 3 to 5
            expect signal 1 is clear
            train T enters at signal 1 length 100m speed 36km/h
            wait 119s
            expect signal 1 is stop
            wait 1s
            expect signal 1 is caution
            """
        );

    [Fact]
    public void A_signal_goes_to_stop_behind_a_train_without_any_message() =>
        bench.Play(
            """
            set signal 3 to 5
            delay messages from junction to signal 3
            occupy track J
            expect signal 3 is stop
            """
        );

    [Fact]
    public void A_held_signal_stays_at_stop_while_its_condition_may_hold() =>
        new TestBench(
            SampleLayouts.Junction
                + """
                locations.junction { keys.W {}, signals.1.held-while = "key W out" }
                """
        ).Play(
            """
            take key W
            expect signal 1 is stop
            restore key W
            expect signal 1 is proceed
            fail link key W
            wait 1s
            expect signal 1 is stop
            """
        );

    [Fact]
    public void Approach_locking_ends_early_only_on_a_fresh_word_that_the_approach_is_clear() =>
        bench.Play(
            """
            set signal 3 to 5
            delay messages from track B to signal 3
            occupy track B
            cancel signal 3
            wait 1m
            deliver messages
            expect route "3 to 5" is approach-locked
            clear track B
            expect route "3 to 5" is free
            """
        );

    [Theory]
    [InlineData("all")]
    [InlineData("signal 3")]
    [InlineData("points P")]
    [InlineData("track J")]
    [InlineData("box junction")]
    public void A_restart_keeps_a_route_and_its_locks(string what) =>
        bench.Play(
            $"""
            set signal 3 to Siding
            wait 4s
            restart {what}
            expect signal 3 is proceed
            refuse call points P normal
            train T enters at signal 3 length 100m by hand
            move train T
            restart {what}
            expect signal 3 is stop
            refuse call points P normal
            move train T
            draw up train T
            call points P normal
            """
        );
}
