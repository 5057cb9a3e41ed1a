using Akka.Actor;
using Tappet.Field;

namespace Tappet.Runtime;

/// <summary>
/// Runs a <see cref="NodeCore"/> in real time. It gives the core one input at a time, wakes it when it asks, and runs
/// its actors on Akka. It decides nothing.
/// </summary>
internal sealed class NodeHost : IDisposable
{
    /// <summary>A timer cannot be set for ever, and an early wake does no harm.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);

    /// <summary>Guards the core. Actors step and write outside it, and hold it only to hand in their reports.</summary>
    private readonly Lock gate = new();
    private readonly Dictionary<ActorHandle, IActorRef> actors = [];
    private readonly NodePlan plan;
    private readonly NodeCore core;
    private readonly ActorSystem system;
    private readonly TimeProvider time;
    private readonly Action<NodeAction> perform;
    private readonly long origin;
    private readonly ITimer alarm;
    private TimeSpan alarmAt = TimeSpan.MaxValue;
    private TaskCompletionSource? whenQuiet;
    private volatile bool isQuiet = true;
    private volatile Board? board;
    private bool isDisposed;

    /// <param name="perform">
    /// Carries out the actions that are not for actors. It must not wait, or give an input.
    /// </param>
    public NodeHost(NodePlan plan, ActorSystem system, TimeProvider time, Action<NodeAction> perform)
    {
        this.plan = plan;
        this.system = system;
        this.time = time;
        this.perform = perform;
        core = new(plan, run: (ulong)Random.Shared.NextInt64(1, long.MaxValue));
        origin = time.GetTimestamp();
        alarm = time.CreateTimer(_ => Ring(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public TimeSpan Now => time.GetElapsedTime(origin);

    /// <inheritdoc cref="NodeCore.IsQuiet"/>
    public bool IsQuiet => isQuiet;

    /// <inheritdoc cref="NodeCore.Board"/>
    public Board? Board => board;

    /// <summary>Gives the actions that came of an input, once they have been set going.</summary>
    public NodeAction[] Handle(NodeInput input)
    {
        lock (gate)
        {
            var actions = core.Handle(input, Now);
            board = core.Board;
            isQuiet = core.IsQuiet;
            Array.ForEach(actions, Perform);
            if (isQuiet)
            {
                whenQuiet?.SetResult();
                whenQuiet = null;
            }

            SetAlarm();
            return actions;
        }
    }

    /// <inheritdoc cref="ClusterLinks.Nodes"/>
    public IReadOnlyList<NodeView> Nodes()
    {
        lock (gate)
        {
            return core.Cluster?.Nodes(Now) ?? [];
        }
    }

    /// <summary>Completes when every message has been delivered and dealt with, or when patience runs out.</summary>
    public async Task SettleAsync(TimeSpan patience)
    {
        Task settled;
        lock (gate)
        {
            if (isQuiet)
            {
                return;
            }

            whenQuiet ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            settled = whenQuiet.Task;
        }

        await settled.WaitAsync(patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            alarm.Dispose();
        }
    }

    private void Perform(NodeAction action)
    {
        switch (action)
        {
            case NodeAction.Post post:
                actors.GetValueOrDefault(post.Actor)?.Tell(post.Message, ActorRefs.NoSender);
                break;
            case NodeAction.StartActor { Actor: var handle }:
                actors[handle] = system.ActorOf(
                    JournalledActor.For(plan.CreateActor(handle.Index, Now), new Wiring(this, handle))
                );
                break;
            case NodeAction.HaltActor halt:
                actors.GetValueOrDefault(halt.Actor)?.Tell(new Halt(), ActorRefs.NoSender);
                break;
            case NodeAction.StopActor stop:
                ((IInternalActorRef?)actors.GetValueOrDefault(stop.Actor))?.Stop();
                break;
            default:
                perform(action);
                break;
        }
    }

    /// <summary>The alarm is never moved later, since most steps would move it.</summary>
    private void SetAlarm()
    {
        if (isDisposed || core.WakeAt >= alarmAt)
        {
            return;
        }

        alarmAt = core.WakeAt;
        var sleep = alarmAt - Now;
        if (sleep <= TimeSpan.Zero)
        {
            ThreadPool.QueueUserWorkItem(_ => Ring());
            return;
        }

        // Timers round down to a millisecond, and would ring early over and over.
        var rounded = TimeSpan.FromMilliseconds(Math.Ceiling(sleep.TotalMilliseconds));
        alarm.Change(rounded < LongestSleep ? rounded : LongestSleep, Timeout.InfiniteTimeSpan);
    }

    private void Ring()
    {
        lock (gate)
        {
            alarmAt = TimeSpan.MaxValue;
            Handle(NodeInput.Wake.Instance);
        }
    }

    private void Stopped(ActorHandle handle, Exception? fault)
    {
        lock (gate)
        {
            actors.Remove(handle);
            Handle(new NodeInput.ActorStopped(handle, fault));
        }
    }

    private sealed class Wiring(NodeHost host, ActorHandle handle) : IWiring
    {
        public TimeSpan Now => host.Now;

        public DateTimeOffset TimeOfDay => host.time.GetLocalNow();

        public void Report(ActorReport report) => host.Handle(new NodeInput.ActorReported(handle, report));

        public void Stopped(Exception? fault) => host.Stopped(handle, fault);
    }
}
