using System.Net;
using Tappet.Layout;

namespace Tappet.Cluster.Tests;

//        node a              node b
//   1AT - 1MT - 1BT - 1ST | 2AT - 2MT - 2BT - 2ST
//          1DM>  worksite |      <2UM
public sealed class AuthorityTests
{
    [Fact(Timeout = 300_000)]
    public async Task Protection_on_the_other_node_stays_locked_through_a_partition_and_a_crash()
    {
        var railway = Railways.Parse(
            PassingLoops.Write(2)
                + "\nlocations.loop-1.areas.west { locations = loop-1, authorities.toa.protection = blocking }"
        );
        await using var cluster = new InProcessCluster("a", "b");
        await cluster.StartAsync("a", railway);
        await cluster.StartAsync("b", railway);
        await cluster.PassAsync(2);
        await cluster.DoAsync(
            "b",
            "request toa 7 for Civil between signal 1UH and signal 2DH",
            "block signal 1DM",
            "block signal 1DL",
            "block signal 2UM by Civil because flood",
            "block signal 2UL"
        );
        await cluster.PassAsync(1);
        await cluster.DoAsync("b", "issue authority 7");
        await cluster.PassAsync(1);
        Assert.Equal(cluster["a"].Indications.Picture().Notes, cluster["b"].Indications.Picture().Notes);
        Assert.Contains(cluster["a"].Indications.Picture().Notes, note =>
            note is { Item.Name: "2UM", Key: "Civil", Text: "flood" }
        );

        cluster.Delivers = (_, _, _) => false;
        await cluster.CrashAsync("b");
        await cluster.StartAsync("b", railway);
        await cluster.PassAsync(2);
        Assert.Equal("in-force", cluster.Shown("a", "worksite", "1ST"));
        Assert.Contains(
            "relies on signal 2UM blocked",
            Assert.Single((await cluster.TryAsync("b", "unblock signal 2UM by Civil")).Reasons)
        );

        // Node b cannot know that it has been given up until the two are in touch again.
        await cluster.DoAsync("a", "give up authority 7");
        await cluster.PassAsync(2);
        Assert.Equal(CommandStatus.Refused, (await cluster.TryAsync("b", "unblock signal 2UM by Civil")).Status);
        cluster.Delivers = (_, _, _) => true;
        await cluster.PassAsync(2);
        await cluster.DoAsync("b", "unblock signal 2UM by Civil");
    }

    [Needs(Services.PostgreSql)]
    public async Task A_standby_takes_over_an_authority_with_its_protection()
    {
        await using var cluster = new ProcessCluster("1", parts: 1, Services.Address(Services.PostgreSql));
        File.AppendAllText(
            cluster.PathOf("line.conf"),
            "\nlocations.loop-1.areas.yard { locations = loop-1, authorities.toa.protection = blocking }"
        );
        await cluster.StartAsync("node-1a");
        await cluster.StartAsync("node-1b");
        foreach (
            string command in new[]
            {
                "request toa 7 for Civil between points 1A and points 1B",
                "block signal 1DH by Civil",
                "block signal 1UH",
                "issue authority 7",
            }
        )
        {
            await cluster.DoAsync("node-1b", command);
        }

        var (active, standby) = await cluster.RolesAsync("node-1a", "node-1b");
        await cluster.KillAsync(active);
        await cluster.UntilStatusAsync(standby, "working");
        await cluster.UntilShownAsync(standby, "worksite", "1MT", "in-force");
        await cluster.UntilAsync("the block is still relied on", async () =>
            await cluster.TryAsync(standby, "unblock signal 1DH by Civil") is (HttpStatusCode.Conflict, var body)
            && body.Contains("relies on")
        );
        await cluster.DoAsync(standby, "give up authority 7");
        await cluster.DoAsync(standby, "unblock signal 1DH by Civil");
    }
}
