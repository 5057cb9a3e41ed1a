namespace Tappet.Drills;

/// <summary>
/// True time, and all that is yet to happen in it. Things due together happen in the order that they were queued.
/// </summary>
internal sealed class EventQueue
{
    private readonly PriorityQueue<Action, Turn> due = new();
    private long posted;

    public TimeSpan Now { get; private set; }

    public void After(TimeSpan delay, Action action)
    {
        long ticks = Now.Ticks + Math.Max(delay.Ticks, 0);
        due.Enqueue(action, new Turn(ticks, Order: posted));
        posted++;
    }

    public void RunNext()
    {
        if (due.TryDequeue(out var action, out var turn))
        {
            Now = new(turn.Ticks);
            action();
        }
    }

    private readonly record struct Turn(long Ticks, long Order) : IComparable<Turn>
    {
        public int CompareTo(Turn other) =>
            Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : Order.CompareTo(other.Order);
    }
}

/// <summary>One machine's own clock, which agrees with no other.</summary>
internal sealed class NodeClock(EventQueue events, TimeSpan reading)
{
    private TimeSpan setAt = events.Now;
    private double rate = 1;

    public TimeSpan Now => reading + (rate == 1 ? events.Now - setAt : (events.Now - setAt) * rate);

    public void Jump(TimeSpan by) => reading += by;

    public void Run(double atRate)
    {
        reading = Now;
        setAt = events.Now;
        rate = atRate;
    }
}
