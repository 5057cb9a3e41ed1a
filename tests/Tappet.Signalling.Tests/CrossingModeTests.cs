using Tappet.Operations;

namespace Tappet.Signalling.Tests;

/// <summary>
/// The crossings of <see cref="BranchLine"/>: Road has booms and switches, and Lane has lights with an advance warning.
/// </summary>
public class CrossingModeTests
{
    private readonly TestBench bench = new(BranchLine.Data);

    [Fact]
    public void The_master_emergency_switch_holds_signals_until_the_booms_are_down_by_hand() =>
        bench.Play(
            """
            turn switch Road master emergency on
            expect signal 5 is stop
            turn switch "Road manual operation" on
            expect lamp "Road road signals" is lit
            expect bells Road is ringing
            wait 17999ms
            expect signal 5 is stop
            wait 1ms
            expect signal 5 is proceed
            turn switch "Road manual operation" off
            expect signal 5 is stop
            turn switch "Road master emergency" off
            expect signal 5 is proceed
            """
        );

    [Fact]
    public void A_start_by_hand_gives_the_advance_warning_first_and_lapses_behind_the_train() =>
        bench.Play(
            """
            train T enters at signal 9 length 20m
            set signal 9
            expect crossing Lane is idle
            press button "Lane start"
            wait 69999ms
            expect crossing Lane is advance-warning
            expect lamp "Lane start" is flashing
            wait 1ms
            expect crossing Lane is warning
            expect lamp "Lane start" is lit
            wait 24999ms
            expect signal 9 is stop
            wait 1ms
            expect signal 9 is proceed
            wait 5s
            expect crossing Lane is idle
            """
        );

    [Fact]
    public void A_start_can_be_cancelled_until_the_signal_clears() =>
        bench.Play(
            """
            set signal 9
            press button "Lane start"
            wait 94999ms
            press button "Lane cancel"
            expect crossing Lane is idle
            wait 1m
            expect signal 9 is stop
            """
        );

    [Fact]
    public void After_that_the_crossing_warns_until_the_route_is_given_up() =>
        bench.Play(
            """
            set signal 9
            press button "Lane start"
            wait 95s
            press button "Lane cancel"
            expect crossing Lane is warning
            cancel signal 9
            expect crossing Lane is idle
            """
        );

    [Fact]
    public void A_restart_cannot_delay_the_warning_for_a_train_that_has_been_signalled() =>
        bench.Play(
            """
            set signal 10
            occupy track E
            expect crossing Lane is advance-warning
            restart crossing Lane
            expect crossing Lane is warning
            """
        );

    [Fact]
    public void Nor_can_a_restart_that_hides_the_coming_of_the_train()
    {
        var interlocking = bench.Simulation.Interlocking;
        var field = bench.Simulation.Field;
        var lane = interlocking.Network.Machines.Single(machine =>
            machine.Item is { Kind: Kinds.Crossing, Name: "Lane" }
        );
        bench.Play("set signal 10");
        var restarted = new Controller(interlocking.Network, lane.Index);
        foreach (var variable in lane.Stored)
        {
            restarted.Recover(Fact.Of(variable, bench.Simulation.Board[variable]));
        }

        var effects = restarted.Start(
            2,
            input =>
                input.Source is { Kind: Kinds.Track, Name: "E" } ? (byte)Occupancy.Occupied : field.Read(input.Source),
            default
        );

        Assert.Equal("lights", Assert.Single(effects.Facts).Value);
    }

    [Fact]
    public void The_field_reports_a_warning_that_is_too_short()
    {
        var shortened = new TestBench(BranchLine.Data + "\nlocations.west.crossings.Road.strike-in = 10m");
        shortened.Play("train T enters at signal 5 length 20m");
        var finding = shortened.Fail("wait 1m");
        Assert.Equal(
            (FindingKind.Incident, "train T reached crossing Road after 1.2s of warning, not 25s"),
            (finding.Kind, finding.Text)
        );
    }

    [Fact]
    public void No_train_is_faster_than_the_crossings_are_timed_for() =>
        bench.Play("refuse train T enters at signal 1 length 20m speed 61km/h");
}
