namespace Tappet.Logic;

/// <summary>
/// What a step asks of whatever runs it. The facts must be durable before any of the rest is acted on.
/// </summary>
/// <param name="Facts">The changes to stored variables, to be journalled together or not at all.</param>
/// <param name="State">The value of every variable, or null if none changed.</param>
/// <param name="Outputs">The value of each of <see cref="Machine.Outputs"/>, or null if none changed.</param>
/// <param name="Refused">The stimulus was an order, and no rule allowed it.</param>
/// <param name="WakeAt">
/// When a timer next runs out or a message must be repeated. It replaces any earlier request.
/// </param>
internal readonly record struct Effects(
    Fact[] Facts,
    LinkMessage[] Messages,
    byte[]? State,
    byte[]? Outputs,
    bool Refused,
    TimeSpan? WakeAt
)
{
    /// <summary>What is written on each of <see cref="Machine.Dockets"/>, or null if nothing changed.</summary>
    public IReadOnlyList<string>? Notes { get; init; }
}

/// <summary>A line of the register, in stable names: "LeverMoved", "lever 3", "reverse".</summary>
internal readonly record struct Fact(string Kind, string Subject, string Value)
{
    public static Fact Of(Variable variable, byte value) => new(variable.Fact, variable.Name, variable.Values[value]);
}
