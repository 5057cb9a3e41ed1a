using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>One simulated process, working one territory from its start until it is killed or gives up.</summary>
internal sealed class Host
{
    private readonly DrillRun run;
    private readonly Desk?[] desks;
    private readonly Dictionary<Item, byte> inputs = [];
    private readonly Queue<Action> backlog = [];
    private readonly Action beat;
    private List<Desk> writing = [];
    private LeaseTerm? term;
    private bool isHolding = true;
    private TimeSpan? frozenAt;
    private int lapses;

    public Host(DrillRun run, Site site, int slot, long epoch)
    {
        this.run = run;
        Site = site;
        Slot = slot;
        Epoch = epoch;
        beat = Beat;
        Clock = new(run.Events, run.Random.Time(1000, 100_000));
        term = run.Drill.HasStandbys ? new(epoch, Clock.Now) : null;
        desks = new Desk?[run.Network.Machines.Count];
        Trunks = new(run, this);
    }

    public Site Site { get; }

    /// <summary>Which of its territory's two machines it runs on.</summary>
    public int Slot { get; }

    public long Epoch { get; }

    public NodeClock Clock { get; }

    public Trunks Trunks { get; }

    public bool IsAlive { get; private set; } = true;

    public bool IsRunning => IsAlive && frozenAt is null;

    /// <summary>No other has taken over from it, whatever it believes.</summary>
    public bool IsCurrent => Site.Active == this;

    /// <summary>Rises each time that it has caught up, and is zero while it is behind.</summary>
    public long Spell => isHolding ? 0 : lapses + 1;

