using Akka.Actor;
using Tappet.Field;

namespace Tappet.Runtime;

/// <summary>
/// The real persistent actors, for a <see cref="Simulation"/> to drive one step at a time in virtual time.
/// Each instance has a fresh journal in memory. Instances share one actor system, so they are cheap, and may run in
/// parallel.
/// </summary>
internal sealed class SteppedActors(Network network) : IActors, IDisposable
{
    private static readonly Lazy<ActorSystem> Shared = new(() => ActorSystems.Create(MemoryStore.Settings));

    private readonly string scope = $"{Guid.NewGuid():N}/";
    private readonly Incarnation?[] running = new Incarnation?[network.Machines.Count];

    public static IActors For(Network network) => new SteppedActors(network);

    public Effects Start(int actor, Func<Input, byte> field, TimeSpan now)
    {
        running[actor]?.Stop();
        var core = new EquipmentCore(new Controller(network, actor));
        var next = new Incarnation(wiring => JournalledActor.For(core, wiring, scope));
        running[actor] = next;
        return next.Step(EquipmentCore.Begin.Reading(network.Machines[actor], field), now);
    }

    public Effects Handle(int actor, Stimulus stimulus, TimeSpan now)
    {
        var incarnation = running[actor]
            ?? throw new InvalidOperationException($"{network.Machines[actor]} has not started.");
        return incarnation.Step(stimulus, now);
    }

    /// <summary>All that an actor has journalled, read back from its bytes.</summary>
    public IReadOnlyList<Entry> JournalOf(int actor) =>
        [.. MemoryStore.Of(Shared.Value).Read(scope + network.Machines[actor].Item.Path)];

    public void Dispose()
    {
        foreach (var machine in network.Machines)
        {
            running[machine.Index]?.Stop();
            running[machine.Index] = null;
            MemoryStore.Of(Shared.Value).Drop(scope + machine.Item.Path);
        }
    }

    private sealed class Incarnation : IWiring
    {
        /// <summary>Only a bug could make an actor take this long, and it should not hang its caller.</summary>
        private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

        private readonly TaskCompletionSource<Exception?> stopped = new();
        private readonly IActorRef actor;
        private volatile TaskCompletionSource<Effects> answer = new();

        public Incarnation(Func<IWiring, Props> props) =>
            actor = Shared.Value.ActorOf(props(this).WithDispatcher(InlineDispatcher.Name));

        public TimeSpan Now { get; private set; }

        public DateTimeOffset TimeOfDay => DateTimeOffset.UnixEpoch + Now;

        public Effects Step(Stimulus message, TimeSpan now)
        {
            Now = now;
            answer = new();
            actor.Tell(message, ActorRefs.NoSender);
            if (!answer.Task.IsCompleted && Task.WaitAny([answer.Task, stopped.Task], Patience) < 0)
            {
                throw new TimeoutException("The actor does not answer.");
            }

            if (answer.Task.IsCompleted)
            {
                return answer.Task.Result;
            }

            var fault = stopped.Task.Result;
            throw new InvalidOperationException($"The actor has stopped. {fault?.Message}", fault);
        }

        public void Stop()
        {
            ((IInternalActorRef)actor).Stop();
            if (!stopped.Task.Wait(Patience))
            {
                throw new TimeoutException("The actor does not stop.");
            }
        }

        public void Report(ActorReport report) => answer.SetResult(((EquipmentReport)report).Effects);

        public void Stopped(Exception? fault) => stopped.SetResult(fault);
    }
}
