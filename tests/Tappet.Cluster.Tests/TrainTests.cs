namespace Tappet.Cluster.Tests;

//        node a              node b                  node c
//   1AT - 1MT - 1BT - 1ST | 2AT - 2MT - 2BT - 2ST | 3AT - 3MT
//                    2DH> |                  3DH> |
public sealed class TrainTests
{
    private const int Patience = 300_000;

    [Fact(Timeout = Patience)]
    public async Task A_train_longer_than_a_territory_runs_through_three_nodes_and_its_tail_follows()
    {
        await using var cluster = await InProcessCluster.StartAsync("a", "b", "c");
        await cluster.DoAsync(
            "c",
            "train T1 enters at signal 2DH length 4500m",
            "set signal 3DH to 3DM",
            "set signal 2DM",
            "set signal 2DH to 2DM"
        );
        await cluster.PassAsync(250);

        Assert.Equal("T1 on 1ST 2AT 2MT 2BT 2ST 3AT 3MT", cluster.Trains("a"));
        Assert.Equal(
            ("occupied", "occupied", "clear"),
            (cluster.Shown("a", "track", "1ST"), cluster.Shown("b", "track", "2MT"), cluster.Shown("a", "track", "1MT"))
        );
        await cluster.PassAsync(60);
        Assert.Equal(("T1 on 2MT 2BT 2ST 3AT 3MT", "clear"), (cluster.Trains("b"), cluster.Shown("a", "track", "1ST")));

        await cluster.DoAsync("a", "remove train T1");
        Assert.DoesNotContain(cluster["a"].Indications.Picture().Items, item => item.State == "occupied");
        Assert.Empty(cluster["a"].Indications.Picture().Field.Incidents);
    }

    [Theory(Timeout = Patience)]
    [InlineData("a")]
    [InlineData("b")]
    public async Task A_crash_at_any_point_of_a_hand_over_neither_loses_nor_doubles_nor_hides_the_train(string victim)
    {
        await using var cluster = await InProcessCluster.StartAsync("a", "b");

        // The offer, the answer to it, and word that the offer is withdrawn.
        for (int steps = 0; steps <= 3; steps++)
        {
            await cluster.DoAsync("a", "train T1 enters at signal 2DH length 50m by hand", "set signal 2DH to 2DM");
            Func<string, Packet, bool>[] stages =
            [
                (from, packet) => from == "a" && packet.Borders.Leaving.Count > 0,
                (_, packet) => packet.Borders.Taken.Count > 0,
                (from, packet) => from == "a" && packet.Borders.Leaving.Count == 0,
            ];
            int done = 0;
            cluster.Delivers = (from, _, packet) => done < steps && stages[done](from, packet) && ++done > 0;
            await cluster.DoAsync("a", "move train T1");
            await cluster.PassAsync(0.3);
            Assert.Equal(steps, done);

            await cluster.CrashAsync(victim);
            await cluster.StartAsync(victim);
            await cluster.PassAsync(1);
            Assert.Equal(
                ("occupied", steps > 0 ? "occupied" : "clear"),
                (cluster.Shown("a", "track", "1ST"), cluster.Shown("b", "track", "2AT"))
            );

            cluster.Delivers = (_, _, _) => true;
            cluster.Watch = () => Assert.Equal("occupied", cluster.Shown("a", "track", "1ST"));
            await cluster.PassAsync(2);
            cluster.Watch = () => { };
            Assert.Equal("T1 on 1ST 2AT", cluster.Trains("a"));
            await cluster.DoAsync("a", "move train T1", "draw up train T1", "remove train T1");
            await cluster.PassAsync(130);
            Assert.Equal(
                (string.Empty, "clear", "clear"),
                (
                    cluster.Trains("a") + cluster.Trains("b"),
                    cluster.Shown("a", "track", "1ST"),
                    cluster.Shown("b", "track", "2AT")
                )
            );
        }
    }

    [Fact(Timeout = Patience)]
    public async Task A_train_that_was_offered_during_a_cut_does_not_pass_a_signal_that_has_since_gone_to_stop()
    {
        await using var cluster = await InProcessCluster.StartAsync("a", "b");
        await cluster.DoAsync("a", "train T1 enters at signal 2DH length 50m by hand", "set signal 2DH to 2DM");
        cluster.Delivers = (_, _, _) => false;
        await cluster.DoAsync("a", "move train T1");
        await cluster.DoAsync("b", "cancel signal 2DH");
        await cluster.PassAsync(130);
        cluster.Delivers = (_, _, _) => true;
        await cluster.PassAsync(2);

        Assert.Equal(("T1 on 1ST", "clear"), (cluster.Trains("b"), cluster.Shown("b", "track", "2AT")));
        Assert.Contains("waiting to be taken over", (await cluster.TryAsync("b", "remove train T1")).Reasons[0]);
        await cluster.DoAsync("b", "set signal 2DH to 2DM");
        Assert.Equal("T1 on 1ST 2AT", cluster.Trains("a"));
    }
}
