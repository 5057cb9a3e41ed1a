using Tappet.Field;

namespace Tappet.App.Panel;

/// <summary>
/// Estimates what is left of each timer from when it was first seen running. The actors keep the real time.
/// </summary>
internal sealed class TimerWatch(Network network)
{
    /// <summary>Anything shorter is over before it can be read.</summary>
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(3);

    private readonly (Machine Machine, Countdown Timer)[] timers =
    [
        .. network.Machines.SelectMany(machine =>
            machine.Timers.Where(timer => timer.Duration >= Shortest).Select(timer => (machine, timer))
        ),
    ];

    private Dictionary<int, TimeSpan> since = [];

    /// <param name="board">Null if no actor is running.</param>
    public void Look(Board? board, TimeSpan now)
    {
        Dictionary<int, TimeSpan> running = [];
        Func<Variable, byte> state = variable => board![variable];
        for (int number = 0; board is not null && number < timers.Length; number++)
        {
            if (board[timers[number].Timer.Expired] == 0 && timers[number].Timer.Running.Holds(state))
            {
                running[number] = since.GetValueOrDefault(number, now);
            }
        }

        since = running;
    }

    public IEnumerable<RunningTimer> Running(TimeSpan now) =>
        from each in since
        let timer = timers[each.Key].Timer
        select new RunningTimer(
            timers[each.Key].Machine,
            timer.Expired.Name,
            TimeSpan.FromTicks(Math.Max(0, (each.Value + timer.Duration - now).Ticks)),
            timer.Duration
        );
}

internal sealed record RunningTimer(Machine Machine, string Name, TimeSpan Left, TimeSpan Lasts);
