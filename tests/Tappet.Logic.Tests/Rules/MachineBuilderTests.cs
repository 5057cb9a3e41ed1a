namespace Tappet.Logic.Tests;

public class MachineBuilderTests
{
    private readonly MachineBuilder one;
    private readonly MachineBuilder other;

    public MachineBuilderTests()
    {
        var network = new NetworkBuilder();
        one = network.Add(new("here", "thing", "1"));
        other = network.Add(new("here", "thing", "2"));
    }

    [Fact]
    public void A_machine_reads_nothing_of_another_or_of_the_world()
    {
        var own = one.Volatile("own", "off", "on");
        foreach (
            var foreign in new[]
            {
                other.Volatile("foreign", "off", "on"),
                new Flag(Variable.InWorld("a train", ["no", "yes"])),
            }
        )
        {
            Assert.Throws<ArgumentException>(() => one.Rule("peek").When(foreign).Then(own.Set));
            Assert.Throws<ArgumentException>(() => one.Rule("poke").Then(foreign.Set));
            Assert.Throws<ArgumentException>(() => one.Timer("timer", TimeSpan.Zero, foreign));
            Assert.Throws<ArgumentException>(() => one.Shows(one.Item, Selection.Of(foreign.On)));
            Assert.Throws<ArgumentException>(() => other.Hears(one, "gossip", foreign));
        }
    }

    [Fact]
    public void A_rule_cannot_run_a_timer_out()
    {
        var timer = one.Timer("timer", TimeSpan.FromSeconds(1), Expr.True);

        Assert.Throws<ArgumentException>(() => one.Rule("cheat").Then(timer.Set));
    }

    [Fact]
    public void Names_are_unique_because_the_journal_goes_by_them()
    {
        one.Stored("lever", "Moved", "normal", "reverse");

        Assert.Throws<ArgumentException>(() => one.Volatile("lever", "off", "on"));
    }
}