    public void Start()
    {
        foreach (int actor in run.Split.Actors[Site.Number])
        {
            desks[actor] = new(run, this, actor);
        }

        After(run.Random.Time(0.001, 0.25), beat);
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

    public Desk? DeskOf(int actor) => desks[actor] is { IsStopped: false } desk ? desk : null;

    public byte Read(Item item) =>
        inputs.TryGetValue(item, out byte value) ? value
        : run.Split.Keeper(item) == Site.Number ? run.Equipment.Field.Read(item)
        : Telemetry.Safe;

    public void Sense(Item item, byte value)
    {
        inputs[item] = value;
        Trunks.Sensed(item, value);
        foreach (var input in run.Setup.Readers.GetValueOrDefault(item, []))
        {
            DeskOf(input.Actor)?.Post(new Stimulus.Sensed(input, value));
        }
    }

    public void Send(LinkMessage message)
    {
        if (run.Split.Host(message.To) != Site.Number)
        {
            Trunks.Send(message);
            return;
        }

        Deliver(message);
        if (run.Links.Echo(Site.Number) is { } delay)
        {
            After(delay, () => Deliver(message));
        }
    }

    public void Deliver(LinkMessage message)
    {
        DeskOf(message.To)?.Post(message);
        if (run.Has(PlantedBug.AcceptOldFrame) && message.State.Value is { } value)
        {
            DeskOf(message.To)?.Believe(message.From, wire => value.Values[wire]);
        }
    }

    /// <summary>Tells this node's actors that another is silent.</summary>
    public void Silence(int actor)
    {
        foreach (var peer in run.Network.Compiled(actor).Peers)
        {
            DeskOf(peer.Actor)?.Post(new Stimulus.Silence(actor));

            // The first value of a request is that nothing is asked for.
            if (
                run.Has(PlantedBug.ReleaseOnTimeout)
                && run.Network.Machines[actor].Item.Kind == Kinds.Signal
                && run.Network.Machines[peer.Actor].Item.Kind is Kinds.Track or Kinds.Points
            )
            {
                DeskOf(peer.Actor)?.Believe(actor, _ => 0);
            }
        }
    }

    /// <param name="values">Null if the actor has stopped.</param>
    public void Present(int actor, byte[]? values)
    {
        foreach (int index in run.Setup.Driven[actor])
        {
            // Points without power stay as they lie.
            var item = run.Network.Machines[actor].Outputs[index].Item;
            if (item.Kind != Kinds.Points || values is not null)
            {
                run.Equipment.Drive(
                    this,
                    item,
                    values is null || (isHolding && item.Kind == Kinds.Signal) ? Telemetry.Safe : values[index]
                );
            }
        }
    }

    /// <summary>Writes that begin together are committed together, as the real journal's are.</summary>
    public void Write(Desk desk)
    {
        writing.Add(desk);
        if (writing.Count == 1)
        {
            After(TimeSpan.FromMilliseconds(1 + run.Random.Below(4)), Commit);
        }
    }

    /// <summary>Crashes one actor. A write that it was waiting for may or may not have been made.</summary>
    public void StopActor(Desk desk, TimeSpan down)
    {
        desk.IsStopped = true;
        _ = writing.Remove(desk) && run.Random.Chance(0.5) && desk.TryPersist();
        Present(desk.Actor, null);
        Silence(desk.Actor);
        Trunks.NoteStopped(desk.Actor, stopped: true);
        After(down, () =>
        {
            desks[desk.Actor] = new(run, this, desk.Actor);
            Trunks.NoteStopped(desk.Actor, stopped: false);
        });
    }

    /// <param name="isKilled">It has no chance to put its outputs to safety, so they last until they expire.</param>
    public void End(bool isKilled)
    {
        IsAlive = false;
        backlog.Clear();
        Trunks.Close();
        foreach (var desk in writing.Where(_ => run.Random.Chance(0.5)))
        {
            desk.TryPersist();
        }

        run.Events.After(isKilled ? MqttField.OutputLife : default, DropOutputs);
        run.Equipment.Review();
    }

    public void Freeze()
    {
        var since = (frozenAt = run.Events.Now).Value;
        run.Equipment.Review();
        run.Events.After(MqttField.OutputLife, () =>
        {
            if (frozenAt == since)
            {
                DropOutputs();
            }
        });
    }

    public void Thaw()
    {
        bool isLate = run.Events.Now - frozenAt > Contact.Limit;
        frozenAt = null;
        run.Equipment.Review();
        if (!KeepsLease())
        {
            return;
        }

        if (isLate)
        {
            Lapse();
        }

        foreach (var desk in desks.OfType<Desk>())
        {
            desk.Offer();
        }

        while (IsRunning && backlog.TryDequeue(out var action))
        {
            action();
        }
    }

    /// <summary>Sends every output again.</summary>
    public void Renew()
    {
        foreach (int actor in run.Split.Actors[Site.Number])
        {
            Present(actor, DeskOf(actor)?.Outputs);
        }
    }

    /// <summary>
    /// It has been away for so long that it holds its signals at stop, and takes its field's inputs as silent until it
    /// has read them afresh.
    /// </summary>
    private void Lapse()
    {
        isHolding = true;
        lapses = lapses + 1;
        List<Item> own = [.. run.Setup.Readers.Keys.Where(item => run.Split.Keeper(item) == Site.Number)];
        own.ForEach(item => Sense(item, Telemetry.Safe));
        backlog.Enqueue(() => own.ForEach(item => Sense(item, run.Equipment.Field.Read(item))));
        foreach (int actor in run.Split.Actors[Site.Number])
        {
            Present(actor, run.Network.Machines[actor].Item.Kind == Kinds.Points ? DeskOf(actor)?.Outputs : null);
        }
    }

    private void DropOutputs()
    {
        foreach (int actor in Site.Driver == this ? run.Split.Actors[Site.Number] : [])
        {
            Present(actor, null);
        }
    }

    private void Commit()
    {
        if (Site.Interrupts(this, writing))
        {
            return;
        }

        var batch = writing;
        writing = [];
        if (!batch.TrueForAll(desk => desk.TryPersist()))
        {
            Site.Lose(this, isKilled: false, default);
            return;
        }

        batch.ForEach(desk => desk.Resume());
    }

    private bool KeepsLease()
    {
        if (term?.Holds(Clock.Now) == false)
        {
            Site.Lose(this, isKilled: false, default);
        }

        return IsAlive;
    }

    private void Beat()
    {
        if (!KeepsLease())
        {
            return;
        }

        term = IsCurrent ? term?.Renewed(Clock.Now, Clock.Now) : term;
        if (isHolding && writing.Count == 0 && run.Ready.Count == 0)
        {
            isHolding = false;
            Renew();
        }

        Trunks.Beat();
        After(Contact.Heartbeat, beat);
    }
}
