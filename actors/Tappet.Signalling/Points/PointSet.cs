namespace Tappet.Signalling;

/// <summary>A set of points: one turnout, or several that move together, as the two ends of a crossover do.</summary>
/// <param name="WorkedBy">A lever, or else a box that works them by route setting and by a points key.</param>
/// <param name="ThrowTime">How long the simulated machine takes.</param>
internal sealed record PointSet(Item Id, Item WorkedBy, TimeSpan ThrowTime)
{
    /// <summary>They go back to normal whenever nothing holds them reverse. Points on a lever always do.</summary>
    public bool SelfNormalising { get; init; }

    public bool IsClipped { get; init; }

    public bool IsBookedOut { get; init; }

    /// <summary>The key that cuts their power, so that they can be wound by hand.</summary>
    public Item? HandKey { get; init; }

    /// <summary>They wait for a button on the ground before they move, and the lamp flashes while they do.</summary>
    public (Button Button, Item Lamp)? OperatedBy { get; init; }

    public bool IsLeverWorked => WorkedBy.Kind == Kinds.Lever;
}

internal enum Lie
{
    Normal,
    Reverse,
}

/// <summary>What a point machine reports.</summary>
internal enum Detection
{
    Failed,
    Moving,
    Normal,
    Reverse,
}

internal sealed record PointsSetting(Item Points, Lie Lie)
{
    public static bool Clash(IEnumerable<PointsSetting> some, IEnumerable<PointsSetting> others) =>
        some.Any(one => others.Any(other => one.Points == other.Points && one.Lie != other.Lie));

    public override string ToString() => $"{Points} {Lie.Word()}";
}

internal static class Lies
{
    public static Lie Opposite(this Lie lie) => lie == Lie.Normal ? Lie.Reverse : Lie.Normal;

    public static string Word(this Lie lie) => lie == Lie.Normal ? "normal" : "reverse";

    public static Detection Detected(this Lie lie) => lie == Lie.Normal ? Detection.Normal : Detection.Reverse;
}
