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
        await using var rig = new Rig("a", "b");
        await rig.StartAsync("a", railway);
        await rig.StartAsync("b", railway);
        await rig.PassAsync(2);
        await rig.DoAsync(
            "b",
            "request toa 7 for Civil between signal 1UH and signal 2DH",
            "block signal 1DM",
            "block signal 1DL",
            "block signal 2UM by Civil because flood",
            "block signal 2UL"
        );
        await rig.PassAsync(1);
        await rig.DoAsync("b", "issue authority 7");
        await rig.PassAsync(1);
        Assert.Equal(rig["a"].Indications.Picture().Notes, rig["b"].Indications.Picture().Notes);
        Assert.Contains(rig["a"].Indications.Picture().Notes, note =>
            note is { Item.Name: "2UM", Key: "Civil", Text: "flood" }
        );

        rig.Delivers = (_, _, _) => false;
        await rig.CrashAsync("b");
        await rig.StartAsync("b", railway);
        await rig.PassAsync(2);
        Assert.Equal("in-force", rig.Shown("a", "worksite", "1ST"));
        Assert.Contains(
            "relies on signal 2UM blocked",
            Assert.Single((await rig.TryAsync("b", "unblock signal 2UM by Civil")).Reasons)
        );

        // Node b cannot know that it has been given up until the two are in touch again.
        await rig.DoAsync("a", "give up authority 7");
        await rig.PassAsync(2);
        Assert.Equal(Verdict.Refused, (await rig.TryAsync("b", "unblock signal 2UM by Civil")).Verdict);
        rig.Delivers = (_, _, _) => true;
        await rig.PassAsync(2);
        await rig.DoAsync("b", "unblock signal 2UM by Civil");
    }

    [Needs(Services.PostgreSql)]
    public async Task A_standby_takes_over_an_authority_with_its_protection()
    {
        await using var rack = new Rack("1", parts: 1, Services.Address(Services.PostgreSql));
        File.AppendAllText(
            rack.PathOf("line.conf"),
            "\nlocations.loop-1.areas.yard { locations = loop-1, authorities.toa.protection = blocking }"
        );
        await rack.StartAsync("node-1a");
        await rack.StartAsync("node-1b");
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
            await rack.DoAsync("node-1b", command);
        }

        var (active, standby) = await rack.RolesAsync("node-1a", "node-1b");
        await rack.KillAsync(active);
        await rack.UntilStatusAsync(standby, "working");
        await rack.UntilShownAsync(standby, "worksite", "1MT", "in-force");
        await rack.UntilAsync("the block is still relied on", async () =>
            await rack.TryAsync(standby, "unblock signal 1DH by Civil") is (HttpStatusCode.Conflict, var body)
            && body.Contains("relies on")
        );
        await rack.DoAsync(standby, "give up authority 7");
        await rack.DoAsync(standby, "unblock signal 1DH by Civil");
    }
}
