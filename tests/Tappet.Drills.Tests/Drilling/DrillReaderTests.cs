using Tappet.Layout.Text;

namespace Tappet.Drills.Tests;

public class DrillReaderTests
{
    [Theory]
    [InlineData("fault = flood, for = 1s", "there is no fault \"flood\"", "one-way-partition")]
    [InlineData("fault = crash, target = nowhere, for = 1s", "there is no location \"nowhere\"", "lithgow-coal-stage")]
    [InlineData("fault = failed-points, target = 999, for = 1s", "there is no points \"999\"", "2F")]
    [InlineData("fault = actor-crash, target = kettle, for = 1s", "does not name an actor", "signal")]
    [InlineData("fault = duplication, rate = 51%, for = 1s", "is not a rate of duplication", "0% to 50%")]
    [InlineData("fault = clock-jump, target = lithgow-yard, by = 1h", "is not a jump", "-100ms to 500ms")]
    [InlineData("fault = partition, target = lithgow-yard, for = 1s", "there is only one", "nodes =")]
    [InlineData("fault = takeover, target = lithgow-yard, for = 1s", "needs a standby", "standbys = yes")]
    [InlineData("fault = pause, target = lithgow-yard", "has no \"for\"", "for = 30s")]
    [InlineData("train = 96.3, to = 97.1A", "trains do not come on at signal 96.3", "94.3")]
    [InlineData("train = 94.3, to = 93.8A", "no routes lead", "97.1A")]
    [InlineData("do = \"restart all\"", "can only give an order", "keys of their own")]
    [InlineData("await = 10T, fault = pause", "exactly one thing", "train, do, await, fault")]
    public void A_bad_step_is_refused_with_what_would_do(string step, string message, string suggestion)
    {
        var fault = Assert.Single(
            Assert
                .Throws<BadInputException>(() => DrillSetups.Lithgow.Read($"steps = [\n  {{ at = 0s, {step} }}\n]"))
                .Faults
        );

        Assert.Equal(2, fault.Place.Line);
        Assert.Contains(message, fault.Message);
        Assert.Contains(suggestion, fault.Suggestion);
    }

    [Fact]
    public void An_unknown_drill_is_refused_with_the_railways_own() =>
        Assert.Contains(
            "losing-coal-stage",
            Assert.Throws<BadInputException>(() => DrillReader.Load(DrillSetups.Lithgow, "lithgow", "fire")).Message
        );
}
