namespace Tappet.Drills;

/// <summary>The parts of one simulated run, and its result so far.</summary>
internal sealed class DrillRun
{
    private readonly int plants;

    public DrillRun(DrillSetup setup, Drill drill, Timeline? timeline)
    {
        Setup = setup;
        Drill = drill;
        Timeline = timeline;
        Random = new(drill.Seed);
        Split = setup.Splits.Of(drill.Nodes);
        plants = drill.Plants.Aggregate(0, (all, plant) => all | (1 << (int)plant));
        Board = new(Network);
        Judges = [.. Network.Machines.Select(machine => new ActorJudge(machine, Statistics, Fail))];
        Journals = [.. Network.Machines.Select(_ => new SimulatedJournal())];
        Sites = [.. Enumerable.Range(0, Split.Count).Select(number => new Site(this, number))];
        Links = new(this);
        Equipment = new(this);
    }

    public DrillSetup Setup { get; }

    public Drill Drill { get; }

    public Network Network => Setup.Interlocking.Network;

    public NodeLayout Split { get; }

    public SeededRandom Random { get; }

    public EventQueue Events { get; } = new();

    public DrillStatistics Statistics { get; } = new() { Runs = 1 };

    public Timeline? Timeline { get; }

    public Board Board { get; }

    public ActorJudge[] Judges { get; }

    public SimulatedJournal[] Journals { get; }

    public Site[] Sites { get; }

    public SimulatedNetwork Links { get; }

    public DrillField Equipment { get; }

    /// <summary>Actors that have a message and are free to take it.</summary>
    public Queue<Desk> Ready { get; } = [];

    /// <summary>The first thing to go wrong, which ends the run.</summary>
    public Breach? Breach { get; private set; }

    /// <summary>Sums up every step and its time, so that two runs can be compared.</summary>
    public ulong Digest { get; private set; }

    public bool Has(PlantedBug plant) => ((plants >> (int)plant) & 1) != 0;

    public void Fail(Breach breach) => Breach ??= breach;

    public void Fail(BreachKind kind, string text) => Fail(new(kind, Events.Now, text));

    public void Count(int actor, in Effects effects)
    {
        Statistics.ActorSteps++;
        Digest =
            (
                Digest
                ^ (ulong)Events.Now.Ticks
                ^ ((ulong)actor << 48)
                ^ ((ulong)effects.Facts.Length << 40)
                ^ (effects.Messages.Length > 0 ? effects.Messages[0].SafetyCode : 0)
            ) * 0x100000001B3;
    }
}

/// <summary>One actor's journal, kept as a snapshot so that a long run does not grow.</summary>
internal sealed class SimulatedJournal
{
    private readonly Dictionary<(string Kind, string Subject), Fact> latest = [];

    public IEnumerable<Fact> Facts => latest.Values;

    public long Entries { get; private set; }

    public int Incarnation { get; private set; }

    /// <summary>The true time of the last entry.</summary>
    public TimeSpan WrittenAt { get; private set; }

    /// <summary>Like the real journal, it refuses an entry whose number is taken.</summary>
    public bool TryAppend(long number, int incarnation, IReadOnlyList<Fact> facts, TimeSpan now)
    {
        if (number != Entries + 1)
        {
            return false;
        }

        Entries = number;
        Incarnation = incarnation;
        WrittenAt = now;
        for (int fact = 0; fact < facts.Count; fact++)
        {
            latest[(facts[fact].Kind, facts[fact].Subject)] = facts[fact];
        }

        return true;
    }
}
