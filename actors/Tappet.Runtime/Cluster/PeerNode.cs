namespace Tappet.Runtime;

/// <summary>One other node: whether it is heard, and what is waiting to go to it.</summary>
internal sealed class PeerNode(string name, Territory territory, ulong run)
{
    public string Name => name;

    public Territory Territory => territory;

    public Contact Contact { get; } = new(run);

    /// <summary>The last packet that was admitted.</summary>
    public Packet? Latest { get; set; }

    /// <summary>Why it is turned away, if it is.</summary>
    public string? Objection { get; set; }

    /// <summary>The next packet, holding whatever is sent only once.</summary>
    public Packet Outbox { get; set; } = new();

    public TimeSpan DueAt { get; set; }

    /// <summary>The number of the last news that it was sent.</summary>
    public long Told { get; set; }
}
