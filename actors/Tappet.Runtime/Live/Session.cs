using Tappet.Field;
using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>
/// One spell of working: every actor of this node and its field, from their start until the journal fails or the node
/// stops. Ending a shift is the same as a crash of the process, so the next one starts by the same path as after one.
/// </summary>
internal sealed class Session
{
    /// <summary>With the time between rounds, this keeps a signal's deadline of one second for going to stop.</summary>
    private static readonly TimeSpan Late = TimeSpan.FromMilliseconds(750);
    private static readonly TimeSpan BetweenRounds = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestFirstSettling = TimeSpan.FromSeconds(30);

    private readonly TaskCompletionSource<string> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly SortedDictionary<int, string> broken = [];
    private readonly Dictionary<Item, byte> inputs = [];
    private readonly Network network;
    private readonly Indications indications;
    private readonly ILookup<Item, Input> readers;
    private readonly OutputGate outputs;
    private readonly ActorHandle<Effects>?[] handles;
    private readonly ActorHandle<FieldEffects> field;
    private readonly NodeServices services;
    private ITimer? watch;
    private bool isLate;

    public Session(
        Railway railway,
        Interlocking interlocking,
        SessionContext context,
        Indications indications,
        NodeServices services
    )
    {
        network = interlocking.Network;
        Context = context;
        this.indications = indications;
        this.services = services;
        Actors = [.. Enumerable.Range(0, network.Machines.Count).Where(services.Hosts)];
        Epoch = services.Lease?.Epoch ?? 0;
        readers = network.Machines.SelectMany(machine => machine.Inputs).ToLookup(input => input.Source);
        handles = new ActorHandle<Effects>?[network.Machines.Count];
        Board = Cluster?.RemoteViews.Board ?? new Board(network);
        Router = new MessageRouter(network, Deliver);
        lock (Gate)
        {
            outputs = new OutputGate(network, indications, Drive, Cluster?.Publisher);
            field = new(
                context,
                wiring => FieldActor.For(railway, interlocking, services, wiring),
                Act,
                fault => End(Describe("The simulated field", fault))
            );
            Cluster?.Serve(this);
            services.Field?.Serve(this);
        }
    }

    public SessionContext Context { get; }

    public Board Board { get; }

    public MessageRouter Router { get; }

    /// <summary>Gives the reason that it ended.</summary>
    public Task<string> Ended => ended.Task;

    /// <summary>Those that this node hosts.</summary>
    public IReadOnlyList<int> Actors { get; }

    /// <summary>That of the lease under which it works, or zero.</summary>
    public long Epoch { get; }

    public bool IsReleased => watch is not null;

    /// <summary>
    /// It may speak for its locations. This is asked afresh for all that leaves the node, which may have been frozen
    /// since it last looked.
    /// </summary>
    public bool IsInCharge => !Ended.IsCompleted && services.Lease?.Loss is null;

    /// <summary>It is in charge, and its actors are keeping up.</summary>
    public bool IsReliable => IsInCharge && !isLate;

    private Lock Gate => Context.Gate;

    private ClusterLinks? Cluster => services.Cluster;

    /// <summary>Signals are held at stop until <see cref="ReleaseAsync"/>.</summary>
    /// <exception cref="OperationCanceledException">It ended before it had started.</exception>
    public async Task StartAsync()
    {
        // The field goes first: actors need its inputs, and its one write shows whether the journal works.
        await Ask(new FieldActor.Begin());
        await Task.WhenAll(Actors.Select(actor => StartAsync(actor)));
        await Context.SettleAsync(LongestFirstSettling);
    }

    /// <summary>Lets signals clear, and from then on watches for anything late.</summary>
    public Task ReleaseAsync()
    {
        lock (Gate)
        {
            if (!Ended.IsCompleted)
            {
                outputs.HoldSignals(false);
                watch = Context.Time.CreateTimer(_ => Inspect(), null, BetweenRounds, BetweenRounds);
            }
        }

        return Context.SettleAsync(Late);
    }

    /// <inheritdoc cref="ActorHandle{TEffects}.Ask"/>
    public Task<Effects> Ask(int actor, object message)
    {
        lock (Gate)
        {
            return handles[actor]!.Ask(message);
        }
    }

    /// <summary>As <see cref="Ask(int, object)"/>, of the field.</summary>
    public Task<FieldEffects> Ask(object message)
    {
        lock (Gate)
        {
            return field.Ask(message);
        }
    }

    /// <summary>Posts to the simulated field. Call with the gate held.</summary>
    public void Tell(object message) => field.Post(message);

    /// <summary>Gives an input to the actors that read it, wherever they are. Call with the gate held.</summary>
    public void Sense(Item item, byte value)
    {
        inputs[item] = value;
        Cluster?.Sensed(item, value);
        foreach (var input in readers[item])
        {
            handles[input.Variable.Actor]?.Post(new Stimulus.Sensed(input.Variable, value));
        }
    }

