using Tappet.Field;
using Tappet.Runtime;

namespace Tappet.Runtime.Tests;

public sealed class SteppedActorsTests
{
    [Fact]
    public void Real_actors_run_exactly_as_bare_controllers_do()
    {
        using var actors = new SteppedActors(Lithgow.Network);
        var real = new Simulation(Lithgow.Railway, Lithgow.Interlocking, actors);
        var bare = new Simulation(Lithgow.Railway, Lithgow.Interlocking);
        var variables = Lithgow.Network.Machines.SelectMany(machine => machine.Variables).ToList();

        foreach (
            var command in new[]
            {
                "reverse lever 3",
                "restart all",
                "reverse lever 10",
                "normal lever 3",
                "wait 3m",
                "reverse lever 12",
                "restart points 12",
                "wait 10s",
            }.Select(Lithgow.Command)
        )
        {
            Assert.Equal(bare.Execute(command), real.Execute(command));
            Assert.Equal(variables.Select(bare.Read), variables.Select(real.Read));
        }

        Assert.Equal("reverse", real.Board.Shown(Lithgow.Item("points", "12")));
    }

    [Fact]
    public void Each_has_a_fresh_journal_that_counts_its_starts()
    {
        var lever = Lithgow.Operate("reverse lever 3");
        using SteppedActors first = new(Lithgow.Network),
            second = new(Lithgow.Network);
        var simulation = new Simulation(Lithgow.Railway, Lithgow.Interlocking, first);
        simulation.Execute(lever);
        simulation.Execute(Lithgow.Command("restart all"));

        Assert.Equal(
            "normal",
            new Simulation(Lithgow.Railway, Lithgow.Interlocking, second).Board.Shown(lever.Order.Item)
        );
        Assert.Equal(
            [1, 2],
            first.JournalOf(lever.Actor).Select(entry => entry.Incarnation).Where(number => number > 0)
        );
        Assert.Contains(
            new Fact("LeverMoved", "lever 3", "reverse"),
            first.JournalOf(lever.Actor).SelectMany(entry => entry.AllFacts)
        );
    }
}
