using System.Text.Json;
using Tappet.Layout.Text;

namespace Tappet.Drills;

internal enum FaultKind
{
    Loss,
    Duplication,
    Delay,
    Reordering,
    Corruption,
    Partition,
    OneWayPartition,
    Crash,
    ActorCrash,
    FailedWrite,
    Pause,
    ClockJump,
    ClockDrift,

    /// <summary>A node freezes, clock and all, until its standby has taken over. Then it wakes.</summary>
    Takeover,
    FailedPoints,
    FailedTrack,
    FailedLamp,
    FailedCrossing,
}

internal static class FaultKinds
{
    /// <summary>A clock that jumps ahead shortens a crossing's warning by as much.</summary>
    public static TimeSpan MostJumpAhead { get; } = TimeSpan.FromMilliseconds(500);

    /// <summary>One that jumps back is late to notice silence, which the stop deadline has little room for.</summary>
    public static TimeSpan MostJumpBack { get; } = TimeSpan.FromMilliseconds(100);

    public static IReadOnlyList<FaultKind> All { get; } = Enum.GetValues<FaultKind>();

    /// <summary>The word for a value in files, options and reports.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T? Parse<T>(string word)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Word(value.GetValueOrDefault()) == Spelling.Key(word));

    /// <summary>The kind of equipment that it fails, if it is a fault of the field.</summary>
    public static string? Fails(this FaultKind kind) =>
        kind switch
        {
            FaultKind.FailedPoints => Kinds.Points,
            FaultKind.FailedTrack => Kinds.Track,
            FaultKind.FailedLamp => Kinds.Signal,
            FaultKind.FailedCrossing => Kinds.Crossing,
            _ => null,
        };

    /// <summary>It strikes packets one by one.</summary>
    public static bool IsPacketFault(this FaultKind kind) => kind <= FaultKind.Corruption;

    public static bool IsPartition(this FaultKind kind) => kind is FaultKind.Partition or FaultKind.OneWayPartition;

    /// <summary>The greatest <see cref="Step.Fault.Rate"/>, or zero if it has none.</summary>
    public static int MostRate(this FaultKind kind) =>
        kind switch
        {
            FaultKind.Loss or FaultKind.Corruption => 30,
            FaultKind.Duplication or FaultKind.Reordering => 50,
            FaultKind.ClockDrift => 1,
            _ => 0,
        };
}
