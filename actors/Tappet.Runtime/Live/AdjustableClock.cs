using System.Collections.Concurrent;

namespace Tappet.Runtime;

/// <summary>
/// A clock for a simulated railway that an instructor can hurry. It gains only while no message is waiting, so no
/// message grows old and no actor seems late because of it. The time of day, and timers that repeat, keep to real time.
/// </summary>
internal sealed class AdjustableClock(TimeProvider real, Func<bool> isQuiet) : TimeProvider, IDisposable
{
    /// <summary>At this speed one skip is still well short of the time after which an actor is late.</summary>
    public const int Fastest = 30;

    private const int MostGainsKept = 200_000;
    private const long Never = long.MaxValue;

    private static readonly TimeSpan BetweenSkips = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan BetweenNotes = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<Alarm, bool> alarms = [];
    private readonly List<(DateTimeOffset When, TimeSpan Gained)> gains = [];
    private readonly Lock gate = new();
    private ITimer? skipping;
    private long gained;

    /// <summary>From 1, which is real time, to <see cref="Fastest"/>.</summary>
    public int Speed
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, Fastest);
            field = value;
            var next = value == 1 ? null : real.CreateTimer(_ => Skip(), null, BetweenSkips, BetweenSkips);
            var previous = Interlocked.Exchange(ref skipping, next);
            previous?.Dispose();
        }
    } = 1;

    public override long TimestampFrequency => real.TimestampFrequency;

    public override TimeZoneInfo LocalTimeZone => real.LocalTimeZone;

    public override long GetTimestamp() => real.GetTimestamp() + Volatile.Read(ref gained);

    public override DateTimeOffset GetUtcNow() => real.GetUtcNow();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        period > TimeSpan.Zero
            ? real.CreateTimer(callback, state, dueTime, period)
            : new Alarm(this, real, () => callback(state), dueTime);

    /// <summary>How far ahead of real time it was at a time of day.</summary>
    public TimeSpan GainedBy(DateTimeOffset when)
    {
        lock (gate)
        {
            return gains.FindLast(gain => gain.When <= when).Gained;
        }
    }

    public void Dispose() => Speed = 1;

    private long Stamps(TimeSpan time) => (long)(time.TotalSeconds * TimestampFrequency);

    private void Skip()
    {
        if (!isQuiet())
        {
            return;
        }

        lock (gate)
        {
            var now = GetUtcNow();
            long gainedNow = Interlocked.Add(ref gained, Stamps(BetweenSkips * (Speed - 1)));
            var total = GetElapsedTime(0, gainedNow);
            if (gains.Count > 0 && (now - gains[^1].When < BetweenNotes || gains.Count == MostGainsKept))
            {
                gains[^1] = (gains[^1].When, total);
            }
            else
            {
                gains.Add((now, total));
            }
        }

        foreach (var (alarm, _) in alarms)
        {
            alarm.Hurry();
        }
    }

    /// <summary>A timer that rings once. It takes no lock, because it is set by callers that hold their own.</summary>
    private sealed class Alarm : ITimer
    {
        private readonly AdjustableClock clock;
        private readonly ITimer timer;
        private long due = Never;

        public Alarm(AdjustableClock clock, TimeProvider real, Action ring, TimeSpan dueTime)
        {
            this.clock = clock;
            timer = real.CreateTimer(_ => Ring(ring), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            clock.alarms[this] = true;
            Change(dueTime, Timeout.InfiniteTimeSpan);
        }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            long next = dueTime == Timeout.InfiniteTimeSpan ? Never : clock.GetTimestamp() + clock.Stamps(dueTime);
            Interlocked.Exchange(ref due, next);
            return timer.Change(dueTime, period);
        }

        public void Hurry()
        {
            // If it is set afresh meanwhile, the new time must be the one that stands.
            long set = Never;
            long wanted = Volatile.Read(ref due);
            while (wanted != set && wanted != Never)
            {
                double left = clock.GetElapsedTime(clock.GetTimestamp(), wanted).TotalMilliseconds;
                timer.Change(TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling(left))), Timeout.InfiniteTimeSpan);
                set = wanted;
                wanted = Volatile.Read(ref due);
            }
        }

        public void Dispose()
        {
            clock.alarms.TryRemove(this, out _);
            timer.Dispose();
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }

        private void Ring(Action ring)
        {
            long was = Volatile.Read(ref due);
            if (was <= clock.GetTimestamp())
            {
                Interlocked.CompareExchange(ref due, Never, was);
            }

            ring();
        }
    }
}
