namespace Tappet.Signalling;

/// <summary>
/// A lineside sensor: of a slip, a power supply, or something about the trains that pass. The rest says what trips the
/// simulated one.
/// </summary>
/// <param name="Track">Where it looks at trains, if it does.</param>
internal sealed record Detector(Item Id, Item? Track = null)
{
    /// <summary>In metres.</summary>
    public double? LongerThan { get; init; }

    /// <summary>A train trips it by having this attribute.</summary>
    public string? Finds { get; init; }

    /// <summary>A train trips it by not having this attribute.</summary>
    public string? Wants { get; init; }
}

/// <summary>What a detector reports. One that has failed reads tripped.</summary>
internal enum Sensing
{
    Tripped,
    Normal,

    /// <summary>It is looking at a train, and finds nothing wrong.</summary>
    Passed,
}
