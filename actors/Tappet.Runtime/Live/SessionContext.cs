using Akka.Actor;

namespace Tappet.Runtime;

/// <summary>
/// What the seats of one shift share: a lock, a clock, and a count of the messages that are not yet dealt with.
/// </summary>
internal sealed class SessionContext(ActorSystem system, TimeProvider time)
{
    private readonly long origin = time.GetTimestamp();
    private TaskCompletionSource? quiet;
    private int outstanding;

    /// <summary>
    /// Guards the whole of a shift. Actors step and write outside it, and hold it only to hand on their effects.
    /// </summary>
    public Lock Gate { get; } = new();

    public ActorSystem System => system;

    public TimeProvider Time => time;

    public TimeSpan Now => time.GetElapsedTime(origin);

    public bool IsQuiet => Volatile.Read(ref outstanding) == 0;

    /// <summary>Call with the gate held.</summary>
    public void Count(int messages)
    {
        outstanding += messages;
        if (outstanding == 0)
        {
            quiet?.SetResult();
            quiet = null;
        }
    }

    /// <summary>Completes when every message has been delivered and dealt with, or when patience runs out.</summary>
    public async Task SettleAsync(TimeSpan patience)
    {
        Task settled;
        lock (Gate)
        {
            settled =
                outstanding == 0
                    ? Task.CompletedTask
                    : (quiet ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }

        await settled.WaitAsync(patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
