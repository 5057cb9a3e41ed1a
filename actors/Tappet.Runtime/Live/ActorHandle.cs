using Akka.Actor;

namespace Tappet.Runtime;

/// <summary>
/// The wiring of one live incarnation: it posts messages, matches effects to them, and keeps the alarm clock.
/// Except as <see cref="IWiring{TEffects}"/>, it is used with the switchboard's gate held.
/// </summary>
internal sealed class ActorHandle<TEffects> : IWiring<TEffects>
{
    /// <summary>A timer cannot be set for ever, and an early wake does no harm.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);

    private readonly Queue<(TimeSpan Posted, TaskCompletionSource<TEffects>? Answer)> waiting = [];
    private readonly TaskCompletionSource gone = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly SessionContext board;
    private readonly Func<TEffects, TimeSpan?> act;
    private readonly Action<Exception?> stopped;
    private readonly IActorRef actor;
    private readonly ITimer alarm;
    private TimeSpan? wakeAt;
    private bool takesMessages = true;
    private bool isCutOff;

    /// <param name="act">Carries out effects, and gives the time to wake the actor.</param>
    /// <param name="stopped">Is told when the actor has stopped, unless it was cut off first.</param>
    public ActorHandle(
        SessionContext board,
        Func<IWiring<TEffects>, Props> props,
        Func<TEffects, TimeSpan?> act,
        Action<Exception?> stopped
    )
    {
        this.board = board;
        this.act = act;
        this.stopped = stopped;
        alarm = board.Time.CreateTimer(_ => Ring(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        actor = board.System.ActorOf(props(this));
    }

    public TimeSpan Now => board.Now;

    public DateTimeOffset TimeOfDay => board.Time.GetUtcNow();

    /// <summary>When the oldest message that is not yet dealt with was posted.</summary>
    public TimeSpan? WaitingSince => waiting.TryPeek(out var oldest) ? oldest.Posted : null;

    public Task Gone => gone.Task;

    public void Post(object message) => Post(message, null);

    /// <summary>
    /// Gives the effects of a message once they are carried out. It is cancelled if the actor stops first.
    /// </summary>
    public Task<TEffects> Ask(object message)
    {
        var answer = new TaskCompletionSource<TEffects>(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(message, answer);
        return answer.Task;
    }

    /// <summary>Lets the actor finish what it has been given, so that no command is left in doubt.</summary>
    public void Halt()
    {
        takesMessages = false;
        actor.Tell(new Halt(), ActorRefs.NoSender);
    }

    /// <summary>Stops the actor. Nothing that it does from now on has any effect.</summary>
    public void CutOff()
    {
        takesMessages = false;
        isCutOff = true;
        alarm.Dispose();
        while (waiting.TryDequeue(out var message))
        {
            message.Answer?.SetCanceled();
            board.Count(-1);
        }

        ((IInternalActorRef)actor).Stop();
    }

    void IWiring<TEffects>.Act(TEffects effects)
    {
        lock (board.Gate)
        {
            if (!isCutOff)
            {
                SetAlarm(act(effects));
                waiting.Dequeue().Answer?.SetResult(effects);
                board.Count(-1);
            }
        }
    }

    void IWiring<TEffects>.Stopped(Exception? fault)
    {
        lock (board.Gate)
        {
            if (!isCutOff)
            {
                CutOff();
                stopped(fault);
            }
        }

        gone.SetResult();
    }

    private void Post(object message, TaskCompletionSource<TEffects>? answer)
    {
        if (!takesMessages)
        {
            answer?.SetCanceled();
            return;
        }

        waiting.Enqueue((Now, answer));
        board.Count(1);
        actor.Tell(message, ActorRefs.NoSender);
    }

    private void SetAlarm(TimeSpan? at)
    {
        if (at == wakeAt)
        {
            return;
        }

        wakeAt = at;
        if (at - Now is not { } sleep)
        {
            alarm.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
        else if (sleep <= TimeSpan.Zero)
        {
            Ring();
        }
        else
        {
            // Timers round down to a millisecond, and would ring early over and over.
            alarm.Change(
                sleep > LongestSleep ? LongestSleep : TimeSpan.FromMilliseconds(Math.Ceiling(sleep.TotalMilliseconds)),
                Timeout.InfiniteTimeSpan
            );
        }
    }

    private void Ring()
    {
        lock (board.Gate)
        {
            wakeAt = null;
            Post(new Stimulus.Wake());
        }
    }
}
