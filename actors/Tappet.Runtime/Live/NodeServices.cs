namespace Tappet.Runtime;

/// <summary>
/// What a node has besides its journal. With none of it, the node works the whole railway against a simulated field.
/// </summary>
internal sealed record NodeServices(ClusterPort? Cluster = null, ILease? Lease = null, MqttField? Field = null)
{
    public static NodeServices None { get; } = new();
}

/// <summary>
/// The right to work a territory that several nodes can host. One has it at a time. Calls never overlap.
/// </summary>
internal interface ILease
{
    /// <summary>That of the last time that this node took it. It rises each time that any node does.</summary>
    long Epoch { get; }

    /// <summary>
    /// Takes it for <see cref="LeaseTerm.Term"/>. Gives null if it has, and otherwise the node that has it.
    /// </summary>
    /// <exception cref="JournalException">The store cannot be used.</exception>
    string? Take();

    /// <summary>Keeps it for another term. Gives what went wrong, if anything did.</summary>
    string? Renew();

    /// <summary>If the store cannot be told, the lease runs out by itself a little later.</summary>
    void GiveUp();
}
