using Tappet.Operations;

namespace Tappet.Field.Tests;

public class PlayerTests
{
    private static readonly BuiltRailway Lithgow = BuiltRailway.Named("lithgow");

    [Theory]
    [InlineData("wait 1s\nrefuse reverse lever 3\nwait 1s", 1, "it was not refused")]
    [InlineData(
        "reverse lever 12\nreverse lever 10",
        1,
        "it was refused (lever 10 is locked normal: lever 12 is reverse)"
    )]
    [InlineData("expect key F is out", 0, "key F is in")]
    [InlineData(
        "reverse lever 34\ntrain T enters at signal 95.9 length 9m by hand\nmove train T",
        2,
        "it was refused (train T cannot do that: signal 95.9 is at stop; route 95.9 to 96.3 cannot be set: lever 6 at lithgow-yard has not accepted the movement)"
    )]
    public void It_stops_at_the_first_line_that_goes_wrong(string text, int step, string finding)
    {
        var failure = Play(Lithgow, text);

        Assert.Equal((step, finding), (failure.Step, $"{failure}"));
    }

    [Fact]
    public void The_railways_own_invariants_are_watched()
    {
        var finding = Assert.Single(
            Play(BuiltRailway.LithgowWithoutLockOn("19"), "reverse lever 12\nreverse lever 19").Findings
        );

        Assert.Equal((FindingKind.Hazard, "lever-12-normal-under-4-and-19"), (finding.Kind, finding.Name));
    }

    [Fact]
    public void A_hazard_is_seen_even_if_it_is_over_before_its_command_is()
    {
        var occupied = Lithgow.Interlocking.World.Occupied(new Item("lithgow-yard", Kinds.Track, "10T"));

        var finding = Assert.Single(
            Play(
                Lithgow,
                "reverse lever 19\ntrain T enters at signal 96.3 length 9m\nwait 1m",
                [new("10T", "a train is on 10T", occupied)]
            ).Findings
        );

        Assert.Equal("10T", finding.Name);
        Assert.InRange(finding.When.TotalSeconds, 0, 0.1);
    }

    [Fact]
    public void An_accident_fails_a_scenario_that_expects_nothing()
    {
        var failure = Play(
            Lithgow,
            """
            reverse lever 19
            train T1 enters at signal 96.3 length 100m
            wait 1s
            train T2 enters at signal 96.7 length 100m
            wait 1m
            """
        );

        Assert.Equal(
            (4, FindingKind.Incident, "train T1 collided with train T2 on track 96.3A"),
            (failure.Step, failure.Findings[0].Kind, $"{failure}")
        );
    }

    private static ScenarioFailure Play(BuiltRailway built, string text, Watch[] watches = null) =>
        new Player(built.Railway, built.Interlocking, watches: watches).Play(built.Reader.Parse(text).Commands);
}
