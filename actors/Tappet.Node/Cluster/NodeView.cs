namespace Tappet.Node;

/// <summary>One node of a cluster, as another sees it.</summary>
/// <param name="Epoch">Zero unless it holds a lease.</param>
/// <param name="IsMember">Of Akka's cluster.</param>
internal sealed record NodeView(
    string Name,
    IReadOnlyList<string> Locations,
    PeerState State,
    long Epoch,
    bool IsMember,
    string? Problem
);

internal enum PeerState
{
    Working,

    /// <summary>It is heard, but is a standby, is starting or has no journal.</summary>
    Idle,
    Silent,
    TurnedAway,
}
