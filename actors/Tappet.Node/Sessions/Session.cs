using Tappet.Field;

namespace Tappet.Node;

/// <summary>
/// One spell of working: every actor of this node and its field, from their start until the journal fails or the node
/// stops. Ending a session is the same as a crash of the process, so the next one starts by the same path as after one.
/// </summary>
internal sealed class Session
{
    /// <summary>This leaves a signal time to be put to stop within its deadline of one second.</summary>
    public static readonly TimeSpan Late = TimeSpan.FromMilliseconds(750);

    /// <summary>
    /// An overloaded node must not add to its load by clearing and stopping its signals with every step.
    /// </summary>
    private static readonly TimeSpan ShortestHold = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestFirstSettling = TimeSpan.FromSeconds(30);

    private readonly SortedDictionary<int, string> broken = [];
    private readonly Dictionary<Item, byte> inputs = [];
    private readonly NodePlan plan;
    private readonly Outbox outbox;
    private readonly ClusterLinks? cluster;
    private readonly WiredField? wiring;
    private readonly MessageTracker tracker;
    private readonly OutputGate outputs;
    private readonly ActorHandle?[] handles;
    private int notYetBegun;

    /// <summary>
    /// While it waits for its actors' first messages to die down, the time at which it goes on regardless.
    /// </summary>
    private TimeSpan? readyBy;

    /// <summary>While it is late, the time at which it next looks whether it has caught up.</summary>
    private TimeSpan? lateUntil;

    public Session(long number, long epoch, NodePlan plan, Outbox outbox, ClusterLinks? cluster, WiredField? wiring)
    {
        Number = number;
        Epoch = epoch;
        this.plan = plan;
        this.outbox = outbox;
        this.cluster = cluster;
        this.wiring = wiring;
        tracker = new(outbox);
        outputs = new(plan.Network, outbox, Drive, cluster?.Publisher);
        handles = new ActorHandle?[plan.FieldActor + 1];
        Board = cluster?.Board ?? new Board(plan.Network);
        Router = new(plan, outbox, Deliver);
        Commands = new(this, plan, outbox);
    }

    /// <summary>Counts the sessions of this process, from one.</summary>
    public long Number { get; }

    /// <summary>That of the lease under which it works, or zero.</summary>
    public long Epoch { get; }

    public Board Board { get; }

    public MessageRouter Router { get; }

    public CommandRunner Commands { get; }

    /// <summary>Its actors have all started, and it has not ended.</summary>
    public bool IsWorking { get; private set; }

    /// <summary>It is working, and its actors are keeping up.</summary>
    public bool IsReliable => IsWorking && lateUntil is null;

    public bool IsQuiet => tracker.WaitingSince is null;

    public bool HasEnded { get; private set; }

    public bool HasActors => Array.Exists(handles, handle => handle is { IsGone: false });

    /// <summary>Signals are held at stop until <see cref="BeginWork"/>.</summary>
    public void Start()
    {
        // The field goes first: actors need its inputs, and its one write shows whether the journal works.
        StartActor(plan.FieldActor, new FieldCore.Begin(), StartEquipment);
        cluster?.Serve(this);
        wiring?.Serve(this);
    }

    /// <summary>Lets signals clear, and from then on watches for anything late.</summary>
    public void BeginWork()
    {
        IsWorking = true;
        outputs.HoldSignals(false);
        outbox.IsStatusStale = true;
    }

    /// <inheritdoc cref="ActorHandle.Post"/>
    public void Post(int actor, Stimulus message, Action<ActorReport?>? then = null) =>
        handles[actor]?.Post(message, then);

    public void PostToField(Stimulus message) => Post(plan.FieldActor, message);

    /// <summary>Gives an input to the actors that read it, wherever they are.</summary>
    public void Sense(Item item, byte value)
    {
        inputs[item] = value;
        cluster?.Sensed(item, value);
        foreach (var input in plan.ReadersOf(item))
        {
            Post(input.Actor, new Stimulus.Sensed(input, value));
        }
    }

    /// <param name="then">Is told whether the actor is running again.</param>
    public void Restart(int actor, Action<bool> then)
    {
        var old = handles[actor]!;
        old.Halt(() =>
        {
            // Two restarts at once must not leave two incarnations.
            if (HasEnded || handles[actor] != old)
            {
                then(!HasEnded);
                return;
            }

            outbox.IsStatusStale |= broken.Remove(actor);
            StartActor(actor, BeginOf(actor), report => then(report is not null));
        });
    }

    /// <summary>Cuts off every actor at once.</summary>
    public void End(string reason)
    {
        if (HasEnded)
        {
            return;
        }

        HasEnded = true;
        IsWorking = false;
        outbox.ShowStatus(new(Health.Stopped, reason));
        outbox.Add(new NodeAction.SessionEnded(reason));
        Array.ForEach(handles, handle => handle?.CutOff());
        foreach (int actor in plan.Actors)
        {
            outputs.Take(actor, null);
        }

        Commands.AbandonAll();
        cluster?.Serve(null);
        wiring?.Serve(null);
    }

    public void CheckDeadlines()
    {
        CheckLateness();
        Router.NoticeCuts();
        tracker.RingAlarms();
        Commands.CheckDeadlines();
    }

