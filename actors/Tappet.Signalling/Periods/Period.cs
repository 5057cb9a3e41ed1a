namespace Tappet.Signalling;

/// <summary>A part of every day, which may run over midnight. It includes its first moment and not its last.</summary>
internal sealed record Period(Item Id, TimeOnly From, TimeOnly To);

/// <summary>What a time switch reports of its period.</summary>
internal enum TimeSwitch
{
    Off,
    On,
}
