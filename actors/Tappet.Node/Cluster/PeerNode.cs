namespace Tappet.Node;

/// <summary>One other node: whether it is heard, and what is waiting to go to it.</summary>
/// <param name="neighbour">The territory that it can host.</param>
internal sealed class PeerNode(string name, Neighbour neighbour, ulong run)
{
    public string Name => name;

    public Neighbour Neighbour => neighbour;

    public Territory Territory => neighbour.Territory;

    public Contact Contact { get; } = new(run);

    /// <summary>The last packet that was admitted.</summary>
    public Packet? Latest { get; set; }

    /// <summary>Why it is turned away, if it is.</summary>
    public string? Objection { get; set; }

    /// <summary>The next packet, holding whatever is sent only once.</summary>
    public Packet Next { get; set; } = new();

    public TimeSpan DueAt { get; set; }
}
