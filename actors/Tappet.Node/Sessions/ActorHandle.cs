namespace Tappet.Node;

/// <summary>
/// One incarnation of one actor, as its node knows it: the messages that it owes a report for, and its alarm.
/// </summary>
/// <param name="index">The actor's number in the network, or <see cref="NodePlan.FieldActor"/>.</param>
internal sealed class ActorHandle(int index, Session session, MessageTracker tracker, Outbox outbox)
{
    private readonly Queue<PendingMessage> pending = [];
    private bool takesMessages = true;
    private bool isCutOff;
    private Action? whenGone;

    public int Index => index;

    /// <summary>Its actor has been seen to stop.</summary>
    public bool IsGone { get; private set; }

    /// <summary>When the actor last asked to be woken.</summary>
    public TimeSpan WakeAt { get; set; } = TimeSpan.MaxValue;

    /// <summary>When its alarm is set for, which may be sooner.</summary>
    public TimeSpan AlarmAt { get; set; } = TimeSpan.MaxValue;

    /// <param name="then">Is given the report once it has been acted on, or null if the actor stops first.</param>
    public void Post(Stimulus message, Action<ActorReport?>? then = null)
    {
        if (!takesMessages)
        {
            then?.Invoke(null);
            return;
        }

        pending.Enqueue(tracker.Posted(then));
        outbox.Add(new NodeAction.Post(this, message));
    }

    /// <summary>Lets the actor finish what it has been given, and goes on when it has stopped.</summary>
    public void Halt(Action then)
    {
        if (IsGone)
        {
            then();
            return;
        }

        takesMessages = false;
        whenGone += then;
        outbox.Add(new NodeAction.HaltActor(this));
    }

    /// <summary>Stops the actor. Nothing that it does from now on has any effect.</summary>
    public void CutOff()
    {
        if (!isCutOff)
        {
            outbox.Add(new NodeAction.StopActor(this));
            Disconnect();
            AbandonPending();
        }
    }

    public void Reported(ActorReport report)
    {
        if (isCutOff)
        {
            return;
        }

        session.ActOn(index, report);
        tracker.SetAlarm(this, report.WakeAt ?? TimeSpan.MaxValue);
        tracker.Finish(pending.Dequeue(), report);
    }

    public void Stopped(Exception? fault)
    {
        IsGone = true;
        if (!isCutOff)
        {
            // The session hears first, so that a command left unanswered can be told why.
            Disconnect();
            session.ActorStopped(index, fault);
            AbandonPending();
        }

        whenGone?.Invoke();
    }

    private void Disconnect()
    {
        takesMessages = false;
        isCutOff = true;
        WakeAt = TimeSpan.MaxValue;
    }

    private void AbandonPending()
    {
        while (pending.TryDequeue(out var message))
        {
            tracker.Finish(message, null);
        }
    }
}
