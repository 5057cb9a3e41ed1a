namespace Tappet.Signalling;

/// <summary>
/// The axle counters of some tracks, which share a reset switch. After a miscount a track reads occupied until they are
/// reset.
/// </summary>
internal sealed record AxleCounter(Item Id, IReadOnlyList<Item> Tracks)
{
    public const string Centre = "centre";
    public const string Left = "left";
    public const string Right = "right";

    /// <summary>How long the switch must be held to each side.</summary>
    public static TimeSpan Hold { get; } = TimeSpan.FromSeconds(1);

    public static string[] Positions => [Centre, Left, Right];

    public Item Switch => new(Id.Location, Kinds.Switch, $"{Id.Name} reset");
}

/// <summary>What an axle counter is told to do. It reports the same back once it has done it.</summary>
internal enum Counting
{
    Count,
    Reset,
}
