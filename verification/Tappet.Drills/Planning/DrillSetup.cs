using Tappet.Layout;

namespace Tappet.Drills;

/// <summary>
/// What every drill of one railway needs and none changes. It is worked out as it is wanted, and threads may share it.
/// </summary>
internal sealed class DrillSetup
{
    public DrillSetup(Railway railway)
    {
        Railway = railway;
        Interlocking = railway.BuildInterlocking();
        Catalogue = new(railway, Interlocking.Network);
        Equipment = Interlocking.Network.Machines.Select(machine => machine.Item).ToLookup(item => item.Kind);
        RouteSettings = FindRouteSettings();
        Guide = new(railway, Interlocking);
        Races = FindRaces();
        Layouts = new(railway, Interlocking);
        Sightlines = new(Interlocking);
        Journeys = new(Guide, journey => SimulatedDrill.Rehearse(this, journey));
    }

    public Railway Railway { get; }

    public Interlocking Interlocking { get; }

    public Catalogue Catalogue { get; }

    /// <summary>All that has an actor, by kind.</summary>
    public ILookup<string, Item> Equipment { get; }

    /// <summary>The rules whose firing is the setting of a route that is not automatic.</summary>
    public IReadOnlyList<Rule> RouteSettings { get; }

    public OperatingGuide Guide { get; }

    /// <summary>By location, pairs of orders for routes from two signals over one track there.</summary>
    public IReadOnlyDictionary<string, Command.Operate[][]> Races { get; }

    public NodeLayouts Layouts { get; }

    public Sightlines Sightlines { get; }

    public Journeys Journeys { get; }

    private static IEnumerable<(Command.Operate One, Command.Operate Other)> PairsForDifferentSignals(
        IEnumerable<Command.Operate> orders
    ) =>
        from first in orders.Index()
        from other in orders.Skip(first.Index + 1)
        where other.Order.Item != first.Item.Order.Item
        select (first.Item, other);

    private Rule[] FindRouteSettings()
    {
        var worked = Railway
            .Scheme.Routes.Where(route => !route.IsAutomatic)
            .Select(route => $"{route.Signal.Path} {route.Id}")
            .ToHashSet();
        var settings =
            from machine in Interlocking.Network.Machines
            from rule in machine.Rules
            where rule.Name == "set route" && worked.Contains($"{machine.Item.Path} {rule.Subject}")
            select rule;
        return [.. settings];
    }

    private Dictionary<string, Command.Operate[][]> FindRaces()
    {
        var ordersByTrack =
            from route in Railway.Scheme.Routes
            where !route.IsAutomatic
            let order = Guide.Find(new(Verbs.Set, route.Signal, route.Destination))
            where order is not null
            from track in route.Tracks
            group order by track;
        var pairsByLocation =
            from orders in ordersByTrack
            from pair in PairsForDifferentSignals(orders)
            group pair by orders.Key.Location;
        return pairsByLocation.ToDictionary(
            pairs => pairs.Key,
            pairs => pairs.Distinct().Select(pair => new[] { pair.One, pair.Other }).ToArray()
        );
    }
}
