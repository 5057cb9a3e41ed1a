using Tappet.Layout;

namespace Tappet.Cluster.Tests;

//        node a              node b
//   1AT - 1MT - 1BT - 1ST | 2AT - 2MT - 2BT - 2ST
//          1DM>      2DH> |      <2UM
public sealed class WorkingTests
{
    private const int Patience = 300_000;

    [Fact(Timeout = Patience)]
    public async Task Any_node_shows_the_whole_railway_and_passes_a_command_to_its_owner_once()
    {
        await using var cluster = await InProcessCluster.StartAsync("a", "b");
        Assert.Equal(CommandStatus.Accepted, (await cluster.TryAsync("a", "set signal 2UM", "key")).Status);
        await cluster.PassAsync(1);
        Assert.Equal("caution", cluster.Shown("a", "signal", "2UM"));
        Assert.Equal(cluster["b"].Indications.Picture().Items, cluster["a"].Indications.Picture().Items);
        Assert.True((await cluster.TryAsync("b", "set signal 2UM", "key")).IsRepeat);

        var refusal = await cluster.TryAsync("b", "set signal 1DM");
        Assert.Equal(CommandStatus.Refused, refusal.Status);
        Assert.Contains(refusal.Reasons, reason => reason.Contains("2UM"));
    }

    [Theory(Timeout = Patience)]
    [InlineData("crash")]
    [InlineData("cut")]
    [InlineData("cut one way")]
    public async Task A_node_that_is_cut_off_stops_what_depends_on_its_neighbour_and_works_the_rest_and_loses_no_lock(
        string fault
    )
    {
        await using var cluster = await InProcessCluster.StartAsync("a", "b");
        await cluster.DoAsync("b", "set signal 2UM");
        Assert.Equal("caution", cluster.Shown("b", "signal", "2UM"));

        cluster.Delivers = (from, _, _) => fault == "cut one way" && from == "b";
        await (fault == "crash" ? cluster.CrashAsync("a") : Task.CompletedTask);
        await cluster.PassAsync(0.8);
        Assert.Equal(("stop", "unknown"), (cluster.Shown("b", "signal", "2UM"), cluster.Shown("b", "track", "1ST")));
        Assert.Equal(CommandStatus.Unavailable, (await cluster.TryAsync("b", "set signal 1DM")).Status);
        await cluster.DoAsync("b", "set signal 2DM");
        Assert.NotEqual("stop", cluster.Shown("b", "signal", "2DM"));
        Assert.Equal(Health.Degraded, cluster["b"].Indications.Status.Health);

        await (fault == "crash" ? cluster.StartAsync("a") : Task.CompletedTask);
        await cluster.TryAsync("a", "set signal 1DM");
        await cluster.PassAsync(2);
        Assert.Equal("stop", cluster.Shown("a", "signal", "1DM"));

        cluster.Delivers = (_, _, _) => true;
        await cluster.PassAsync(2);
        Assert.Equal(
            ("caution", "stop", Health.Working),
            (
                cluster.Shown("a", "signal", "2UM"),
                cluster.Shown("b", "signal", "1DM"),
                cluster["b"].Indications.Status.Health
            )
        );
    }

    [Fact(Timeout = Patience)]
    public async Task Both_ends_never_get_a_single_line_however_packets_are_lost()
    {
        await using var cluster = await InProcessCluster.StartAsync("a", "b");
        var random = new Random(6);
        var won = 0;
        cluster.Watch = () =>
            Assert.Contains("stop", new[] { cluster.Shown("a", "signal", "1DM"), cluster.Shown("b", "signal", "2UM") });
        for (int race = 0; race < 20; race++)
        {
            cluster.Delivers = (_, _, _) => random.Next(4) > 0;
            await Task.WhenAll(cluster.Begin("a", "set signal 1DM"), cluster.Begin("b", "set signal 2UM"));
            await cluster.PassAsync(2);
            cluster.Delivers = (_, _, _) => true;
            await cluster.PassAsync(1);
            won += cluster.Shown("a", "signal", "1DM") == cluster.Shown("b", "signal", "2UM") ? 0 : 1;
            await Task.WhenAll(cluster.Begin("a", "cancel signal 1DM"), cluster.Begin("b", "cancel signal 2UM"));
            await cluster.PassAsync(1);
        }

        Assert.InRange(won, 10, 20);
    }

    [Fact(Timeout = Patience)]
    public async Task A_command_that_lay_in_a_buffer_while_its_node_was_frozen_is_not_carried_out()
    {
        await using var cluster = await InProcessCluster.StartAsync("a", "b");
        List<Packet> buffered = [];
        cluster.Delivers = (from, _, packet) =>
        {
            buffered.AddRange(from == "a" ? [packet] : []);
            return false;
        };
        Assert.Equal(CommandStatus.Unavailable, (await cluster.TryAsync("a", "occupy track 2MT")).Status);
        await cluster.PassAsync(1);

        Assert.Contains(buffered, packet => packet.Requests.Count > 0);
        buffered.ForEach(cluster["b"].Cluster.Receive);
        cluster.Delivers = (_, _, _) => true;
        await cluster.PassAsync(2);
        Assert.Equal("clear", cluster.Shown("a", "track", "2MT"));
    }

    [Fact(Timeout = Patience)]
    public async Task A_node_with_an_older_epoch_is_not_obeyed_even_if_it_is_the_only_one_heard()
    {
        await using var cluster = new InProcessCluster("az", "b");
        await cluster.StartAsync("b");
        await cluster.StartAsync("z", lease: new StubbornLease(1));
        await cluster.PassAsync(2);
        await cluster.DoAsync("b", "set signal 2UM");
        Assert.Equal("caution", cluster.Shown("b", "signal", "2UM"));

        cluster.Delivers = (from, to, _) => from == "b" || to == "b";
        await cluster.StartAsync("a", lease: new StubbornLease(2));
        await cluster.PassAsync(2);
        await cluster.CrashAsync("a");
        await cluster.PassAsync(3);

        Assert.Equal(Health.Working, cluster["z"].Indications.Status.Health);
        Assert.Equal(("stop", "unknown"), (cluster.Shown("b", "signal", "2UM"), cluster.Shown("b", "track", "1ST")));
        Assert.Equal(CommandStatus.Unavailable, (await cluster.TryAsync("z", "occupy track 2MT")).Status);
        Assert.Equal("clear", cluster.Shown("b", "track", "2MT"));
    }

    [Fact(Timeout = Patience)]
    public async Task A_node_with_other_railway_data_is_turned_away_by_name()
    {
        await using var cluster = new InProcessCluster("a", "b");
        await cluster.StartAsync("a");
        await cluster.StartAsync(
            "b",
            Railways.Parse(PassingLoops.Write(2).Replace("throw-time = 4s", "throw-time = 5s"))
        );
        await cluster.PassAsync(2);

        Assert.Equal(
            "Nothing is heard from loop-2 (node b). Node b is turned away, because it has other railway data.",
            cluster["a"].Indications.Status.Problem
        );
        Assert.Equal(PeerState.TurnedAway, cluster["b"].Cluster.Nodes()[0].State);
    }

    /// <summary>A lease that is always renewed, as by a store that had lost track of its holder.</summary>
    private sealed class StubbornLease(long epoch) : ILease
    {
        public long Epoch => epoch;

        public string Take() => null;

        public string Renew() => null;

        public void GiveUp() { }
    }
}
