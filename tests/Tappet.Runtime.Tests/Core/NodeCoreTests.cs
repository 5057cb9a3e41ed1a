namespace Tappet.Runtime.Tests;

/// <summary>The core alone, on one passing loop: signal 1DM leads from the main line, 1MT, out over 1BT.</summary>
public sealed class NodeCoreTests
{
    private static readonly int Track = CoreBench.ActorOf(Kinds.Track, "1MT");

    [Theory]
    [InlineData(Kinds.Signal, "1DM")]
    [InlineData(Kinds.Track, "1BT")]
    public void A_broken_actor_fails_safe_and_its_peers_stop_relying_on_it_until_it_is_restarted(
        string kind,
        string name
    )
    {
        var node = new CoreBench();
        node.Do("set signal 1DM");
        Assert.NotEqual("stop", node.StateOf(Kinds.Signal, "1DM"));

        node.Crash(CoreBench.ActorOf(kind, name), new InvalidOperationException("an assertion"));
        Assert.Equal(("stop", Health.Degraded), (node.StateOf(Kinds.Signal, "1DM"), node.Status.Health));
        Assert.Contains($"restart {kind}", node.Status.Problem);

        node.Do($"restart {kind} {name}");
        Assert.Equal(Health.Working, node.Status.Health);
        Assert.NotEqual("stop", node.StateOf(Kinds.Signal, "1DM"));
    }

    [Fact]
    public void Every_signal_is_held_at_stop_while_any_actor_is_late()
    {
        var node = new CoreBench();
        node.Do("set signal 1DM");
        node.Stalled = CoreBench.ActorOf(Kinds.Track, "1LT");
        node.Do("occupy track 1LT");

        node.Pass(749);
        Assert.NotEqual("stop", node.StateOf(Kinds.Signal, "1DM"));
        node.Pass(1);
        Assert.Equal(("stop", Health.Degraded), (node.StateOf(Kinds.Signal, "1DM"), node.Status.Health));

        node.Unstall();
        node.Pass(100);
        Assert.NotEqual("stop", node.StateOf(Kinds.Signal, "1DM"));
        Assert.Equal(Health.Working, node.Status.Health);
    }

    [Fact]
    public void A_failed_write_answers_waiting_commands_and_nothing_starts_again_until_every_actor_has_gone()
    {
        var node = new CoreBench { Stalled = CoreBench.ActorOf(Kinds.Signal, "1DM") };
        var waiting = node.Begin("block signal 1DM");
        Assert.Null(waiting());

        node.Crash(Track, new JournalException("The disk is full."));
        Assert.Equal(["The disk is full."], waiting().Reasons);
        node.Pass(5000);
        Assert.Single(node.Actions.OfType<NodeAction.OpenJournal>());

        node.Unstall();
        node.Pass(1000);
        Assert.Equal(2, node.Actions.OfType<NodeAction.OpenJournal>().Count());
        node.Give(new NodeInput.JournalOpened(0));
        Assert.Equal(Health.Working, node.Status.Health);
    }

    [Fact]
    public void A_lease_counts_from_when_its_renewal_was_asked_for_and_a_late_answer_does_not_revive_it()
    {
        var node = new CoreBench(needsLease: true);
        node.Pass(1000);
        node.Give(new NodeInput.LeaseRenewal(Session: 1, Problem: null));

        // It was asked for at 250 ms, and is relied on for 2 s.
        node.Pass(1249);
        Assert.Equal(Health.Working, node.Status.Health);
        node.Freeze(1);
        node.Give(new NodeInput.LeaseRenewal(Session: 1, Problem: null));

        Assert.Equal(new(Health.Stopped, "The lease on the journal could not be renewed in time."), node.Status);
        Assert.Single(node.Actions.OfType<NodeAction.GiveUpLease>());
    }

