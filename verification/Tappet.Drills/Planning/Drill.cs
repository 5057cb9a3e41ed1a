namespace Tappet.Drills;

/// <summary>All that decides one run. It is drawn from a seed or read from a file.</summary>
/// <param name="Seed">Decides what the steps leave open: which packets are lost, and how long each write takes.</param>
/// <param name="Nodes">The locations that each node hosts. Any that are left out share one more node.</param>
/// <param name="Steps">In order of time. A long drill draws them afresh each time that they are read.</param>
internal sealed record Drill(long Seed, IReadOnlyList<IReadOnlyList<string>> Nodes, IEnumerable<Step> Steps)
{
    public string? Description { get; init; }

    /// <summary>Nodes work under leases, and each has a standby.</summary>
    public bool HasStandbys { get; init; }

    public IReadOnlyList<PlantedBug> Plants { get; init; } = [];
}

/// <summary>One thing that a drill does.</summary>
internal abstract record Step(TimeSpan At)
{
    /// <summary>Offers a train, which comes on as soon as it safely can.</summary>
    /// <param name="Length">In metres. It is cut down to fit a siding.</param>
    internal sealed record Train(TimeSpan At, Item From, Item To, int Length) : Step(At);

    /// <summary>Gives an order, which may be refused, or checks an expectation.</summary>
    /// <param name="For">How long it is left before it is put back.</param>
    internal sealed record Do(TimeSpan At, Command Command, TimeSpan For) : Step(At);

    /// <summary>Holds up the steps that follow until a train is on a track.</summary>
    /// <param name="For">How long to wait before going on without it. If null, the train must come.</param>
    internal sealed record Await(TimeSpan At, Item Track, TimeSpan? For) : Step(At);

    /// <param name="Target">Equipment, a location that stands for its node, or everyone.</param>
    internal sealed record Fault(TimeSpan At, FaultKind Kind, Party Target, TimeSpan For) : Step(At)
    {
        /// <summary>The far side of a partition.</summary>
        public Party Other { get; init; } = Party.Everyone;

        /// <summary>The share of packets that are struck, or how fast a clock gains, in per cent.</summary>
        public decimal Rate { get; init; }

        /// <summary>The longest delay, or the size of a jump.</summary>
        public TimeSpan By { get; init; }
    }
}
