namespace Tappet.Runtime;

/// <summary>Joins a node to whatever carries its packets. Until the node has started, what arrives is lost.</summary>
/// <param name="send">Sends a packet to the node of that name, without waiting.</param>
internal sealed class ClusterPort(ClusterPlace place, Action<string, Packet> send, LogQueue log)
{
    private volatile NodeHost? host;

    public ClusterPlace Place => place;

    public string Name => place.Name;

    public LogQueue Log => log;

    public void Connect(NodeHost to) => host = to;

    public void Send(string node, Packet packet) => send(node, packet);

    public void Receive(Packet packet) => host?.Handle(new NodeInput.PacketReceived(packet));

    /// <inheritdoc cref="NodeInput.PeerTurnedAway"/>
    public void TurnAway(string node, string objection) => host?.Handle(new NodeInput.PeerTurnedAway(node, objection));

    /// <inheritdoc cref="NodeInput.Membership"/>
    public void NoteMembership(bool isMember) => host?.Handle(new NodeInput.Membership(isMember));

    /// <inheritdoc cref="ClusterLinks.Nodes"/>
    public IReadOnlyList<NodeView> Nodes() => host?.Nodes() ?? [];
}
