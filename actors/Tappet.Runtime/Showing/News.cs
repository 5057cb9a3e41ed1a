namespace Tappet.Runtime;

/// <summary>Something that people are shown. Each replaces what was last shown of the same thing.</summary>
internal abstract record News;

/// <param name="State">In the words that "expect" uses, or <see cref="Unknown"/> while its actor is not running.</param>
internal sealed record ItemState(Item Item, string State) : News
{
    public const string Unknown = "unknown";
}

internal sealed record FieldView(IReadOnlyList<TrainView> Trains, IReadOnlyList<string> Incidents) : News;

/// <param name="Tracks">From tail to head.</param>
internal sealed record TrainView(string Name, double Length, string State, IReadOnlyList<Item> Tracks)
{
    /// <summary>The state of a train that has been offered to the next node.</summary>
    public const string Waiting = "waiting";
}

/// <param name="Problem">What is wrong, in whole sentences.</param>
internal sealed record NodeStatus(Health Health, string? Problem = null) : News;

internal enum Health
{
    Starting,
    Working,

    /// <summary>Commands are taken, but some actor has stopped or is late.</summary>
    Degraded,

    /// <summary>No command is taken, and every signal is at stop.</summary>
    Stopped,

    /// <summary>Another node is working its locations, and is passed its commands.</summary>
    Standby,
}

/// <summary>Everything that is shown, at one instant.</summary>
/// <param name="Number">That of the last news that it includes.</param>
internal sealed record Picture(long Number, NodeStatus Status, IReadOnlyList<ItemState> Items, FieldView Field);
