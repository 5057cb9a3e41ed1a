namespace Tappet.Drills.Tests;

public class ActorJudgeTests
{
    [Theory]
    [InlineData(24, true)]
    [InlineData(26, false)]
    public void An_actor_that_keeps_writing_is_restless(int millisecondsApart, bool isRestless)
    {
        HashSet<BreachKind> found = [];
        var judge = new ActorJudge(
            DrillSetups.Lithgow.Interlocking.Network.Machines[0],
            new DrillStatistics(),
            (kind, _) => found.Add(kind)
        );

        for (int entry = 1; entry <= 1000; entry++)
        {
            judge.Acted(
                entry,
                new("LockClaimed", "a claim", "requested"),
                order: null,
                TimeSpan.FromMilliseconds(entry * millisecondsApart)
            );
        }

        Assert.Equal(isRestless ? [BreachKind.Restless] : [], found);
    }

    [Fact]
    public void Entries_that_only_record_commands_do_not_make_it_restless()
    {
        List<BreachKind> found = [];
        var machine = DrillSetups.Lithgow.Interlocking.Network.Machines[0];
        var judge = new ActorJudge(machine, new DrillStatistics(), (kind, _) => found.Add(kind));

        judge.Acted(1, new("LeverMoved", "lever 1", "reverse"), order: null, TimeSpan.Zero);
        judge.Acted(500, new("LeverMoved", "lever 1", "normal"), order: null, TimeSpan.FromSeconds(1));

        Assert.Empty(found);
    }
}
