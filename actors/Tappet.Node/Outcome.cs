namespace Tappet.Node;

/// <summary>What became of a command given to a live node.</summary>
internal sealed record Outcome(CommandStatus Status, IReadOnlyList<string> Reasons)
{
    public static Outcome Accepted { get; } = new(CommandStatus.Accepted, []);

    /// <summary>
    /// The answer of a node that has no actor to take a command, or whose actor stopped before it answered.
    /// </summary>
    public static Outcome Unavailable(NodeStatus status) =>
        new(CommandStatus.Unavailable, [status.Problem ?? "The equipment is starting."]);

    /// <summary>It is the answer given earlier to the same key. Nothing was done again.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>It says nothing about the command itself, so a retry may have another.</summary>
    public bool IsTemporary => Status is CommandStatus.Unavailable or CommandStatus.Busy;
}

internal enum CommandStatus
{
    /// <summary>Carried out, and durable.</summary>
    Accepted,

    Refused,

    /// <summary>Its key has been used for a different command.</summary>
    KeyReused,

    /// <summary>Too many commands are in progress. It was not begun.</summary>
    Busy,

    /// <summary>It was not made durable in time, though it may yet prove to have been.</summary>
    Unavailable,

    /// <summary>Whoever gave it may not.</summary>
    Forbidden,
}
