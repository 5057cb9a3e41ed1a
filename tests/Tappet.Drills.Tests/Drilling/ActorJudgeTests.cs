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
}
