using Tappet.Layout.Commands;

namespace Tappet.Field.Tests;

public class ClockTests
{
    private static readonly Item Night = new("halt", Kinds.Period, "night");

    private readonly TestBench bench = new(Wayside.Data);

    [Fact]
    public void A_scenario_starts_at_noon_and_a_period_comes_round_every_day() =>
        bench.Play(
            """
            wait 9h59m59s
            expect period night is off
            wait 1s
            expect period night is on
            wait 7h59m59s
            expect period night is on
            wait 1s
            expect period night is off
            wait 16h
            expect period night is on
            """
        );

    [Fact]
    public void Setting_the_clock_acts_at_once_and_shortens_no_timer() =>
        bench.Play(
            """
            press button "Road start"
            expect bells Road is ringing
            set clock to 23:30
            expect bells Road is silent
            expect crossing Road is warning
            set clock to 6:00
            expect bells Road is ringing
            """
        );

    [Theory]
    [InlineData("24:00")]
    [InlineData("10pm")]
    [InlineData("22")]
    public void Only_the_24_hour_clock_is_understood(string time) =>
        Assert.Contains(
            "is not a time of day",
            Assert.Throws<NotUnderstoodException>(() => bench.Read($"set clock to {time}")).Message
        );

    [Fact]
    public void A_real_clock_is_followed_when_it_is_changed_but_not_in_its_jitter()
    {
        var field = new SimulatedField(bench.Simulation.Field);
        TimeSwitch At(string local)
        {
            field.FollowClock(TimeOnly.Parse(local, System.Globalization.CultureInfo.InvariantCulture), field.Now);
            field.AdvanceTo(field.Now);
            return (TimeSwitch)field.Read(Night);
        }

        Assert.Equal(
            [TimeSwitch.On, TimeSwitch.On, TimeSwitch.Off],
            [At("22:00:00"), At("21:59:59.9"), At("21:00:00")]
        );
        Assert.Equal(field.Now + TimeSpan.FromMinutes(1), field.NextEvent);
        Assert.Contains("keeps local time", field.Apply(bench.Read("set clock to 23:00") as FieldCommand));
    }
}
