namespace Tappet.Drills;

/// <summary>
/// One incarnation of one actor: the real controller, with a mailbox and a simulated journal. It persists, then acts.
/// </summary>
internal sealed class Desk
{
    private static readonly Stimulus Wake = new Stimulus.Wake();

    private readonly Queue<(Stimulus Stimulus, Action<bool>? Answered)> mailbox = [];
    private readonly DrillRun run;
    private readonly Host host;
    private readonly Controller controller;
    private readonly ActorJudge judge;
    private readonly int incarnation;
    private readonly TimeSpan startedAt;
    private (Effects Effects, Order? Order, Action<bool>? Answered) step;
    private long entries;
    private bool isReady;
    private bool isWriting;
    private TimeSpan? wakeAt;
    private TimeSpan alarmAt = TimeSpan.MaxValue;

    public Desk(DrillRun run, Host host, int actor)
    {
        this.run = run;
        this.host = host;
        Actor = actor;
        judge = run.Judges[actor];
        controller = new(run.Network, actor) { Observer = judge };
        foreach (var fact in Journal.Facts)
        {
            controller.Recover(fact);
        }

        entries = Journal.Entries;
        incarnation = Journal.Incarnation + 1;
        startedAt = host.Clock.Now;
        judge.Recovered(entries, run.Events.Now);
        var backdated =
            run.Has(PlantedBug.TimerSurvivesRestart) && entries > 0 ? run.Events.Now - Journal.WrittenAt : default;
        step = (controller.Start(incarnation, input => host.Read(input.Source), startedAt - backdated), null, null);
        Write();
    }

    public int Actor { get; }

    /// <summary>Null until it has started.</summary>
    public byte[]? Outputs { get; private set; }

    public bool IsStopped { get; set; }

    public bool IsIdle => !isWriting && mailbox.Count == 0;

    private SimulatedJournal Journal => run.Journals[Actor];

    public void Post(Stimulus stimulus, Action<bool>? answered = null)
    {
        mailbox.Enqueue((stimulus, answered));
        Offer();
    }

    /// <summary>Gives it word from a peer that has not come through their link. Only a planted bug does this.</summary>
    public void Believe(int peer, Func<int, byte> value)
    {
        foreach (
            var (index, wire) in (
                Array.Find(run.Network.Compiled(Actor).Peers, each => each.Actor == peer)?.Hears ?? []
            ).Index()
        )
        {
            Post(new Stimulus.Sensed(wire.View, value(index)));
        }
    }

    /// <summary>Joins the queue for a step, if it has a message and is free.</summary>
    public void Offer()
    {
        if (!isReady && !isWriting && mailbox.Count > 0)
        {
            isReady = true;
            run.Ready.Enqueue(this);
        }
    }

    public void Step()
    {
        isReady = false;
        if (IsStopped || !host.IsRunning)
        {
            return;
        }

        var (stimulus, answered) = mailbox.Dequeue();
        var now = host.Clock.Now;
        judge.Uptime = now - startedAt;
        var effects = controller.Handle(stimulus, now);
        var order = (stimulus as Stimulus.Ordered)?.Order;
        run.Count(Actor, effects);
        if (effects.Facts.Length > 0)
        {
            step = (effects, order, answered);
            Write();
            return;
        }

        Act(effects, order, answered);
        Offer();
    }

    /// <summary>Makes the entry that it is waiting for durable, unless another incarnation has written first.</summary>
    public bool TryPersist() => Journal.TryAppend(entries, incarnation, step.Effects.Facts, run.Events.Now);

    /// <summary>Goes on from a write that has succeeded.</summary>
    public void Resume()
    {
        isWriting = false;
        if (!run.Has(PlantedBug.ReplyBeforePersist))
        {
            Act(step.Effects, step.Order, step.Answered);
        }

        Offer();
    }

    private void Write()
    {
        isWriting = true;
        entries = entries + 1;
        host.Write(this);
        if (run.Has(PlantedBug.ReplyBeforePersist))
        {
            Act(step.Effects, step.Order, step.Answered);
        }
    }

    private void Act(in Effects effects, Order? order, Action<bool>? answered)
    {
        if (host.IsCurrent)
        {
            run.Board.Update(Actor, effects);
        }

        if (effects.Facts.Length > 0)
        {
            judge.Acted(entries, effects.Facts[0], effects.Refused ? null : order, run.Events.Now);
        }

        if (effects.Outputs is not null)
        {
            Outputs = effects.Outputs;
            host.Present(Actor, Outputs);
        }

        foreach (var message in effects.Messages)
        {
            host.Send(message);
        }

        if (order is not null)
        {
            _ = effects.Refused ? run.Statistics.OrdersRefused++ : run.Statistics.OrdersAccepted++;
            answered?.Invoke(!effects.Refused);
        }

        wakeAt = effects.WakeAt;
        SetAlarm();
    }

    /// <summary>An early wake does no harm, so an alarm is never moved later.</summary>
    private void SetAlarm()
    {
        if (wakeAt is { } at && at < alarmAt)
        {
            alarmAt = at;
            host.After(at - host.Clock.Now, () => Ring(at));
        }
    }

    private void Ring(TimeSpan at)
    {
        if (at != alarmAt || IsStopped)
        {
            return;
        }

        alarmAt = TimeSpan.MaxValue;
        if (wakeAt <= host.Clock.Now)
        {
            Post(Wake);
        }
        else
        {
            SetAlarm();
        }
    }
}
