using Tappet.Layout;

namespace Tappet.Node;

/// <summary>What one node is to do. It never changes, so a node can be started from it any number of times.</summary>
internal sealed record NodePlan
{
    private readonly bool[] isHosted;
    private readonly Dictionary<Item, Variable[]> readers;

    /// <param name="cluster">Null if the node has the whole railway to itself.</param>
    public NodePlan(Railway railway, Interlocking interlocking, ClusterPlace? cluster = null)
    {
        Railway = railway;
        Interlocking = interlocking;
        Cluster = cluster;
        isHosted =
        [
            .. Network.Machines.Select(machine =>
                cluster is null || cluster.Division.Host(machine.Index) == cluster.Own
            ),
        ];
        Actors = [.. Enumerable.Range(0, isHosted.Length).Where(Hosts)];
        readers = Actors
            .SelectMany(actor => Network.Machines[actor].Inputs)
            .GroupBy(input => input.Source, input => input.Variable)
            .ToDictionary(variables => variables.Key, variables => variables.ToArray());
    }

    public Railway Railway { get; }

    public Interlocking Interlocking { get; }

    public Network Network => Interlocking.Network;

    public ClusterPlace? Cluster { get; }

    /// <summary>Null for a simulated field.</summary>
    public WiringPlan? Wiring { get; init; }

    /// <summary>Other nodes can host its locations, so it works only while it holds their lease.</summary>
    public bool NeedsLease { get; init; }

    public PlantedBugs Bugs { get; init; }

    /// <summary>The equipment actors that it hosts.</summary>
    public IReadOnlyList<int> Actors { get; }

    /// <summary>The number of the simulated field's actor, which comes after those of all equipment.</summary>
    public int FieldActor => isHosted.Length;

    /// <summary>The outputs of its actors that the field obeys.</summary>
    public IEnumerable<Output> DrivenOutputs =>
        Actors.SelectMany(actor => Network.Machines[actor].Outputs).Where(output => output.IsDriven);

    /// <summary>The equipment in its field that any actor reads, and that does not simply follow the clock.</summary>
    public IEnumerable<Item> FieldInputs =>
        Network
            .Machines.SelectMany(machine => machine.Inputs)
            .Select(input => input.Source)
            .Distinct()
            .Where(item => Keeps(item) && !Interlocking.FollowsClock(item));

    public bool Hosts(int actor) => isHosted[actor];

    /// <summary>The inputs of its actors that follow a piece of equipment.</summary>
    public ReadOnlySpan<Variable> ReadersOf(Item item) => readers.GetValueOrDefault(item);

    /// <summary>Whether a piece of equipment is in its field, whichever node's actors read it.</summary>
    public bool Keeps(Item item) => Cluster is null || Cluster.Division.Keeper(item) == Cluster.Own;

    /// <summary>Whether it reads a piece of equipment from its simulated field. A time switch always is.</summary>
    public bool Simulates(Item item) => (Wiring is null || Interlocking.FollowsClock(item)) && Keeps(item);

    /// <summary>Makes the inside of an actor that has yet to recover from its journal.</summary>
    public ActorCore CreateActor(int actor, TimeSpan now, IControllerObserver? observer = null) =>
        actor == FieldActor
            ? new FieldCore(this, now)
            : new EquipmentCore(new Controller(Network, actor) { Observer = observer }, Bugs);
}
