namespace Tappet.Field.Tests;

public class ShuntingTests
{
    private readonly TestBench bench = new(Wayside.Data);

    private IReadOnlyList<Train> Trains => bench.Simulation.Field.Traffic.Trains;

    [Theory]
    [InlineData(1)]
    [InlineData(499.5)]
    [InlineData(500)]
    [InlineData(500.5)]
    [InlineData(799)]
    public void Dividing_anywhere_and_coupling_again_gives_the_same_train(double cut)
    {
        bench.Play("train T1 enters at signal 1 length 800m by hand");
        var whole = Trains[0].Extent(bench.Simulation.Field.Topology).ToList();
        bench.Play(FormattableString.Invariant($"divide train T1 into T1 and T2 at {cut}m"));
        Assert.Equal([cut, 800 - cut], Trains.Select(train => train.Length));

        bench.Play("couple train T2 to T1\nexpect train T2 is gone");
        Assert.Equal(whole, Assert.Single(Trains).Extent(bench.Simulation.Field.Topology));
    }

    [Fact]
    public void The_rear_portion_keeps_its_track_occupied_and_needs_a_signal_of_its_own() =>
        bench.Play(
            """
            train T1 enters at signal 1 length 400m by hand
            expect detector length is tripped
            set signal 1 to 3
            divide train T1 into loco and wagons at 20m
            expect detector length is tripped
            refuse move train wagons
            refuse draw up train wagons
            move train loco
            inch train loco
            expect track A is occupied
            draw up train wagons
            refuse move train wagons
            """
        );

    [Fact]
    public void A_locomotive_sets_back_past_a_signal_at_stop_and_takes_the_name_and_direction_of_its_wagons() =>
        bench.Play(
            """
            train wagons enters at signal 1 length 200m by hand
            train loco enters at signal 6 length 20m by hand
            refuse couple train loco to wagons
            call points 11 reverse
            wait 10s
            couple train loco to wagons
            expect train loco is gone
            expect track Siding is clear
            expect train wagons is on track P
            move train wagons
            expect train wagons is on track Siding
            """
        );

    [Fact]
    public void A_coupling_move_crosses_a_road_only_once_it_has_been_warned_and_ends_the_warning_behind_it() =>
        bench.Play(
            """
            train wagons enters at signal 3 length 100m by hand
            train loco enters at signal X length 20m by hand
            refuse couple train loco to wagons
            press button "Road start"
            wait 24s
            refuse couple train loco to wagons
            wait 1s
            couple train loco to wagons
            wait 30s
            expect crossing Road is idle
            """
        );

    [Theory]
    [InlineData("divide train T1 into A and B at 1200m", "train T1 is only 1200m long")]
    [InlineData("divide train T1 into A and B at 1100m", "that part of train T1 is beyond the boundary")]
    [InlineData("divide train T1 into A and a at 20m", "each portion needs a name of its own")]
    [InlineData("divide train T1 into T1 and t2 at 20m", "there is already a train T2")]
    [InlineData("divide train T3 into A and B at 20m", "train T3 drives itself")]
    [InlineData("divide train T9 into A and B at 20m", "there is no train T9")]
    [InlineData("couple train T1 to T3", "train T3 drives itself")]
    [InlineData("couple train T1 to T2", "train T1 cannot be coupled: signal 3 is in the way")]
    [InlineData("couple train T2 to T1", "train T2 cannot be coupled: train T1 is not ahead of it as the points lie")]
    [InlineData("couple train T2 to T2", "train T2 cannot be coupled: train T2 is not ahead of it as the points lie")]
    public void What_cannot_be_done_is_refused_and_moves_nothing(string line, string reason)
    {
        bench.Play(
            """
            train T1 enters at signal 1 length 1200m by hand
            train T2 enters at signal 5 length 100m by hand
            train T3 enters at signal 6 length 100m
            """
        );
        var before = Trains.ToList();

        Assert.Equal([reason], bench.Fail(line).Reasons);
        Assert.Equal(before, Trains);
    }
}