    [Fact]
    public void A_node_that_wakes_without_its_lease_lets_signals_fall_once_and_says_nothing_of_points()
    {
        var node = new CoreBench(needsLease: true, isWired: true);
        node.Pass(500);
        node.Freeze(5000);
        node.Actions.Clear();

        node.Give(new NodeInput.TakeOutputs(int.MaxValue));
        node.Pass(5000);
        node.Give(new NodeInput.TakeOutputs(int.MaxValue));

        var drive = Assert.Single(node.Actions.OfType<NodeAction.Drive>());
        Assert.Equal(7, drive.Epoch);
        Assert.All(drive.Outputs, each =>
            Assert.Equal((Kinds.Signal, (byte)Aspect.Stop), (node.Plan.Wiring.Outputs[each.Place].Kind, each.Value))
        );
    }

    /// <summary>
    /// With the longer silence no input expires, and the train is known only from what lay in the buffer.
    /// </summary>
    [Theory]
    [InlineData(750)]
    [InlineData(10_000)]
    public void A_node_that_was_frozen_sends_no_proceed_until_its_actors_have_caught_up_with_the_field(int silence)
    {
        var node = new CoreBench(isWired: true, silence: TimeSpan.FromMilliseconds(silence));
        var inputs = node.Plan.Wiring.Inputs.ToList();
        byte[] atRest = [.. inputs.Select(item => item.Kind == Kinds.Points ? (byte)Detection.Normal : (byte)1)];
        node.Give(new NodeInput.MarkReturned(node.Now));
        node.Give(new NodeInput.InputsHeard(0, atRest));
        node.Do("set signal 1DM");
        Assert.Equal([Aspect.Clear], Sent());

        node.Freeze(3000);
        node.Stalled = CoreBench.ActorOf(Kinds.Signal, "1DM");
        Assert.Empty(Sent());
        node.Give(
            new NodeInput.InputsHeard(inputs.IndexOf(CoreBench.ItemOf(Kinds.Track, "1BT")), [(byte)Occupancy.Occupied])
        );
        node.Give(new NodeInput.MarkReturned(node.Now));
        node.Pass(500);
        Assert.Empty(Sent());

        node.Unstall();
        Assert.Equal([Aspect.Stop], Sent());

        List<Aspect> Sent()
        {
            node.Actions.Clear();
            node.Give(new NodeInput.TakeOutputs(int.MaxValue));
            return
            [
                .. from drive in node.Actions.OfType<NodeAction.Drive>()
                from output in drive.Outputs
                where node.Plan.Wiring.Outputs[output.Place] == CoreBench.ItemOf(Kinds.Signal, "1DM")
                select (Aspect)output.Value,
            ];
        }
    }

    [Fact]
    public void A_stopped_actor_lowers_its_booms_and_leaves_its_points_as_they_lie()
    {
        var network = Layout.Railways.Load("granville-cabramatta").BuildInterlocking().Network;
        List<(string Kind, byte Value)> driven = [];
        var outputs = new OutputGate(network, new Outbox(), (output, value) => driven.Add((output.Item.Kind, value)));
        Machine[] machines =
        [
            .. new[] { Kinds.Points, Kinds.Crossing }.Select(kind =>
                network.Machines.First(machine => machine.Item.Kind == kind)
            ),
        ];
        Array.ForEach(machines, machine => outputs.Take(machine.Index, [.. machine.Outputs.Select(_ => (byte)1)]));
        driven.Clear();

        Array.ForEach(machines, machine => outputs.Take(machine.Index, null));

        Assert.Equal([(Kinds.Crossing, (byte)CrossingDrive.Lower)], driven);
    }

    [Fact]
    public void It_says_that_it_has_stopped_only_when_its_lease_is_given_up()
    {
        var node = new CoreBench(needsLease: true);
        node.Give(new NodeInput.Stop());
        Assert.Empty(node.Actions.OfType<NodeAction.Stopped>());

        node.Give(new NodeInput.LeaseGivenUp());
        node.Pass(5000);

        Assert.IsType<NodeAction.Stopped>(node.Actions[^1]);
    }
}
