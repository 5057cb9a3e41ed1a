using Tappet.Layout.Text;

namespace Tappet.Drills;

internal enum BreachKind
{
    /// <summary>
    /// A collision, a derailment, points moving under a train, or two trains inside a kinematic envelope.
    /// </summary>
    Accident,
    ShortWarning,

    /// <summary>A signal showed proceed over points that were not set, or against another signal.</summary>
    WrongProceed,
    LateStop,

    /// <summary>Something was acknowledged or acted on, and was not in the journal afterwards.</summary>
    Lost,
    EarlyTimer,
    Stuck,

    /// <summary>Actors keep undoing each other's work.</summary>
    Restless,

    /// <summary>An expectation in a written drill.</summary>
    Unmet,
    NoTrainMoved,
}

/// <summary>Why a drill failed.</summary>
internal sealed record Breach(BreachKind Kind, TimeSpan When, string Text)
{
    public IReadOnlyList<string> Reasons { get; init; } = [];

    public static Breach NoTrainMoved(TimeSpan when) =>
        new(BreachKind.NoTrainMoved, when, "no train moved, so the drill shows nothing");

    public static Breach Stuck(TimeSpan when, TimeSpan standstill, IReadOnlyList<string> reasons) =>
        new(
            BreachKind.Stuck,
            when,
            $"nothing has moved for {Quantities.Format(standstill)}, although every fault is over"
        )
        {
            Reasons = reasons,
        };
}
