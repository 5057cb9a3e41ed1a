namespace Tappet.Node;

/// <summary>
/// Follows the messages that a session's actors have yet to deal with, and wakes actors when they ask.
/// </summary>
internal sealed class MessageTracker(Outbox outbox)
{
    private static readonly Stimulus Wake = new Stimulus.Wake();

    private readonly Queue<PendingMessage> oldestFirst = [];
    private readonly PriorityQueue<ActorHandle, (TimeSpan At, int Actor)> alarms = new();

    /// <summary>When the oldest message that is not yet dealt with was posted, or null if there is none.</summary>
    public TimeSpan? WaitingSince => oldestFirst.TryPeek(out var oldest) ? oldest.PostedAt : null;

    public PendingMessage Posted(Action<ActorReport?>? then)
    {
        var message = new PendingMessage(outbox.Now, then);
        oldestFirst.Enqueue(message);
        return message;
    }

    /// <param name="report">Null if the actor stopped first.</param>
    public void Finish(PendingMessage message, ActorReport? report)
    {
        message.IsFinished = true;
        while (oldestFirst.TryPeek(out var oldest) && oldest.IsFinished)
        {
            oldestFirst.Dequeue();
        }

        message.Then?.Invoke(report);
    }

    /// <summary>An alarm is never moved later. One that rings early is only set again.</summary>
    public void SetAlarm(ActorHandle actor, TimeSpan wakeAt)
    {
        actor.WakeAt = wakeAt;
        if (wakeAt <= outbox.Now)
        {
            actor.WakeAt = TimeSpan.MaxValue;
            actor.Post(Wake);
        }
        else if (wakeAt < actor.AlarmAt)
        {
            actor.AlarmAt = wakeAt;
            alarms.Enqueue(actor, (wakeAt, actor.Index));
            outbox.CheckBy(wakeAt);
        }
    }

    public void RingAlarms()
    {
        while (alarms.TryPeek(out var actor, out var alarm) && outbox.HasCome(alarm.At))
        {
            alarms.Dequeue();
            if (actor.AlarmAt == alarm.At)
            {
                actor.AlarmAt = TimeSpan.MaxValue;
                SetAlarm(actor, actor.WakeAt);
            }
        }
    }
}

internal sealed class PendingMessage(TimeSpan postedAt, Action<ActorReport?>? then)
{
    public TimeSpan PostedAt => postedAt;

    public Action<ActorReport?>? Then => then;

    public bool IsFinished { get; set; }
}
