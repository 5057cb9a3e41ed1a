namespace Tappet.Runtime;

/// <summary>
/// What a node has besides its journal. With none of it, the node works the whole railway against a simulated field.
/// </summary>
internal sealed record NodeServices(ClusterLinks? Cluster = null, ILease? Lease = null, IWiredField? Field = null)
{
    public static NodeServices None { get; } = new();

    public bool Hosts(int actor) => Cluster is null || Cluster.Division.Host(actor) == Cluster.Own;

    /// <summary>
    /// Whether a piece of equipment is read from this node's simulated field. A time switch always follows the node's
    /// own clock.
    /// </summary>
    public bool Simulates(Item item) =>
        (Field is null || item.Kind == Kinds.Period)
        && (Cluster is null || Cluster.Division.Keeper(item) == Cluster.Own);
}

/// <summary>The right to work a territory that several nodes can host. One has it at a time.</summary>
internal interface ILease
{
    /// <summary>That of the last time that this node took it. It rises each time that any node does.</summary>
    long Epoch { get; }

    /// <summary>Why this node cannot be sure that it holds it now, or null if it can.</summary>
    string? Loss { get; }

    /// <summary>
    /// Gives null if it has taken it, and otherwise the node that has it. Once taken, it is renewed until it is given
    /// up or lost.
    /// </summary>
    /// <exception cref="JournalException">The store cannot be used.</exception>
    Task<string?> TakeAsync();

    Task GiveUpAsync();
}

/// <summary>Real equipment in place of the simulated field. It is called with the switchboard's gate held.</summary>
internal interface IWiredField
{
    /// <summary>What is wrong with the connection, in whole sentences.</summary>
    string? Problem { get; }

    /// <summary>Gives a shift the present inputs and every change to them, until called with null.</summary>
    void Serve(Session? session);

    void Drive(Item item, byte value);
}
