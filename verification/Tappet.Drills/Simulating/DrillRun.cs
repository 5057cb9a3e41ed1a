namespace Tappet.Drills;

/// <summary>The parts of one simulated run, and its result so far.</summary>
internal sealed class DrillRun
{
    private const ulong DigestPrime = 0x100000001B3;

    private static readonly DateTimeOffset Noon = DateTimeOffset.UnixEpoch.AddHours(12);

    public DrillRun(DrillSetup setup, Drill drill, Timeline? timeline)
    {
        Setup = setup;
        Timeline = timeline;
        Random = new(drill.Seed);
        Layout = setup.Layouts.Of(drill.Nodes);
        Board = new(Network);
        Judges = [.. Network.Machines.Select(machine => new ActorJudge(machine, Statistics, Fail))];
        Links = new(this);
        Equipment = new(this);
        var bugs = new PlantedBugs(drill.Plants);
        Territories =
        [
            .. from each in Layout.Plans(drill.HasStandbys).Index()
            select new SimulatedTerritory(this, each.Index, [.. each.Item.Select(plan => plan with { Bugs = bugs })]),
        ];
    }

    public DrillSetup Setup { get; }

    public Network Network => Setup.Interlocking.Network;

    public NodeLayout Layout { get; }

    public SeededRandom Random { get; }

    public EventQueue Events { get; } = new();

    public DateTimeOffset TimeOfDay => Noon + Events.Now;

    public DrillStatistics Statistics { get; } = new() { Runs = 1 };

    public Timeline? Timeline { get; }

    /// <summary>What every actor last made known, as an operator standing at each would see it.</summary>
    public Board Board { get; }

    public ActorJudge[] Judges { get; }

    public SimulatedTerritory[] Territories { get; }

    public SimulatedNetwork Links { get; }

    public DrillField Equipment { get; }

    /// <summary>Actors that have a message and are free to take it.</summary>
    public Queue<SimulatedActor> Ready { get; } = [];

    /// <summary>The first thing to go wrong, which ends the run.</summary>
    public Breach? Breach { get; private set; }

    /// <summary>Sums up every step and its time, so that two runs can be compared.</summary>
    public ulong Digest { get; private set; }

    public void Fail(Breach breach) => Breach ??= breach;

    public void Fail(BreachKind kind, string text) => Fail(new(kind, Events.Now, text));

    public void Count(int actor, in Effects effects)
    {
        Statistics.ActorSteps++;
        ulong firstCode = effects.Messages.Length > 0 ? effects.Messages[0].SafetyCode : 0;
        ulong step = (ulong)Events.Now.Ticks ^ ((ulong)actor << 48) ^ ((ulong)effects.Facts.Length << 40) ^ firstCode;
        Digest = (Digest ^ step) * DigestPrime;
    }
}
