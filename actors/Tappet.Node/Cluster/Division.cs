using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Tappet.Node;

/// <summary>Locations that are hosted together: by one node, or by several of which one works at a time.</summary>
internal sealed class Territory(IEnumerable<string> locations, IEnumerable<string> nodes)
{
    public IReadOnlyList<string> Locations { get; } = [.. locations.Order(StringComparer.Ordinal)];

    public IReadOnlyList<string> Nodes { get; } = [.. nodes.Order(StringComparer.Ordinal)];

    /// <summary>Journals use it, so it does not depend on what the nodes are called.</summary>
    public string Name => Locations[0];

    public override string ToString() => $"{string.Join(", ", Locations)} (node {string.Join(" or ", Nodes)})";
}

/// <summary>
/// How a railway is shared out, and what has to cross between the parts. Every node works it out alike.
/// </summary>
internal sealed class Division
{
    private readonly Territory[] hosts;
    private readonly Dictionary<string, Territory> byLocation;
    private readonly Dictionary<Item, Item> readWithTrack;

    /// <param name="territories">Between them they have each location once.</param>
    public Division(Interlocking interlocking, IEnumerable<Territory> territories)
    {
        Interlocking = interlocking;
        Territories = [.. territories.OrderBy(territory => territory.Name, StringComparer.Ordinal)];
        byLocation = Territories
            .SelectMany(territory => territory.Locations.Select(location => (location, territory)))
            .ToDictionary();
        readWithTrack = EquipmentKinds.ReadWithTrack(interlocking.Scheme).ToDictionary();
        Hash = HashOf(Territories.Select(territory => $"{territory}"));
        RulesHash = RulesHashOf(interlocking.Network);
        hosts = [.. interlocking.Network.Machines.Select(machine => byLocation[machine.Item.Location])];
    }

    public Interlocking Interlocking { get; }

    public IReadOnlyList<Territory> Territories { get; }

    public ulong Hash { get; }

    /// <summary>
    /// Another version of Tappet may make other variables of the same data, and its messages would be misread.
    /// </summary>
    public ulong RulesHash { get; }

    /// <inheritdoc cref="RulesHash"/>
    public static ulong RulesHashOf(Network network) => HashOf(network.Machines.SelectMany(Shape));

    public Territory Host(int actor) => hosts[actor];

    /// <summary>The territory whose field has a piece of equipment. A detector is where its track is.</summary>
    public Territory Keeper(Item item) => byLocation[readWithTrack.GetValueOrDefault(item, item).Location];

    /// <summary>The equipment in one territory's field that the actors of another read.</summary>
    public IReadOnlyList<Item> Readings(Territory from, Territory to) =>
        [
            .. Interlocking
                .Network.Machines.Where(machine => Host(machine.Index) == to)
                .SelectMany(machine => machine.Inputs)
                .Select(input => input.Source)
                .Distinct()
                .Where(source => Keeper(source) == from),
        ];

    /// <summary>The equipment that one territory drives and that stands on the tracks of another.</summary>
    public IReadOnlyList<Item> Drives(Territory from, Territory to) =>
        [
            .. EquipmentKinds
                .DrivenOnTracks(Interlocking.Works)
                .Where(each => Keeper(each.Item) == from && each.Tracks.Any(track => Keeper(track) == to))
                .Select(each => each.Item),
        ];

    /// <summary>
    /// Why the railway cannot be divided so, or null if it can. Word from two other nodes may come in either order,
    /// so an actor that reads both sides of their joint could lose a train at it.
    /// </summary>
    public string? Flaw() => Interlocking.Network.Machines.SelectMany(FlawsOf).FirstOrDefault();

    private IEnumerable<string> FlawsOf(Machine machine)
    {
        var remoteTracks = machine
            .Inputs.Select(input => input.Source)
            .Where(source => source.Kind == Kinds.Track && Keeper(source) != Host(machine.Index))
            .ToList();
        return from one in remoteTracks
            from other in remoteTracks
            where Keeper(one) != Keeper(other) && Interlocking.Topology.Joint(one, other) is not null
            select $"{Located(machine.Item)} reads {Located(one)} and {Located(other)}, which meet, "
                + "so the three cannot all be on different nodes";
    }

    private static string Located(Item item) => $"{item} at {item.Location}";

    private static IEnumerable<string> Shape(Machine machine) =>
        machine
            .Variables.Select(variable => $"{variable.Name}={string.Join(',', variable.Values)}")
            .Concat(machine.Outputs.Select(output => $"{output.Item.Path}={string.Join(',', output.Value.Values)}"))
            .Prepend(machine.Item.Path);

    private static ulong HashOf(IEnumerable<string> lines) =>
        BinaryPrimitives.ReadUInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));
}
