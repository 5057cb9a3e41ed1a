namespace Tappet.Field.Tests;

public class IndicatorTests
{
    private readonly TestBench bench = new(Wayside.Data);

    [Fact]
    public void Two_that_face_each_other_show_proceed_until_held_or_failed() =>
        bench.Play(
            """
            expect signal X is proceed
            expect signal Y is proceed
            set signal X
            take key F
            expect signal X is stop
            expect signal Y is proceed
            refuse set signal X
            restart all
            expect signal X is stop
            restore key F
            expect signal X is proceed
            fail signal X
            expect signal X is stop
            repair signal X
            expect signal X is proceed
            turn switch "Road master emergency" on
            expect signal Y is stop
            """
        );

    [Fact]
    public void Doubt_holds_it_and_the_reason_is_given()
    {
        bench.Play("fail link key F\nwait 1s");
        Assert.Contains("it is held while key F out", bench.Fail("expect signal X is proceed").Reasons);
    }

    [Fact]
    public void A_route_runs_past_it_and_a_train_waits_at_it() =>
        bench.Play(
            """
            take key F
            set signal 1 to 3
            expect signal 1 is proceed
            train T1 enters at signal 1 length 100m
            wait 5m
            expect train T1 is at signal X
            restore key F
            wait 1m
            expect train T1 is at signal 3
            """
        );

    [Theory]
    [InlineData("49s", "X")]
    [InlineData("50s", "3")]
    public void A_train_passes_one_that_goes_to_stop_within_its_braking_distance(string running, string stopsAt) =>
        bench.Play(
            $"""
            set signal 1 to 3
            train T1 enters at signal 1 length 100m
            wait {running}
            take key F
            wait 2m
            expect train T1 is at signal {stopsAt}
            """
        );

    [Fact]
    public void A_shunt_passes_it_at_stop() =>
        bench.Play(
            """
            take key F
            train T1 enters at signal X length 100m by hand
            move train T1
            expect train T1 is on track R
            """
        );
}
