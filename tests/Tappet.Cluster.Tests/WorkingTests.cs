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
        await using var rig = await Rig.StartAsync("a", "b");
        Assert.Equal(Verdict.Accepted, (await rig.TryAsync("a", "set signal 2UM", "key")).Verdict);
        await rig.PassAsync(1);
        Assert.Equal("caution", rig.Shown("a", "signal", "2UM"));
        Assert.Equal(rig["b"].Indications.Picture().Items, rig["a"].Indications.Picture().Items);
        Assert.True((await rig.TryAsync("b", "set signal 2UM", "key")).IsRepeat);

        var refusal = await rig.TryAsync("b", "set signal 1DM");
        Assert.Equal(Verdict.Refused, refusal.Verdict);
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
        await using var rig = await Rig.StartAsync("a", "b");
        await rig.DoAsync("b", "set signal 2UM");
        Assert.Equal("caution", rig.Shown("b", "signal", "2UM"));

        rig.Delivers = (from, _, _) => fault == "cut one way" && from == "b";
        await (fault == "crash" ? rig.CrashAsync("a") : Task.CompletedTask);
        await rig.PassAsync(0.8);
        Assert.Equal(("stop", "unknown"), (rig.Shown("b", "signal", "2UM"), rig.Shown("b", "track", "1ST")));
        Assert.Equal(Verdict.Unavailable, (await rig.TryAsync("b", "set signal 1DM")).Verdict);
        await rig.DoAsync("b", "set signal 2DM");
        Assert.NotEqual("stop", rig.Shown("b", "signal", "2DM"));
        Assert.Equal(Health.Degraded, rig["b"].Indications.Status.Health);

        await (fault == "crash" ? rig.StartAsync("a") : Task.CompletedTask);
        await rig.TryAsync("a", "set signal 1DM");
        await rig.PassAsync(2);
        Assert.Equal("stop", rig.Shown("a", "signal", "1DM"));

        rig.Delivers = (_, _, _) => true;
        await rig.PassAsync(2);
        Assert.Equal(
            ("caution", "stop", Health.Working),
            (rig.Shown("a", "signal", "2UM"), rig.Shown("b", "signal", "1DM"), rig["b"].Indications.Status.Health)
        );
    }

    [Fact(Timeout = Patience)]
    public async Task Both_ends_never_get_a_single_line_however_packets_are_lost()
    {
        await using var rig = await Rig.StartAsync("a", "b");
        var random = new Random(6);
        var won = 0;
        rig.Watch = () =>
            Assert.Contains("stop", new[] { rig.Shown("a", "signal", "1DM"), rig.Shown("b", "signal", "2UM") });
        for (int race = 0; race < 20; race++)
        {
            rig.Delivers = (_, _, _) => random.Next(4) > 0;
            await Task.WhenAll(rig.Begin("a", "set signal 1DM"), rig.Begin("b", "set signal 2UM"));
            await rig.PassAsync(2);
            rig.Delivers = (_, _, _) => true;
            await rig.PassAsync(1);
            won += rig.Shown("a", "signal", "1DM") == rig.Shown("b", "signal", "2UM") ? 0 : 1;
            await Task.WhenAll(rig.Begin("a", "cancel signal 1DM"), rig.Begin("b", "cancel signal 2UM"));
            await rig.PassAsync(1);
        }

        Assert.InRange(won, 10, 20);
    }

    [Fact(Timeout = Patience)]
    public async Task A_command_that_lay_in_a_buffer_while_its_node_was_frozen_is_not_carried_out()
    {
        await using var rig = await Rig.StartAsync("a", "b");
        List<Packet> buffered = [];
        rig.Delivers = (from, _, packet) =>
        {
            buffered.AddRange(from == "a" ? [packet] : []);
            return false;
        };
        Assert.Equal(Verdict.Unavailable, (await rig.TryAsync("a", "occupy track 2MT")).Verdict);
        await rig.PassAsync(1);

        Assert.Contains(buffered, packet => packet.Requests.Count > 0);
        buffered.ForEach(rig["b"].Exchange.Receive);
        rig.Delivers = (_, _, _) => true;
        await rig.PassAsync(2);
        Assert.Equal("clear", rig.Shown("a", "track", "2MT"));
    }

    [Fact(Timeout = Patience)]
    public async Task A_node_with_an_older_epoch_is_not_obeyed_even_if_it_is_the_only_one_heard()
    {
        await using var rig = new Rig("az", "b");
        await rig.StartAsync("b");
        await rig.StartAsync("z", lease: new StubbornLease(1));
        await rig.PassAsync(2);
        await rig.DoAsync("b", "set signal 2UM");
        Assert.Equal("caution", rig.Shown("b", "signal", "2UM"));

        rig.Delivers = (from, to, _) => from == "b" || to == "b";
        await rig.StartAsync("a", lease: new StubbornLease(2));
        await rig.PassAsync(2);
        await rig.CrashAsync("a");
        await rig.PassAsync(3);

        Assert.Equal(Health.Working, rig["z"].Indications.Status.Health);
        Assert.Equal(("stop", "unknown"), (rig.Shown("b", "signal", "2UM"), rig.Shown("b", "track", "1ST")));
        Assert.Equal(Verdict.Unavailable, (await rig.TryAsync("z", "occupy track 2MT")).Verdict);
        Assert.Equal("clear", rig.Shown("b", "track", "2MT"));
    }

    [Fact(Timeout = Patience)]
    public async Task A_node_with_other_railway_data_is_turned_away_by_name()
    {
        await using var rig = new Rig("a", "b");
        await rig.StartAsync("a");
        await rig.StartAsync("b", Railways.Parse(PassingLoops.Write(2).Replace("throw-time = 4s", "throw-time = 5s")));
        await rig.PassAsync(2);

        Assert.Equal(
            "Nothing is heard from loop-2 (node b). Node b is turned away, because it has other railway data.",
            rig["a"].Indications.Status.Problem
        );
        Assert.Equal(Standing.TurnedAway, rig["b"].Exchange.Nodes()[0].State);
    }

    /// <summary>A lease that its holder never doubts, as on a machine whose clock stood still.</summary>
    private sealed class StubbornLease(long epoch) : ILease
    {
        public long Epoch => epoch;

        public string Loss => null;

        public Task<string> TakeAsync() => Task.FromResult<string>(null);

        public Task GiveUpAsync() => Task.CompletedTask;
    }
}
