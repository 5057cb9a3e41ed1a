namespace Tappet.Node;

/// <summary>A node's place in a cluster, and what crosses between its territory and each territory.</summary>
internal sealed class ClusterPlace
{
    public ClusterPlace(string name, Division division)
    {
        Name = name;
        Division = division;
        Own = division.Territories.Single(territory => territory.Nodes.Contains(name));
        Boundaries = [.. division.Territories.Select(BoundaryWith)];
    }

    public string Name { get; }

    public Division Division { get; }

    public Territory Own { get; }

    /// <summary>One is with its own territory, for when a partner is working that.</summary>
    public IReadOnlyList<Boundary> Boundaries { get; }

    private Boundary BoundaryWith(Territory other)
    {
        var machines = Division
            .Interlocking.Network.Machines.Where(machine => Division.Host(machine.Index) == other)
            .ToList();
        var outputs = machines
            .SelectMany(machine => machine.Outputs)
            .Where(output => output.IsDriven)
            .ToLookup(output => output.Item);
        return new(other, [.. machines.Select(machine => machine.Index)])
        {
            ReadingsOut = Division.Readings(Own, other),
            ReadingsIn = Division.Readings(other, Own),
            DrivesOut = Division.Drives(Own, other),
            DrivesIn =
            [
                .. Division.Drives(other, Own).Select(item => (item, outputs[item].FirstOrDefault()?.Fallback)),
            ],
        };
    }
}

/// <summary>What crosses between a node and one territory, in the order that packets carry it.</summary>
/// <param name="Actors">Those of the other territory.</param>
internal sealed record Boundary(Territory Territory, IReadOnlyList<int> Actors)
{
    public required IReadOnlyList<Item> ReadingsOut { get; init; }

    public required IReadOnlyList<Item> ReadingsIn { get; init; }

    public required IReadOnlyList<Item> DrivesOut { get; init; }

    public required IReadOnlyList<(Item Item, byte? Fallback)> DrivesIn { get; init; }
}
