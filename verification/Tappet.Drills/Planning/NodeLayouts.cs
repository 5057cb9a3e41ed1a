using System.Collections.Concurrent;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>Ways of sharing a railway among nodes. Threads may share it.</summary>
internal sealed class NodeLayouts
{
    private static readonly int[] Sizes = [1, 2, 2, 2, 3, 3, 3, 4];

    private readonly ConcurrentDictionary<string, NodeLayout> known = [];
    private readonly Lazy<IReadOnlyList<string>[][]> usual;
    private readonly Interlocking interlocking;
    private readonly string[] locations;

    public NodeLayouts(Railway railway, Interlocking interlocking)
    {
        this.interlocking = interlocking;
        var tracks = railway.Scheme.Tracks.ToLookup(track => track.Id.Location, track => track.From);
        locations =
        [
            .. railway
                .Locations.Select(location => location.Id)
                .OrderBy(location => tracks[location].DefaultIfEmpty().Average()),
        ];
        usual = new(() => [.. Sizes.Select(Cut).Where(nodes => Of(nodes).Division.Flaw() is null)]);
    }

    /// <summary>A few that seeds choose from, each cutting the line into lengths.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<string>>> Usual => usual.Value;

    /// <param name="nodes">Locations that are left out share one more node.</param>
    public NodeLayout Of(IReadOnlyList<IReadOnlyList<string>> nodes) =>
        known.GetOrAdd(string.Join('|', nodes.Select(node => string.Join(' ', node))), _ =>
        {
            var groups = nodes
                .Append([.. locations.Except(nodes.SelectMany(node => node))])
                .Where(group => group.Count > 0);
            return new(new Division(interlocking, groups.Select(group => new Territory(group, [group[0]]))));
        });

    private IReadOnlyList<string>[] Cut(int size, int variant)
    {
        var random = new SeededRandom(variant);
        int[] starts =
        [
            0,
            .. Enumerable.Range(1, locations.Length - 1).OrderBy(_ => random.Fraction()).Take(size - 1).Order(),
            locations.Length,
        ];
        return [.. starts.Zip(starts.Skip(1), (from, to) => locations[from..to])];
    }
}

/// <summary>
/// A <see cref="Runtime.Division"/> with its territories numbered, and what crosses between them worked out once.
/// </summary>
internal sealed class NodeLayout
{
    private readonly Dictionary<string, int> byLocation;
    private readonly int[] hosts;

    public NodeLayout(Division division)
    {
        var network = division.Interlocking.Network;
        var territories = division.Territories;
        Division = division;
        byLocation = territories
            .SelectMany((territory, node) => territory.Locations.Select(location => (location, node)))
            .ToDictionary();
        hosts = [.. network.Machines.Select(machine => byLocation[machine.Item.Location])];
        Actors =
        [
            .. territories.Select(
                (_, node) => Enumerable.Range(0, hosts.Length).Where(actor => hosts[actor] == node).ToArray()
            ),
        ];
        Readings =
        [
            .. territories.Select(from =>
                territories.Select(to => from == to ? [] : division.Readings(from, to)).ToArray()
            ),
        ];
        var linked = network.Wires.Select(wire => (hosts[wire.From], hosts[wire.To])).ToHashSet();
        bool Tells(int from, int to) => from != to && (linked.Contains((from, to)) || Readings[from][to].Count > 0);
        Neighbours =
        [
            .. territories.Select(
                (_, node) =>
                    Enumerable.Range(0, Count).Where(other => Tells(node, other) || Tells(other, node)).ToArray()
            ),
        ];
    }

    public Division Division { get; }

    public int Count => Division.Territories.Count;

    public int[][] Actors { get; }

    /// <summary>By the node that has the equipment, and then the node that reads it.</summary>
    public IReadOnlyList<Item>[][] Readings { get; }

    public int[][] Neighbours { get; }

    public int Host(int actor) => hosts[actor];

    public int Host(string location) => byLocation[location];

    public int Keeper(Item item) =>
        byLocation[item.Kind == Kinds.Detector ? Division.Keeper(item).Name : item.Location];

    /// <summary>Whether a party that is a location, or everyone, takes in a node.</summary>
    public bool Covers(Party party, int node) => party.Location is null || byLocation[party.Location] == node;
}
