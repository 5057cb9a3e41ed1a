namespace Tappet.Signalling;

/// <summary>A level crossing with warning equipment. A passive one needs no actor and is not in the scheme.</summary>
/// <param name="Tracks">The track over the road, on each line.</param>
internal sealed record Crossing(Item Id, double Kilometrage, IReadOnlyList<Item> Tracks)
{
    /// <summary>How long the lights and bells work before the booms start down.</summary>
    public TimeSpan LightsFirst { get; init; } = TimeSpan.FromSeconds(8);

    /// <summary>The least warning that the road gets before a signal clears for a train that is already close.</summary>
    public TimeSpan Warning { get; init; } = TimeSpan.FromSeconds(25);

    /// <summary>How long the simulated booms take.</summary>
    public TimeSpan BoomTime { get; init; } = TimeSpan.FromSeconds(10);
}

/// <summary>What a crossing tells its equipment. The first is what it does when told nothing.</summary>
internal enum CrossingDrive
{
    Lower,
    Warn,
    Off,
}

/// <summary>What the booms report.</summary>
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
