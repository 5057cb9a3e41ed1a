using Tappet.Field;
using Tappet.Layout;

namespace Tappet.Runtime;

/// <summary>
/// One spell of working: every actor of this node and its field, from their start until the journal fails or the node
/// stops. Ending a shift is the same as a crash of the process, so the next one starts by the same path as after one.
/// </summary>
internal sealed class Shift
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
    private readonly Outputs outputs;
    private readonly Seat<Effects>?[] seats;
    private readonly Seat<FieldEffects> field;
    private readonly Surroundings surroundings;
    private ITimer? watch;
    private bool isLate;

    public Shift(
        Railway railway,
        Interlocking interlocking,
        Switchboard switchboard,
        Indications indications,
        Surroundings surroundings
    )
    {
        network = interlocking.Network;
        Switchboard = switchboard;
        this.indications = indications;
        this.surroundings = surroundings;
        Actors = [.. Enumerable.Range(0, network.Machines.Count).Where(surroundings.Hosts)];
        Epoch = surroundings.Lease?.Epoch ?? 0;
        readers = network.Machines.SelectMany(machine => machine.Inputs).ToLookup(input => input.Source);
        seats = new Seat<Effects>?[network.Machines.Count];
        Board = Exchange?.Overview.Board ?? new Board(network);
        Router = new Router(network, Deliver);
        lock (Gate)
        {
            outputs = new Outputs(network, indications, Drive, Exchange?.Bulletin);
            field = new(
                switchboard,
                wiring => FieldActor.For(railway, interlocking, surroundings, wiring),
                Act,
                fault => End(Describe("The simulated field", fault))
            );
            Exchange?.Serve(this);
            surroundings.Field?.Serve(this);
        }
    }

    public Switchboard Switchboard { get; }

    public Board Board { get; }

    public Router Router { get; }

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
    public bool IsInCharge => !Ended.IsCompleted && surroundings.Lease?.Loss is null;

    /// <summary>It is in charge, and its actors are keeping up.</summary>
    public bool IsReliable => IsInCharge && !isLate;

    private Lock Gate => Switchboard.Gate;

    private Exchange? Exchange => surroundings.Exchange;

    /// <summary>Signals are held at stop until <see cref="ReleaseAsync"/>.</summary>
    /// <exception cref="OperationCanceledException">It ended before it had started.</exception>
    public async Task StartAsync()
    {
        // The field goes first: actors need its inputs, and its one write shows whether the journal works.
        await Ask(new FieldActor.Begin());
        await Task.WhenAll(Actors.Select(actor => StartAsync(actor)));
        await Switchboard.SettleAsync(LongestFirstSettling);
    }

    /// <summary>Lets signals clear, and from then on watches for anything late.</summary>
    public Task ReleaseAsync()
    {
        lock (Gate)
        {
            if (!Ended.IsCompleted)
            {
                outputs.HoldSignals(false);
                watch = Switchboard.Time.CreateTimer(_ => Inspect(), null, BetweenRounds, BetweenRounds);
            }
        }

        return Switchboard.SettleAsync(Late);
    }

    /// <inheritdoc cref="Seat{TEffects}.Ask"/>
    public Task<Effects> Ask(int actor, object message)
    {
        lock (Gate)
        {
            return seats[actor]!.Ask(message);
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
        Exchange?.Sensed(item, value);
        foreach (var input in readers[item])
        {
            seats[input.Variable.Actor]?.Post(new Stimulus.Sensed(input.Variable, value));
        }
    }

    public async Task RestartAsync(int actor)
    {
        Seat<Effects> old;
        lock (Gate)
        {
            old = seats[actor]!;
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
            return Task.WhenAll(seats.Select(seat => seat?.Gone ?? Task.CompletedTask).Append(field.Gone));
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
            if (surroundings.Lease?.Loss is { } loss)
            {
                End(loss);
            }

            if (Ended.IsCompleted)
            {
                return;
            }

            var now = Switchboard.Now;
            string[] problems =
            [
                .. broken.Values,
                .. Exchange?.Problems ?? [],
                .. surroundings.Field?.Problem is { } problem ? [problem] : Array.Empty<string>(),
            ];
            isLate = now - field.WaitingSince > Late || Array.Exists(seats, seat => now - seat?.WaitingSince > Late);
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

    private Task StartAsync(int actor, Seat<Effects>? replacing = null)
    {
        lock (Gate)
        {
            if (Ended.IsCompleted)
            {
                return Task.FromCanceled(new CancellationToken(canceled: true));
            }

            // Two restarts at once must not leave two incarnations.
            if (seats[actor] != replacing)
            {
                return Task.CompletedTask;
            }

            broken.Remove(actor);
            var seat = seats[actor] = new(
                Switchboard,
                wiring => EquipmentActor.For(network, actor, wiring),
                effects => Act(actor, effects),
                fault => Stopped(actor, fault)
            );
            return seat.Ask(
                EquipmentActor.Begin.Reading(network.Machines[actor], input =>
                    inputs.GetValueOrDefault(input.Source, Telemetry.Safe)
                )
            );
        }
    }

    private void Deliver(int actor, Stimulus stimulus)
    {
        if (stimulus is Frame frame && !surroundings.Hosts(actor))
        {
            Exchange?.Send(frame);
        }
        else
        {
            seats[actor]?.Post(stimulus);
        }
    }

    private void Drive(Item item, byte value)
    {
        Exchange?.Driven(item, value);
        if (surroundings.Field is { } wired)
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
            Exchange?.Bulletin.Touch(actor);
        }

        foreach (var frame in effects.Frames)
        {
            Router.Send(frame);
        }

        return effects.WakeAt;
    }

    private TimeSpan? Act(FieldEffects effects)
    {
        foreach (var (item, value) in effects.Inputs.Where(input => surroundings.Simulates(input.Item)))
        {
            Sense(item, value);
        }

        if (Exchange is not null)
        {
            Exchange.Report(effects.View, effects.Borders);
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
            seats[actor]?.CutOff();
            outputs.Take(actor, null);
        }

        Exchange?.Serve(null);
        surroundings.Field?.Serve(null);
    }
}
