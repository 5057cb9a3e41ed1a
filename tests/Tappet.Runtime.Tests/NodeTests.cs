namespace Tappet.Runtime.Tests;

public sealed class NodeTests : IDisposable
{
    private const int Patience = 120_000;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact(Timeout = Patience)]
    public async Task Points_take_time_and_nothing_is_written_while_idle()
    {
        await using var live = await LiveLithgow.StartAsync(scratch);
        await live.DoAsync("reverse lever 12", "train T1 enters at signal 94.3 length 200m");
        Assert.Equal("moving", live["points", "12"]);
        await live.PassAsync(10);
        Assert.Equal("reverse", live["points", "12"]);

        long entries = scratch.Entries;
        await live.PassAsync(600);
        Assert.Equal(CommandStatus.Refused, (await live.TryAsync("reverse lever 10")).Status);
        Assert.Equal(entries, scratch.Entries);
    }

    [Fact(Timeout = Patience)]
    public async Task The_field_is_as_it_was_after_a_restart_and_its_trains_run_on()
    {
        NodePicture before;
        await using (var live = await LiveLithgow.StartAsync(scratch))
        {
            await live.DoAsync("reverse lever 12", "train T1 enters at signal 93.8 length 200m");
            await live.PassAsync(10);
            await live.DoAsync("occupy track 96.3A", "fail points 10", "reverse lever 23");
            before = live.Node.Indications.Picture();
            Assert.Equal("moving", Assert.Single(live.Trains).State);
        }

        await using var again = await LiveLithgow.StartAsync(scratch);
        Assert.Equal(
            before.Items.Where(each => each.Item.Kind is Kinds.Track or Kinds.Lever),
            again.Node.Indications.Picture().Items.Where(each => each.Item.Kind is Kinds.Track or Kinds.Lever)
        );
        Assert.Equal(
            ("reverse", "failed", "moving"),
            (again["points", "12"], again["points", "10"], again["points", "23"])
        );
        Assert.Equal(before.Field.Trains[0].Tracks, Assert.Single(again.Trains).Tracks);

        await again.PassAsync(300);
        Assert.Empty(again.Trains);
        Assert.Empty(again.Node.Indications.Picture().Field.Incidents);
    }

    [Fact(Timeout = Patience)]
    public async Task A_key_is_honoured_across_a_restart_and_recovery_from_snapshots()
    {
        await using (var live = await LiveLithgow.StartAsync(scratch))
        {
            var both = await Task.WhenAll(
                live.TryAsync("reverse lever 12", "first"),
                live.TryAsync("reverse lever 12", "first")
            );
            Assert.Single(both, outcome => outcome.IsRepeat);
            await live.DoAsync("normal lever 12", "occupy track 96.3A");
            await Task.WhenAll(
                Enumerable.Range(0, ActorCore.SnapshotEvery).Select(_ => live.DoAsync("normal lever 12"))
            );
            await Task.WhenAll(
                Enumerable.Range(0, ActorCore.SnapshotEvery).Select(_ => live.DoAsync("occupy track 96.3A"))
            );
            while ((long)scratch.Sql("SELECT count(*) FROM snapshot") < 2)
            {
                await Task.Delay(20);
            }
        }

        await using var again = await LiveLithgow.StartAsync(scratch);
        Assert.Equal(Outcome.Accepted with { IsRepeat = true }, await again.TryAsync("reverse lever 12", "first"));
        Assert.Equal(CommandStatus.KeyReused, (await again.TryAsync("reverse lever 10", "first")).Status);
        Assert.Equal(
            ("normal", "normal", "occupied"),
            (again["lever", "12"], again["lever", "10"], again["track", "96.3A"])
        );
    }

    [Fact(Timeout = Patience)]
    public async Task An_unwritable_journal_fails_the_command_stops_signals_and_is_recovered_from()
    {
        await using var live = await LiveLithgow.StartAsync(scratch);
        await live.DoAsync("reverse lever 3");
        Assert.Contains("clear", live.Aspects);

        scratch.FailWrites(true);
        var failed = await live.TryAsync("normal lever 3", "retried");
        Assert.Equal((CommandStatus.Unavailable, Health.Stopped), (failed.Status, live.Status.Health));
        Assert.Contains("the disk is full", Assert.Single(failed.Reasons));
        Assert.Equal(["stop"], live.Aspects);
        Assert.Equal(ItemState.Unknown, live["lever", "3"]);

        scratch.FailWrites(false);
        await live.ResumeAsync();
        Assert.Equal("reverse", live["lever", "3"]);
        Assert.Contains("clear", live.Aspects);
        Assert.Equal(Outcome.Accepted, await live.TryAsync("normal lever 3", "retried"));

        // Windows does not let an open file be deleted.
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(scratch.Journal);
            Assert.Contains("has been removed", Assert.Single((await live.TryAsync("reverse lever 6")).Reasons));
            Assert.Equal(["stop"], live.Aspects);
        }
    }

    [Fact(Timeout = Patience)]
    public async Task Signals_are_held_at_stop_while_a_write_is_late()
    {
        await using var live = await LiveLithgow.StartAsync(scratch);
        Task pending;
        using (var other = scratch.Connect())
        using (other.BeginTransaction())
        {
            pending = live.DoAsync("reverse lever 3");
            live.Jump(0.9);
            Assert.Equal(Health.Degraded, live.Status.Health);
            Assert.Equal(["stop"], live.Aspects);
        }

        await pending;
        await live.PassAsync(1);
        Assert.Equal(Health.Working, live.Status.Health);
        Assert.Contains("clear", live.Aspects);
    }

    [Fact(Timeout = Patience)]
    public async Task A_cut_link_is_noticed_within_a_second_and_restarts_lose_nothing()
    {
        await using var live = await LiveLithgow.StartAsync(scratch);
        var automatic = live
            .Node.Indications.Picture()
            .Items.First(each => each is { Item.Kind: Kinds.Signal, State: "clear" })
            .Item;

        await live.DoAsync("reverse lever 3", $"fail link signal {automatic.Name}");
        await live.PassAsync(1);
        Assert.Contains(live.Node.HeldAtStop().Single(held => held.Signal == automatic).Reasons, reason =>
            reason.Contains("nothing is heard")
        );

        await live.DoAsync($"repair link signal {automatic.Name}");
        await Task.WhenAll(live.DoAsync("restart all"), live.DoAsync("restart points 12"));
        await live.PassAsync(1);
        Assert.DoesNotContain(live.Node.HeldAtStop(), held => held.Signal == automatic);
        Assert.Equal("reverse", live["lever", "3"]);
    }

    [Fact(Timeout = Patience)]
    public async Task A_button_is_held_for_its_time_and_too_many_commands_are_turned_away()
    {
        await using var live = await LiveLithgow.StartAsync(scratch);
        var presses = Enumerable
            .Range(0, CommandDispatcher.MostCommandsAtOnce)
            .Select(_ => live.DoAsync("press button \"12 emergency release\" for 1s"))
            .ToList();
        Assert.Equal(CommandStatus.Busy, (await live.TryAsync("reverse lever 3")).Status);
        await live.Node.SettleAsync();
        Assert.Equal("pressed", live["button", "12 emergency release"]);

        while (!presses.TrueForAll(press => press.IsCompleted))
        {
            await live.PassAsync(1);
            await Task.Yield();
        }

        await Task.WhenAll(presses);
        Assert.Equal("out", live["button", "12 emergency release"]);
    }
}
