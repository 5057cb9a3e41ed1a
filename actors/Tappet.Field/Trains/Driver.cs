namespace Tappet.Field;

/// <summary>
/// How trains move: along the topology as the points lie, obeying signals. It knows nothing of routes or locks.
/// </summary>
internal sealed class Driver(Scheme scheme, Topology topology, Lineside lineside)
{
    /// <summary>Positions this close are the same, which absorbs the rounding of times to ticks.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>How far a head is put past a joint, so that it is inside whatever begins there.</summary>
    public const double OntoTrack = 10 * Tolerance;

    /// <summary>
    /// In metres a second squared. It decides whether a train can stop for a signal put back in its face.
    /// </summary>
    private const double Braking = 0.5;

    private readonly Dictionary<End, Item> indicators = scheme.Indicators.ToDictionary(topology.EndOf, indicator =>
        indicator.Id
    );

    /// <summary>The signal and the indicator at an end, where it has them.</summary>
    public List<Item> SignalsAt(End end) =>
        [.. new[] { topology.SignalAt(end)?.Id, indicators.GetValueOrDefault(end) }.OfType<Item>()];

    /// <summary>How far along a way its signal stands, or its whole length if it has none.</summary>
    public double StopOn(Way way)
    {
        var track = topology[way.Track];
        var signal = topology.SignalAt(way.Out);
        double shortOfEnd = signal is null ? 0 : Math.Abs(signal.Kilometrage - track.Kilometrage(way.Out.Side));
        return track.Length - shortOfEnd;
    }

    /// <summary>The train after its driver has looked at the signal ahead. A signal is seen from its berth.</summary>
    public Train Look(Train train, TimeSpan now)
    {
        double distance = StopOn(train.Front) - train.Head;
        bool passes =
            indicators.TryGetValue(train.Front.Out, out var indicator)
            && (lineside.ShowsProceed(indicator) || (train.PassesIndicator && IsTooClose(train, distance)));
        train = passes == train.PassesIndicator ? train : train with { PassesIndicator = passes };
        if (topology.SignalAt(train.Front.Out) is not { } signal || distance < -Tolerance)
        {
            return train;
        }

        if (lineside.ShowsProceed(signal.Id))
        {
            bool hasSeenIt = train.MayPassUntil == TimeSpan.MaxValue && train.Seen == signal.Id;
            return hasSeenIt ? train : train with { Seen = signal.Id, MayPassUntil = TimeSpan.MaxValue };
        }

        if (train.Seen is null || train.CannotStop)
        {
            return train;
        }

        if (train.MayPassUntil != TimeSpan.MaxValue)
        {
            return now < train.MayPassUntil ? train : train with { Seen = null };
        }

        bool mayOverrun = train.IsByHand || IsTooClose(train, distance);
        return mayOverrun ? train with { MayPassUntil = now + scheme.StoppingTime } : train with { Seen = null };
    }

    /// <summary>What keeps the train from going on from the end of its track, or null if nothing does.</summary>
    public string? Obstacle(Train train)
    {
        if (train.IsWrecked)
        {
            return "it has had an accident";
        }

        var end = train.Front.Out;
        if (topology.SignalAt(end) is { } signal && train.Seen != signal.Id)
        {
            return $"{signal.Id} is at stop";
        }

        if (WaitsForIndicator(train))
        {
            return $"{indicators[end]} is at stop";
        }

        return end is { Neighbour: null, IsBoundary: false } ? "it is at the end of the line" : null;
    }

    public bool IsMoving(Train train) =>
        !train.IsByHand
        && !train.IsWrecked
        && (train.Head < StopOn(train.Front) - Tolerance || Obstacle(train) is null);

    /// <summary>
    /// How far the train can run before something changes: a stop, a joint, or the edge of an envelope.
    /// </summary>
    public double ClearRun(Train train)
    {
        var track = topology[train.Front.Track];
        double headMeets = double.MaxValue;
        void Meets(double mark) =>
            headMeets = mark - train.Head > Tolerance ? Math.Min(headMeets, mark - train.Head) : headMeets;

        Meets(StopOn(train.Front));
        Meets(track.Length);
        foreach (var envelope in scheme.Envelopes)
        {
            double edge =
                (train.Front.In.Side == Side.Up ? envelope.From - track.From : track.To - envelope.To) + OntoTrack;
            Meets(Math.Min(edge, track.Length));
        }

        return headMeets == double.MaxValue && !train.Front.Out.IsBoundary
            ? 0
            : Math.Max(Math.Min(headMeets, TailLeavesIn(train)), 0);
    }

    /// <summary>How far the train must run for its tail to leave the track that it is on.</summary>
    public double TailLeavesIn(Train train) => topology[train.Ways[0].Track].Length - train.Tail(topology);

    /// <summary>The train further on, without the ways that its tail has left.</summary>
    public Train Run(Train train, double distance)
    {
        train = train with { Head = train.Head + distance };
        while (train.Ways.Count > 0 && train.Tail(topology) >= topology[train.Ways[0].Track].Length - Tolerance)
        {
            train = train with { Ways = train.Ways.RemoveAt(0) };
        }

        return train;
    }

    /// <summary>The way that a train coming in at this end takes, or null if the points are set against it.</summary>
    public Way? WayFrom(End entry) => topology[entry.Track].WaysFrom(entry).FirstOrDefault(lineside.LieFor);

    /// <summary>
    /// A train with its head at the signal or indicator at an end, and its body back along the line, or null if it
    /// would not fit.
    /// </summary>
    public Train? Place(string name, End end, double length, double speed)
    {
        if (WayFrom(end)?.Reversed is not { } front)
        {
            return null;
        }

        var train = new Train(name, length, speed, [front], StopOn(front));
        while (train.Tail(topology) < -Tolerance && !train.Ways[0].In.IsBoundary)
        {
            var way = topology.Beyond(train.Ways[0].In) is { } entry ? WayFrom(entry) : null;
            if (way is null || train.IsOn(way.Track))
            {
                return null;
            }

            train = train with { Ways = train.Ways.Insert(0, way.Reversed) };
        }

        return train;
    }

    /// <summary>The train with its ends changed over.</summary>
    public Train Turned(Train train) =>
        train with
        {
            Ways = [.. train.Ways.Reverse().Select(way => way.Reversed)],
            Head = TailLeavesIn(train),
            Seen = null,
            PassesIndicator = false,
        };

    /// <summary>As <see cref="Turned"/>, or null if its new head would not be behind a signal.</summary>
    public Train? TurnBack(Train train)
    {
        var turned = Turned(train);
        bool isBehindSignal = IsGuarded(turned.Front.Out) && turned.Head <= StopOn(turned.Front) + Tolerance;
        return isBehindSignal ? turned : null;
    }

    /// <summary>
    /// A train that leaves by this end needs a signal's authority, or can go no further in this railway.
    /// </summary>
    public bool IsGuarded(End end) => end.Neighbour is null || topology.SignalAt(end) is not null;

    private static bool IsTooClose(Train train, double distance) =>
        distance > Tolerance && distance < train.Speed * train.Speed / (2 * Braking);

    /// <summary>
    /// A shunt may pass one at stop. So must a train that is already past a signal there, whose route would not wait
    /// for it.
    /// </summary>
    private bool WaitsForIndicator(Train train) =>
        !train.IsByHand
        && !train.PassesIndicator
        && indicators.ContainsKey(train.Front.Out)
        && train.Head <= StopOn(train.Front) + Tolerance;
}
