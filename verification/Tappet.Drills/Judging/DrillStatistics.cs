namespace Tappet.Drills;

/// <summary>What really happened, in one run or many. It does not grow with their length.</summary>
internal sealed class DrillStatistics
{
    public long Runs { get; set; }

    public TimeSpan RailwayTime { get; set; }

    public long ActorSteps { get; set; }

    public long TrainsEntered { get; set; }

    public long TrainsCompleted { get; set; }

    /// <summary>
    /// Signalled off their journeys or out of turn, by a meddling operator or a route that sets itself.
    /// </summary>
    public long TrainsDiverted { get; set; }

    /// <summary>Never brought on, since too many were waiting.</summary>
    public long TrainsCancelled { get; set; }

    public long RoutesSet { get; set; }

    public long RoadsPassed { get; set; }

    public long OrdersAccepted { get; set; }

    public long OrdersRefused { get; set; }

    /// <summary>
    /// Stops that missed the deadline while the drill's own machine was stalled, so that nothing can be told from them.
    /// </summary>
    public long StopsUntimed { get; set; }

    /// <summary>Faults that took effect, by <see cref="FaultKind"/>.</summary>
    public long[] Faults { get; } = new long[FaultKinds.All.Count];

    /// <summary>Packets, messages and writes that they struck, by <see cref="FaultKind"/>.</summary>
    public long[] Struck { get; } = new long[FaultKinds.All.Count];

    public Dictionary<Rule, long> Fired { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>From a signal's having a reason to be at stop until it was.</summary>
    public Histogram ToStop { get; } = new();

    /// <summary>From the end of the last fault until every train that was standing had moved.</summary>
    public Histogram ToRecover { get; } = new();

    /// <summary>How many orders with this verb changed something.</summary>
    public long Obeyed(string verb) => Fired.Where(each => each.Key.Order?.Verb == verb).Sum(each => each.Value);

    public void Add(DrillStatistics other)
    {
        Runs += other.Runs;
        RailwayTime += other.RailwayTime;
        ActorSteps += other.ActorSteps;
        TrainsEntered += other.TrainsEntered;
        TrainsCompleted += other.TrainsCompleted;
        TrainsDiverted += other.TrainsDiverted;
        TrainsCancelled += other.TrainsCancelled;
        RoutesSet += other.RoutesSet;
        RoadsPassed += other.RoadsPassed;
        OrdersAccepted += other.OrdersAccepted;
        OrdersRefused += other.OrdersRefused;
        StopsUntimed += other.StopsUntimed;
        for (int kind = 0; kind < Faults.Length; kind++)
        {
            Faults[kind] += other.Faults[kind];
            Struck[kind] += other.Struck[kind];
        }

        foreach (var (rule, times) in other.Fired)
        {
            Fired[rule] = Fired.GetValueOrDefault(rule) + times;
        }

        ToStop.Add(other.ToStop);
        ToRecover.Add(other.ToRecover);
    }
}

/// <summary>Durations, counted by their milliseconds rounded up to two figures.</summary>
internal sealed class Histogram
{
    private readonly SortedDictionary<long, long> counts = [];

    public long Count => counts.Values.Sum();

    public TimeSpan Worst { get; private set; }

    public void Add(TimeSpan time)
    {
        long milliseconds = (long)Math.Ceiling(time.TotalMilliseconds);
        long unit = 1;
        while (milliseconds > 100 * unit)
        {
            unit *= 10;
        }

        long bucket = (milliseconds + unit - 1) / unit * unit;
        counts[bucket] = counts.GetValueOrDefault(bucket) + 1;
        Worst = time > Worst ? time : Worst;
    }

    public void Add(Histogram other)
    {
        foreach (var (bucket, count) in other.counts)
        {
            counts[bucket] = counts.GetValueOrDefault(bucket) + count;
        }

        Worst = other.Worst > Worst ? other.Worst : Worst;
    }

    /// <summary>The time within which this share of them fell.</summary>
    public TimeSpan Within(double share)
    {
        double left = share * Count;
        foreach (var (bucket, count) in counts)
        {
            left -= count;
            if (left <= 0)
            {
                var time = TimeSpan.FromMilliseconds(bucket);
                return time < Worst ? time : Worst;
            }
        }

        return TimeSpan.Zero;
    }
}
