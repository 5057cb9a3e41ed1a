namespace Tappet.Signalling;

/// <summary>A level crossing with warning equipment. A passive one needs no actor and is not in the scheme.</summary>
/// <param name="Tracks">The track over the road, on each line.</param>
internal sealed record Crossing(Item Id, double Kilometrage, IReadOnlyList<Item> Tracks)
{
    /// <summary>It has booms or pedestrian gates, as well as lights and bells.</summary>
    public bool HasBarriers { get; init; } = true;

    /// <summary>How long the lights and bells work before the booms start down.</summary>
    public TimeSpan LightsFirst { get; init; } = TimeSpan.FromSeconds(8);

    /// <summary>The least warning that the road gets of a train.</summary>
    public TimeSpan Warning { get; init; } = TimeSpan.FromSeconds(25);

    /// <summary>How long lights further along the road work before the warning starts.</summary>
    public TimeSpan AdvanceWarning { get; init; }

    /// <summary>How long the simulated booms take.</summary>
    public TimeSpan BoomTime { get; init; } = TimeSpan.FromSeconds(10);

    public bool HasButtons { get; init; }

    public bool HasManualOperation { get; init; }

    public bool HasMasterEmergency { get; init; }

    public bool IsLinkedToRoadSignals { get; init; }

    /// <summary>It also warns while this may hold.</summary>
    public Condition? WarnsWhile { get; init; }

    /// <summary>An approaching train does not start it while this is known to hold.</summary>
    public Condition? SuppressedWhile { get; init; }

    public Condition? BellsSilentWhile { get; init; }

    public Item StartButton => Part(Kinds.Button, "start");

    public Item CancelButton => Part(Kinds.Button, "cancel");

    public Item StartLamp => Part(Kinds.Lamp, "start");

    public Item RoadSignalsLamp => Part(Kinds.Lamp, "road signals");

    public Item ManualOperation => Part(Kinds.Switch, "manual operation");

    public Item MasterEmergency => Part(Kinds.Switch, "master emergency");

    private Item Part(string kind, string name) => new(Id.Location, kind, $"{Id.Name} {name}");
}

/// <summary>What a crossing tells its equipment. The first is what it does when told nothing.</summary>
internal enum CrossingDrive
{
    Lower,
    Warn,
    Off,

    /// <summary>Only the advance warning lights work.</summary>
    Forewarn,
}

/// <summary>What the booms report. Lights alone report up while they are in order.</summary>
internal enum Booms
{
    Failed,
    Moving,
    Up,
    Down,
}

internal enum CrossingState
{
    Idle,
    AdvanceWarning,
    Warning,
    Closed,
}
