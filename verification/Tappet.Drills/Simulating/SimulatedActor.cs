namespace Tappet.Drills;

/// <summary>
/// Gives one incarnation of an <see cref="ActorCore"/> a mailbox and a simulated journal, as Akka does a real one.
/// </summary>
internal sealed class SimulatedActor
{
    private readonly Queue<Stimulus> mailbox = [];
    private readonly DrillRun run;
    private readonly SimulatedProcess process;
    private readonly SimulatedJournal journal;
    private readonly ActorCore core;
    private readonly ActorJudge? judge;
    private readonly TimeSpan startedAt;
    private long entries;
    private Order? order;
    private Entry? unwritten;
    private bool isReady;
    private bool isHalting;

    public SimulatedActor(DrillRun run, SimulatedProcess process, ActorHandle handle)
    {
        this.run = run;
        this.process = process;
        Handle = handle;
        startedAt = process.Clock.Now;
        journal = process.Territory.Store.JournalOf(handle.Index);
        entries = journal.Count;
        judge = run.Judges.ElementAtOrDefault(handle.Index);
        judge?.Recovered(entries, run.Events.Now);
        core = process.Plan.CreateActor(handle.Index, startedAt, judge);
        core.Recover(journal.Recovery);
    }

    public ActorHandle Handle { get; }

    public bool IsStopped { get; private set; }

    public bool IsIdle => !IsStopped && unwritten is null && mailbox.Count == 0;

    public void Post(Stimulus message)
    {
        mailbox.Enqueue(message);
        Offer();
    }

    /// <summary>It stops when its mailbox is empty.</summary>
    public void Halt()
    {
        isHalting = true;
        Offer();
    }

    /// <summary>Joins the queue for a step, if it has something to do and is free.</summary>
    public void Offer()
    {
        if (!isReady && !IsStopped && unwritten is null && (mailbox.Count > 0 || isHalting))
        {
            isReady = true;
            run.Ready.Enqueue(this);
        }
    }

    public void Step()
    {
        isReady = false;
        if (IsStopped || !process.IsRunning)
        {
            return;
        }

        if (!mailbox.TryDequeue(out var message))
        {
            Stop(null);
            return;
        }

        var now = process.Clock.Now;
        judge?.Uptime = now - startedAt;
        order = (message as EquipmentCore.Instruct)?.Order;
        var (entry, report) = core.Step(message, now, run.TimeOfDay);
        if (entry is not null)
        {
            unwritten = entry;
            entries++;
            process.Write(this);
        }

        Report(report);
        Offer();
    }

    /// <summary>Makes the entry that it is waiting for durable, if the store will take it.</summary>
    public bool TryPersist() =>
        unwritten is not null && process.Territory.Store.TryAppend(process, journal, entries, unwritten);

    /// <summary>Goes on from a write that has succeeded.</summary>
    public void Resume()
    {
        unwritten = null;
        var (report, snapshot) = core.Stored(entries);
        if (snapshot is not null)
        {
            journal.SaveSnapshot(entries, snapshot);
        }

        Report(report);
        Offer();
    }

    /// <summary>A write that it was waiting for may or may not have been made.</summary>
    public void Stop(Exception? fault)
    {
        if (IsStopped)
        {
            return;
        }

        IsStopped = true;
        LeaveWriteInDoubt();
        process.Handle(new NodeInput.ActorStopped(Handle, fault));
    }

    public void LeaveWriteInDoubt()
    {
        if (unwritten is not null && run.Random.Chance(0.5))
        {
            TryPersist();
        }

        unwritten = null;
    }

    private void Report(ActorReport? report)
    {
        if (report is EquipmentReport equipment)
        {
            Observe(equipment.Effects);
        }

        if (report is not null)
        {
            process.Handle(new NodeInput.ActorReported(Handle, report));
        }
    }

    private void Observe(in Effects effects)
    {
        run.Count(Handle.Index, effects);
        if (process.Territory.Active == process)
        {
            run.Board.Update(Handle.Index, effects);
        }

        if (effects.Facts.Length > 0)
        {
            judge?.Acted(entries, effects.Facts[0], effects.Refused ? null : order, run.Events.Now);
        }

        if (order is not null && effects.Refused)
        {
            run.Statistics.OrdersRefused++;
        }
        else if (order is not null)
        {
            run.Statistics.OrdersAccepted++;
        }
    }
}
