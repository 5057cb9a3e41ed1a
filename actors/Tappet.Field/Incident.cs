namespace Tappet.Field;

internal enum IncidentKind
{
    Collision,
    PointsMovedUnderTrain,

    /// <summary>A train met points that were moving or were set against it.</summary>
    Derailment,
    EnvelopeConflict,

    /// <summary>A train reached a road that had not been warned for long enough.</summary>
    ShortWarning,
}

/// <summary>An accident in the simulated field. It is found from where things are, without reading any lock.</summary>
/// <param name="Where">The track, points or envelope.</param>
internal sealed record Incident(IncidentKind Kind, Item Where, TimeSpan When, string Text)
{
    public override string ToString() => Text;
}
