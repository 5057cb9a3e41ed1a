namespace Tappet.Operations;

/// <summary>Why a scenario stopped.</summary>
/// <param name="Step">The number of the command, from zero.</param>
/// <param name="Findings">All that went wrong during that command. There is at least one.</param>
internal sealed record ScenarioFailure(int Step, IReadOnlyList<Finding> Findings)
{
    public override string ToString() => string.Join("; ", Findings);
}

/// <param name="When">The virtual time since the start.</param>
internal sealed record Finding(FindingKind Kind, TimeSpan When, string Text)
{
    /// <summary>The name of the watch, for a <see cref="FindingKind.Hazard"/>.</summary>
    public string? Name { get; init; }

    public IReadOnlyList<string> Reasons { get; init; } = [];

    public override string ToString() => Reasons.Count == 0 ? Text : $"{Text} ({string.Join("; ", Reasons)})";
}

internal enum FindingKind
{
    /// <summary>An "expect" was not met.</summary>
    Unmet,

    /// <summary>A command was refused.</summary>
    Refused,

    /// <summary>The command of a "refuse" was carried out.</summary>
    Accepted,

    /// <summary>There was an accident in the field.</summary>
    Incident,

    /// <summary>A watched condition became true.</summary>
    Hazard,
}
