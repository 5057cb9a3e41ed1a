namespace Tappet.Field.Tests;

public class SimulationTests
{
    private readonly TestBench bench = new(SampleLayouts.Junction);

    [Fact]
    public void A_cut_link_is_noticed_within_a_second_and_mends_at_once() =>
        bench.Play(
            """
            set signal 3 to 5
            fail link signal 3 to points P
            wait 749ms
            expect signal 3 is proceed
            wait 1ms
            expect signal 3 is stop
            repair link signal 3 to points P
            expect signal 3 is proceed
            """
        );

    [Fact]
    public void Delayed_messages_go_unnoticed_and_arrive_however_late() =>
        bench.Play(
            """
            set signal 3 to 5
            delay messages from track C to signal 3
            occupy track C
            wait 1m
            expect signal 3 is proceed
            deliver messages
            expect signal 3 is stop
            """
        );

    [Fact]
    public void A_route_sets_though_every_other_frame_is_lost_and_the_rest_come_twice()
    {
        Dictionary<(int, int), int> sent = [];
        bench.Simulation.Weather = message =>
            (sent[(message.From, message.To)] = sent.GetValueOrDefault((message.From, message.To)) + 1) % 2 == 1
                ? []
                : [TimeSpan.Zero, TimeSpan.FromMilliseconds(400)];

        bench.Play(
            """
            set signal 3 to 5
            expect signal 3 is stop
            wait 10s
            expect signal 3 is proceed
            """
        );
    }

    [Fact]
    public void A_copy_goes_its_own_way()
    {
        bench.Play("train T enters at signal 1 length 100m");
        var copy = bench.Simulation.Copy();

        Assert.Empty(copy.Execute(bench.Read("set signal 3 to Siding")));
        copy.Execute(bench.Read("wait 5m"));

        Assert.Equal("Siding", copy.Field.Traffic.Find("T").Front.Track.Name);
        bench.Play(
            """
            wait 5m
            expect train T is at signal 3
            set signal 3 to 5
            """
        );
    }

    [Theory]
    [InlineData("expect points P is reverse", "points P are normal")]
    [InlineData("expect signal 3 is proceed", "signal 3 is stop (track C is occupied)")]
    [InlineData("expect signal 5 is not stop", "signal 5 is stop")]
    [InlineData("expect train T is gone", "train T is standing at signal 3 on track B (track C is occupied)")]
    [InlineData("expect train U is standing", "train U is not on the railway")]
    public void An_unmet_expectation_says_what_was_found(string line, string found)
    {
        bench.Play(
            """
            set signal 3 to 5
            occupy track C
            train T enters at signal 3 length 100m
            """
        );

        Assert.Equal(found, $"{bench.Fail(line)}");
    }
}
