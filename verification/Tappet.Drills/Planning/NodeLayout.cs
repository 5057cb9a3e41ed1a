using Tappet.Layout;

namespace Tappet.Drills;

/// <summary>One way of sharing a railway among nodes, with its territories numbered. Threads may share it.</summary>
internal sealed class NodeLayout
{
    private readonly Dictionary<string, int> byLocation;
    private readonly Lazy<NodePlan[][]> alone;
    private readonly Lazy<NodePlan[][]> paired;

    /// <param name="groups">The locations of each territory.</param>
    public NodeLayout(Railway railway, Interlocking interlocking, IReadOnlyList<IReadOnlyList<string>> groups)
    {
        Division = new(interlocking, groups.Select(group => new Territory(group, [group[0]])));
        byLocation = Division
            .Territories.SelectMany((territory, number) => territory.Locations.Select(location => (location, number)))
            .ToDictionary();
        Neighbours = FindNeighbours();
        alone = new(() => PlansOf(railway, Division));
        paired = new(() =>
            PlansOf(
                railway,
                new(interlocking, groups.Select(group => new Territory(group, [$"{group[0]} a", $"{group[0]} b"])))
            )
        );
    }

    public Division Division { get; }

    public int Count => Division.Territories.Count;

    /// <summary>For each territory, those with which it shares a link or an input.</summary>
    public int[][] Neighbours { get; }

    /// <summary>
    /// For each territory, the plans of its nodes. Their field is the drill's, so to them it is real.
    /// </summary>
    public NodePlan[][] Plans(bool withStandbys) => withStandbys ? paired.Value : alone.Value;

    public int Host(int actor) => byLocation[Division.Host(actor).Name];

    public int Host(string location) => byLocation[location];

    public int Keeper(Item item) => byLocation[Division.Keeper(item).Name];

    /// <summary>Whether a party that is a location, or everyone, takes in a territory.</summary>
    public bool Covers(Party party, int territory) => party.Location is null || byLocation[party.Location] == territory;

    private int[][] FindNeighbours()
    {
        var network = Division.Interlocking.Network;
        var links = network.Wires.Select(wire => (One: Host(wire.From), Other: Host(wire.To)));
        var readings = network.Machines.SelectMany(machine =>
            machine.Inputs.Select(input => (One: Keeper(input.Source), Other: Host(machine.Index)))
        );
        var pairs = links.Concat(readings).Where(pair => pair.One != pair.Other).ToHashSet();
        var all = Enumerable.Range(0, Count);
        return
        [
            .. all.Select(one =>
                all.Where(other => pairs.Contains((one, other)) || pairs.Contains((other, one))).ToArray()
            ),
        ];
    }

    private static NodePlan[][] PlansOf(Railway railway, Division division)
    {
        NodePlan PlanOf(string node)
        {
            var plan = new NodePlan(railway, division.Interlocking, new ClusterPlace(node, division));
            var wiring = new WiringPlan(
                "the field",
                [.. plan.FieldInputs],
                [.. plan.DrivenOutputs.Select(output => output.Item)]
            );
            return plan with { Wiring = wiring, NeedsLease = plan.Cluster?.Own.Nodes.Count > 1 };
        }

        return [.. division.Territories.Select(territory => territory.Nodes.Select(PlanOf).ToArray())];
    }
}
