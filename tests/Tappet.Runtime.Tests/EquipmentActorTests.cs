using System.Collections.Immutable;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Journal;
using Akka.TestKit.Xunit2;

namespace Tappet.Runtime.Tests;

/// <summary>
/// The journal and the wiring both report to the test actor, so the order of its messages is the order of events.
/// </summary>
public sealed class EquipmentActorTests() : TestKit(ActorSystems.Settings(Settings))
{
    private static readonly Config Settings = ConfigurationFactory
        .ParseString(
            $"""
            akka.test.single-expect-default = 30s
            akka.persistence.journal.plugin = akka.persistence.journal.inmem
            akka.persistence.journal.inmem.class = "{ActorSystems.NameOf<ReportingJournal>()}"
            """
        )
        .WithFallback(MemoryStore.Settings);

    private static readonly Order Reverse = new(Verbs.Reverse, Lithgow.Item(Kinds.Lever, "1"));
    private static readonly Order Normal = Reverse with { Verb = Verbs.Normal };

    // One lever and no links, so that nothing but the test moves it.
    private static readonly Network Network = OneLever();

    [Fact]
    public void Nothing_leaves_before_its_entry_is_durable()
    {
        var actor = Start();
        actor.Tell(new EquipmentCore.Instruct(Reverse, new GivenCommand { Text = "reverse lever 1" }));
        actor.Tell(new Stimulus.Wake());

        var write = ExpectMsg<Write>();
        Assert.Equal([new Fact("LeverMoved", "lever 1", "reverse")], write.Entry.AllFacts);
        Assert.Equal("reverse lever 1", write.Entry.Command.Text);
        write.Result.SetResult(null);

        Assert.Equal([1], ExpectMsg<Effects>().Outputs);
        Assert.Null(ExpectMsg<Effects>().Outputs);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_write_that_fails_or_is_rejected_stops_the_actor_with_no_effects(bool rejected)
    {
        var actor = Start();
        actor.Tell(new Stimulus.Ordered(Reverse));
        actor.Tell(new Stimulus.Wake());

        var result = ExpectMsg<Write>().Result;
        var cause = new IOException("the disk is full");
        _ = rejected ? result.TrySetResult(cause) : result.TrySetException(cause);

        Assert.Equal("The journal cannot be written: the disk is full.", ExpectMsg<JournalException>().Message);
    }

    [Fact]
    public void A_broken_assertion_stops_the_actor()
    {
        Sys.ActorOf(JournalledActor.For(new EquipmentCore(new(Network, 0)), new Wiring(TestActor)))
            .Tell(new Stimulus.Wake());

        Assert.Contains("has not started", ExpectMsg<InvalidOperationException>().Message);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(ActorCore.SnapshotEvery - 1, ActorCore.SnapshotEvery + 1)]
    [InlineData(ActorCore.SnapshotEvery + 3, ActorCore.SnapshotEvery + 1)]
    public void It_recovers_its_state_and_incarnation_with_or_without_a_snapshot(int moves, long firstReplayed)
    {
        var actor = Start();
        for (int move = 0; move < moves; move++)
        {
            actor.Tell(new Stimulus.Ordered(move % 2 == 0 ? Reverse : Normal));
            ExpectMsg<Write>().Result.SetResult(null);
            ExpectMsg<Effects>();
        }

        actor.Tell(new Halt());
        ExpectMsg("stopped");
        Start(incarnation: 2, lever: 1, firstReplayed);
    }

    private static Network OneLever()
    {
        var network = new NetworkBuilder();
        var machine = network.Add(Reverse.Item);
        var reversed = machine.Stored("lever 1", "LeverMoved", "normal", "reverse");
        machine.On(Reverse, already: reversed).Then(reversed.Set);
        machine.On(Normal, already: !reversed).Then(reversed.Reset);
        machine.Shows(Reverse.Item, Selection.Of(reversed.Variable));
        return network.Build(0);
    }

    private IActorRef Start(int incarnation = 1, byte lever = 0, long firstReplayed = 1)
    {
        Sys.EventStream.Subscribe(TestActor, typeof(JournalCall));
        var actor = Sys.ActorOf(JournalledActor.For(new EquipmentCore(new(Network, 0)), new Wiring(TestActor)));
        actor.Tell(new EquipmentCore.Begin(new Dictionary<Item, byte>()));
        Assert.Equal(new Replay("lithgow-yard/lever/1", firstReplayed), ExpectMsg<Replay>());
        var started = ExpectMsg<Write>();
        Assert.Equal(incarnation, started.Entry.Incarnation);
        started.Result.SetResult(null);
        Assert.Equal([lever], ExpectMsg<Effects>().Outputs);
        return actor;
    }

    private abstract record JournalCall;

    private sealed record Replay(string PersistenceId, long From) : JournalCall;

    /// <param name="Result">Null to let it through, or the reason for rejecting it.</param>
    private sealed record Write(Entry Entry, TaskCompletionSource<Exception> Result) : JournalCall;

    private sealed class Wiring(IActorRef probe) : IWiring
    {
        public TimeSpan Now => TimeSpan.Zero;

        public DateTimeOffset TimeOfDay => DateTimeOffset.UnixEpoch;

        public void Report(ActorReport report) => probe.Tell(((EquipmentReport)report).Effects);

        public void Stopped(Exception? fault) => probe.Tell(fault ?? (object)"stopped");
    }

    private sealed class ReportingJournal : MemoryJournal
    {
        private readonly Akka.Event.EventStream events = Context.System.EventStream;

        protected override bool AroundReceive(Receive receive, object message)
        {
            if (message is ReplayMessages replay)
            {
                events.Publish(new Replay(replay.PersistenceId, replay.FromSequenceNr));
            }

            return base.AroundReceive(receive, message);
        }

        protected override async Task<IImmutableList<Exception>> WriteMessagesAsync(
            IEnumerable<AtomicWrite> messages,
            CancellationToken cancellationToken
        )
        {
            var write = new Write(
                (Entry)((IEnumerable<IPersistentRepresentation>)messages.Single().Payload).Single().Payload,
                new()
            );
            events.Publish(write);
            return await write.Result.Task is { } rejection
                ? [rejection]
                : await base.WriteMessagesAsync(messages, cancellationToken);
        }
    }
}
