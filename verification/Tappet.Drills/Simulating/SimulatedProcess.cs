namespace Tappet.Drills;

/// <summary>
/// Runs a real <see cref="NodeCore"/> in virtual time, from its start until it is killed. It carries the core's actions
/// to a simulated network, store and field, and can be frozen. It decides nothing.
/// </summary>
internal sealed class SimulatedProcess
{
    private static readonly TimeSpan StoreLatency = TimeSpan.FromMilliseconds(1);
    private static readonly NodeInput TakeAllOutputs = new NodeInput.TakeOutputs(int.MaxValue);
    private static readonly GivenCommand Unworded = new();

    private readonly DrillRun run;
    private readonly NodeCore core;
    private readonly SimulatedActor?[] actors;
    private readonly Dictionary<long, Action<bool>> asked = [];

    /// <summary>Inputs that arose while the actions of another were being carried out.</summary>
    private readonly Queue<NodeInput> inbox = [];

    /// <summary>What fell due while it was frozen.</summary>
    private readonly Queue<Action> backlog = [];
    private List<SimulatedActor> writing = [];
    private TimeSpan alarmAt = TimeSpan.MaxValue;
    private long session;
    private long commands;
    private bool isHandling;
    private bool isFrozen;

    public SimulatedProcess(DrillRun run, SimulatedTerritory territory, NodePlan plan)
    {
        this.run = run;
        Territory = territory;
        Plan = plan;
        Clock = new(run.Events, run.Random.Time(1000, 100_000));
        core = new(plan, run: 1 + (ulong)(run.Random.Fraction() * long.MaxValue));
        actors = new SimulatedActor?[plan.FieldActor + 1];
    }

    public SimulatedTerritory Territory { get; }

    public NodePlan Plan { get; }

    public string Name => Plan.Cluster!.Name;

    public NodeClock Clock { get; }

    public bool IsAlive { get; private set; } = true;

    public bool IsRunning => IsAlive && !isFrozen;

    /// <summary>It has been let into its journal, and has not given up since.</summary>
    public bool HasSession { get; private set; }

    /// <inheritdoc cref="NodeCore.IsReliable"/>
    public bool IsReliable => IsRunning && core.IsReliable;

    public SimulatedActor? ActorOf(int actor) => actors[actor];

    /// <summary>Gives the core an input, if it is still alive, and not until it has thawed.</summary>
    public void Handle(NodeInput input)
    {
        if (!IsRunning)
        {
            Defer(input);
            return;
        }

        inbox.Enqueue(input);
        if (isHandling)
        {
            return;
        }

        isHandling = true;
        while (inbox.TryDequeue(out var next))
        {
            foreach (var action in core.Handle(next, Clock.Now))
            {
                Perform(action);
            }
        }

        isHandling = false;
        SetAlarm();
    }

    /// <param name="answered">Is told whether it was accepted, unless the node cannot say.</param>
    public void Execute(Command command, Action<bool>? answered = null)
    {
        commands++;
        if (answered is not null)
        {
            asked[commands] = answered;
        }

        Handle(new NodeInput.Execute(commands, session, command, Unworded));
    }

    /// <summary>Does something later, if it is still alive, and not until it has thawed.</summary>
    public void After(TimeSpan delay, Action action) => run.Events.After(delay, () => Do(action));

    public void Do(Action action)
    {
        if (IsRunning)
        {
            action();
        }
        else if (IsAlive)
        {
            backlog.Enqueue(action);
        }
    }

    /// <summary>Writes that begin together are committed together, as the real journal's are.</summary>
    public void Write(SimulatedActor actor)
    {
        writing.Add(actor);
        if (writing.Count == 1)
        {
            After(TimeSpan.FromMilliseconds(1 + run.Random.Below(4)), Commit);
        }
    }

    /// <summary>Each write that it is waiting for may or may not have been made.</summary>
    public void LeaveWritesInDoubt() => writing.ForEach(actor => actor.LeaveWriteInDoubt());

    /// <summary>It has no chance to put its outputs to safety, so they last until they expire.</summary>
    public void Kill()
    {
        IsAlive = false;
        backlog.Clear();
        LeaveWritesInDoubt();
        run.Equipment.Review();
    }

    public void Freeze()
    {
        isFrozen = true;
        run.Equipment.Review();
    }