    public async Task RestartAsync(int actor)
    {
        ActorHandle<Effects> old;
        lock (Gate)
        {
            old = handles[actor]!;
            old.Halt();
        }

        await old.Gone;
        await StartAsync(actor, replacing: old);
        Inspect();
    }

    /// <summary>Cuts off every actor at once, and completes when they have all stopped.</summary>
    public Task EndAsync(string reason)
    {
        lock (Gate)
        {
            End(reason);
            return Task.WhenAll(handles.Select(handle => handle?.Gone ?? Task.CompletedTask).Append(field.Gone));
        }
    }

    /// <summary>
    /// Reports the node's health. A signal whose actor is waiting for a slow disk cannot put itself to stop, so this
    /// does.
    /// </summary>
    public void Inspect()
    {
        lock (Gate)
        {
            if (services.Lease?.Loss is { } loss)
            {
                End(loss);
            }

            if (Ended.IsCompleted)
            {
                return;
            }

            var now = Context.Now;
            string[] problems =
            [
                .. broken.Values,
                .. Cluster?.Problems ?? [],
                .. services.Field?.Problem is { } problem ? [problem] : Array.Empty<string>(),
            ];
            isLate =
                now - field.WaitingSince > Late || Array.Exists(handles, handle => now - handle?.WaitingSince > Late);
            Router.NoticeCuts(now);
            outputs.HoldSignals(isLate);
            indications.Show(
                isLate
                    ? new NodeStatus(
                        Health.Degraded,
                        "The journal or the machine is too slow, so every signal is held at stop."
                    )
                : problems.Length > 0 ? new NodeStatus(Health.Degraded, string.Join(' ', problems))
                : new NodeStatus(Health.Working)
            );
        }
    }

    private static string Describe(string actor, Exception? fault) =>
        fault is JournalException
            ? fault.Message
            : $"{actor} has stopped with a fault in the program ({fault?.GetType().Name}: {fault?.Message}).";

    private Task StartAsync(int actor, ActorHandle<Effects>? replacing = null)
    {
        lock (Gate)
        {
            if (Ended.IsCompleted)
            {
                return Task.FromCanceled(new CancellationToken(canceled: true));
            }

            // Two restarts at once must not leave two incarnations.
            if (handles[actor] != replacing)
            {
                return Task.CompletedTask;
            }

            broken.Remove(actor);
            var handle = handles[actor] = new(
                Context,
                wiring => EquipmentActor.For(network, actor, wiring),
                effects => Act(actor, effects),
                fault => Stopped(actor, fault)
            );
            return handle.Ask(
                EquipmentActor.Begin.Reading(network.Machines[actor], input =>
                    inputs.GetValueOrDefault(input.Source, Telemetry.Safe)
                )
            );
        }
    }

    private void Deliver(int actor, Stimulus stimulus)
    {
        if (stimulus is LinkMessage message && !services.Hosts(actor))
        {
            Cluster?.Send(message);
        }
        else
        {
            handles[actor]?.Post(stimulus);
        }
    }

    private void Drive(Item item, byte value)
    {
        Cluster?.Driven(item, value);
        if (services.Field is { } wired)
        {
            wired.Drive(item, value);
        }
        else
        {
            Tell(new FieldActor.Drive(item, value));
        }
    }

    private TimeSpan? Act(int actor, Effects effects)
    {
        Board.Update(actor, effects);
        if (effects.Notes is { } notes)
        {
            indications.Show(ActorNotes.Of(network.Machines[actor], notes));
        }

        if (effects.Outputs is { } values)
        {
            outputs.Take(actor, values);
        }
        else if (effects.State is not null)
        {
            Cluster?.Publisher.Touch(actor);
        }

        foreach (var message in effects.Messages)
        {
            Router.Send(message);
        }

        return effects.WakeAt;
    }

    private TimeSpan? Act(FieldEffects effects)
    {
        foreach (var (item, value) in effects.Inputs.Where(input => services.Simulates(input.Item)))
        {
            Sense(item, value);
        }

        if (Cluster is not null)
        {
            Cluster.Report(effects.View, effects.Borders);
        }
        else if (effects.View is { } view)
        {
            indications.Show(view);
        }

        return effects.WakeAt;
    }

    private void Stopped(int actor, Exception? fault)
    {
        var item = network.Machines[actor].Item;
        if (fault is JournalException || (fault is not null && !IsReleased))
        {
            End(Describe($"The actor of {item}", fault));
            return;
        }

        outputs.Take(actor, null);
        Router.Stopped(actor);
        if (fault is not null)
        {
            broken[actor] =
                $"{Describe($"The actor of {item}", fault)} To start it again: restart {item.Kind} \"{item.Location}/{item.Name}\".";
        }
    }

    private void End(string reason)
    {
        if (!ended.TrySetResult(reason))
        {
            return;
        }

        indications.Show(new NodeStatus(Health.Stopped, reason));
        watch?.Dispose();
        field.CutOff();
        foreach (int actor in Actors)
        {
            handles[actor]?.CutOff();
            outputs.Take(actor, null);
        }

        Cluster?.Serve(null);
        services.Field?.Serve(null);
    }
}