    /// <summary>Is called after every input.</summary>
    public void Review()
    {
        if (readyBy is { } limit && (IsQuiet || outbox.HasCome(limit)))
        {
            readyBy = null;
            outbox.Add(new NodeAction.ActorsReady(Number));
        }

        CheckLateness();
        ShowStatus();
    }

    /// <summary>Carries out what an actor has let out.</summary>
    public void ActOn(int actor, ActorReport report)
    {
        if (report is EquipmentReport equipment)
        {
            ActOn(actor, equipment.Effects);
        }
        else
        {
            ActOn((FieldReport)report);
        }
    }

    /// <summary>An actor has stopped without having been cut off.</summary>
    public void ActorStopped(int actor, Exception? fault)
    {
        if (actor == plan.FieldActor)
        {
            End(Describe("The simulated field", fault));
            return;
        }

        var item = plan.Network.Machines[actor].Item;
        string description = Describe($"The actor of {item}", fault);
        if (fault is JournalException || (fault is not null && !IsWorking))
        {
            End(description);
            return;
        }

        outputs.Take(actor, null);
        Router.Stopped(actor);
        if (fault is not null)
        {
            broken[actor] = $"{description} To start it again: restart {item.Kind} \"{item.Location}/{item.Name}\".";
            outbox.IsStatusStale = true;
            ShowStatus();
        }
    }

    private static string Describe(string actor, Exception? fault) =>
        fault is JournalException
            ? fault.Message
            : $"{actor} has stopped with a fault in the program ({fault?.GetType().Name}: {fault?.Message}).";

    private void StartEquipment(ActorReport? ofField)
    {
        if (ofField is null)
        {
            return;
        }

        notYetBegun = plan.Actors.Count + 1;
        foreach (int actor in plan.Actors)
        {
            StartActor(actor, BeginOf(actor), CountBegun);
        }

        CountBegun(ofField);
    }

    private void CountBegun(ActorReport? report)
    {
        if (report is not null && --notYetBegun == 0)
        {
            readyBy = outbox.Now + LongestFirstSettling;
        }
    }

    private void StartActor(int actor, Stimulus begin, Action<ActorReport?> then)
    {
        var handle = new ActorHandle(actor, this, tracker, outbox);
        handles[actor] = handle;
        outbox.Add(new NodeAction.StartActor(handle));
        handle.Post(begin, then);
    }

    private EquipmentCore.Begin BeginOf(int actor) =>
        EquipmentCore.Begin.Reading(plan.Network.Machines[actor], input =>
            inputs.GetValueOrDefault(input.Source, Telemetry.Safe)
        );

    /// <summary>A signal whose actor is waiting for a slow disk cannot put itself to stop, so this does.</summary>
    private void CheckLateness()
    {
        if (!IsWorking || (lateUntil is { } until && !outbox.HasCome(until)))
        {
            return;
        }

        bool isLate = tracker.WaitingSince is { } since && outbox.HasCome(since + Late);
        outbox.IsStatusStale |= isLate != lateUntil.HasValue;
        lateUntil = isLate ? outbox.Now + ShortestHold : null;
        outbox.CheckBy(lateUntil ?? TimeSpan.MaxValue);
        outputs.HoldSignals(isLate);
    }

    private void ShowStatus()
    {
        if (!IsWorking || !outbox.IsStatusStale)
        {
            return;
        }

        List<string> problems = [.. broken.Values, .. cluster?.Problems ?? []];
        if (wiring?.Problem is { } problem)
        {
            problems.Add(problem);
        }

        if (lateUntil is not null)
        {
            problems = ["The journal or the machine is too slow, so every signal is held at stop."];
        }

        outbox.ShowStatus(problems.Count > 0 ? new(Health.Degraded, string.Join(' ', problems)) : new(Health.Working));
    }

    private void Deliver(int actor, Stimulus stimulus)
    {
        if (stimulus is LinkMessage message && !plan.Hosts(actor))
        {
            cluster?.Send(message);
        }
        else
        {
            Post(actor, stimulus);
        }
    }

    private void Drive(Output output, byte value)
    {
        cluster?.Driven(output.Item, value);
        if (wiring is not null)
        {
            wiring.Drive(output, value);
        }
        else
        {
            PostToField(new FieldCore.Drive(output.Item, value));
        }
    }

    private void ActOn(int actor, in Effects effects)
    {
        Board.Update(actor, effects);
        if (effects.Notes is { } notes)
        {
            outbox.Show(ActorNotes.Of(plan.Network.Machines[actor], notes));
        }

        if (effects.Outputs is { } values)
        {
            outputs.Take(actor, values);
        }
        else if (effects.State is not null)
        {
            cluster?.Publisher.Touch(actor);
        }

        foreach (var message in effects.Messages)
        {
            Router.Send(message);
        }
    }

    private void ActOn(FieldReport report)
    {
        foreach (var (item, value) in report.Inputs.Where(input => plan.Simulates(input.Item)))
        {
            Sense(item, value);
        }

        if (cluster is not null)
        {
            cluster.Report(report.View, report.Borders);
        }
        else if (report.View is { } view)
        {
            outbox.Show(view);
        }
    }
}