    public void Thaw()
    {
        isFrozen = false;
        run.Equipment.Review();
        Array.ForEach(actors, actor => actor?.Offer());
        while (IsRunning && backlog.TryDequeue(out var action))
        {
            action();
        }
    }

    private void Defer(NodeInput input) => Do(() => Handle(input));

    private void Perform(NodeAction action)
    {
        switch (action)
        {
            case NodeAction.Post post:
                Post(post);
                break;
            case NodeAction.Show or NodeAction.Log:
                break;
            case NodeAction.SendPacket send:
                run.Links.Carry(send.Packet, Territory.Number, send.Node);
                break;
            case NodeAction.OutputsDue:
                After(TimeSpan.Zero, () => Handle(TakeAllOutputs));
                break;
            case NodeAction.Drive drive:
                Territory.Wiring.Obey(drive);
                break;
            case NodeAction.Answer answer:
                Answer(answer.Id, answer.Outcome.IsTemporary ? null : answer.Outcome.Status == CommandStatus.Accepted);
                break;
            case NodeAction.Refuse refusal:
                Answer(refusal.Id, isAccepted: false);
                break;
            default:
                PerformForSession(action);
                break;
        }
    }

    private void PerformForSession(NodeAction action)
    {
        switch (action)
        {
            case NodeAction.StartActor start:
                actors[start.Actor.Index] = new(run, this, start.Actor);
                break;
            case NodeAction.HaltActor halt:
                actors[halt.Actor.Index]?.Halt();
                break;
            case NodeAction.StopActor stop:
                actors[stop.Actor.Index]?.Stop(null);
                break;
            case NodeAction.OpenJournal:
                AskStore(OpenJournal);
                break;
            case NodeAction.RenewLease renew:
                AskStore(() => new NodeInput.LeaseRenewal(renew.Session, Territory.Store.Extend(this, LeaseTerm.Term)));
                break;
            case NodeAction.GiveUpLease:
                AskStore(GiveUpLease);
                break;
            case NodeAction.ActorsReady ready:
                session = ready.Session;
                Handle(new NodeInput.BeginWork(session));
                break;
            case NodeAction.SessionEnded:
                HasSession = false;
                run.Equipment.Review();
                break;
        }
    }

    private void Post(NodeAction.Post post)
    {
        actors[post.Actor.Index]?.Post(post.Message);
        if (post.Message is LinkMessage message)
        {
            run.Links.Echo(this, message);
        }
    }

    private void Answer(long id, bool? isAccepted)
    {
        if (asked.Remove(id, out var answered) && isAccepted is { } known)
        {
            answered(known);
        }
    }

    /// <summary>It may be frozen on the way to the store, or on the way back.</summary>
    private void AskStore(Func<NodeInput> ask) => After(StoreLatency, () =>
        {
            var answer = ask();
            After(StoreLatency, () => Handle(answer));
        });

    private NodeInput OpenJournal()
    {
        var answer = Territory.Store.Open(this);
        if (answer is NodeInput.JournalOpened)
        {
            HasSession = true;
            Territory.Active = this;
            run.Equipment.Review();
        }

        return answer;
    }

    private NodeInput.LeaseGivenUp GiveUpLease()
    {
        Territory.Store.Extend(this, TimeSpan.Zero);
        return new();
    }

    private void Commit()
    {
        Territory.BeforeCommit(this, writing);
        if (!IsAlive)
        {
            return;
        }

        // Every write is made before any actor hears of one.
        var batch = writing.FindAll(actor => !actor.IsStopped);
        writing = [];
        bool[] isWritten = [.. batch.Select(actor => actor.TryPersist())];
        for (int index = 0; index < batch.Count; index++)
        {
            if (!isWritten[index])
            {
                batch[index].Stop(new JournalException(SimulatedStore.Outage));
            }
            else if (!batch[index].IsStopped)
            {
                batch[index].Resume();
            }
        }
    }

    /// <summary>The alarm is never moved later, since most steps would move it.</summary>
    private void SetAlarm()
    {
        var at = core.WakeAt;
        if (at < alarmAt)
        {
            alarmAt = at;
            WakeAt(at);
        }
    }

    private void WakeAt(TimeSpan at) => After(at - Clock.Now, () =>
        {
            if (at == alarmAt)
            {
                alarmAt = TimeSpan.MaxValue;
                Handle(NodeInput.Wake.Instance);
            }
        });
}
