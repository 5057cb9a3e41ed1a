using Microsoft.Extensions.Time.Testing;

namespace Tappet.Runtime.Tests;

public sealed class SessionTests
{
    [Fact(Timeout = 120_000)]
    public async Task A_broken_actor_fails_safe_and_its_peers_stop_relying_on_it_until_it_is_restarted()
    {
        using var system = ActorSystems.Create(MemoryStore.Settings);
        var indications = new Indications();
        var session = new Session(
            Lithgow.Railway,
            Lithgow.Interlocking,
            new SessionContext(system, new FakeTimeProvider()),
            indications,
            NodeServices.None
        );
        await session.StartAsync();
        await session.ReleaseAsync();
        var signal = indications
            .Picture()
            .Items.First(each => each is { Item.Kind: Kinds.Signal, State: "clear" })
            .Item;
        var track = Lithgow.Railway.Scheme.Signals.Single(each => each.Id == signal).At.Neighbour;

        foreach (var broken in new[] { signal, track })
        {
            int actor = Lithgow.Catalogue.ActorOf(broken).Value;
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                session.Ask(actor, "not a message that it knows")
            );
            Assert.Equal(("stop", Health.Degraded), await ShownAsync());
            Assert.Contains($"restart {broken.Kind}", indications.Status.Problem);

            await session.RestartAsync(actor);
            Assert.Equal(("clear", Health.Working), await ShownAsync());
        }

        await session.EndAsync("The test is over.");

        async Task<(string, Health)> ShownAsync()
        {
            session.Inspect();
            await session.Context.SettleAsync(Timeout.InfiniteTimeSpan);
            return (indications.Picture().Items.Single(each => each.Item == signal).State, indications.Status.Health);
        }
    }

    [Fact]
    public void A_stopped_actor_lowers_its_booms_and_leaves_its_points_as_they_lie()
    {
        var network = new NetworkBuilder();
        foreach (string kind in new[] { Kinds.Points, Kinds.Crossing })
        {
            var machine = network.Add(new Item("here", kind, "1"));
            machine.Output(
                new Item("here", kind, "1"),
                Selection.Of(machine.Stored("drive", "Driven", "first", "second").Variable),
                OutputUse.Driven
            );
        }

        List<(string, byte)> driven = [];
        var outputs = new OutputGate(network.Build(0), new Indications(), (item, value) =>
            driven.Add((item.Kind, value))
        );
        outputs.Take(0, [(byte)Lie.Reverse]);
        outputs.Take(1, [(byte)CrossingDrive.Warn]);
        driven.Clear();
        outputs.Take(0, null);
        outputs.Take(1, null);

        Assert.Equal([(Kinds.Crossing, (byte)CrossingDrive.Lower)], driven);
    }

    [Fact]
    public void A_reader_that_falls_behind_the_ring_is_told_so_and_holds_nothing_up()
    {
        var indications = new Indications();
        var stalled = indications.WhenAfter(0);
        for (int change = 1; change <= Indications.Kept + 1; change++)
        {
            indications.Show(new ItemState(Lithgow.Item("lever", "3"), $"{change}"));
        }

        Assert.True(stalled.IsCompleted);
        Assert.Null(indications.After(0));
        Assert.Equal(
            Enumerable.Range(2, Indications.Kept).Select(change => $"{change}"),
            indications.After(1).Cast<ItemState>().Select(item => item.State)
        );
    }
}
