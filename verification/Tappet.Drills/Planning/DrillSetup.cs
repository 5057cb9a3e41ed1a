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
        var machines = Interlocking.Network.Machines;
        Catalogue = new(railway, Interlocking.Network);
        Equipment = machines.Select(machine => machine.Item).ToLookup(item => item.Kind);
        HashSet<string> worked =
        [
            .. railway
                .Scheme.Routes.Where(route => !route.IsAutomatic)
                .Select(route => $"{route.Signal.Path} {route.Id}"),
        ];
        RouteSettings =
        [
            .. machines.SelectMany(machine =>
                machine.Rules.Where(rule =>
                    rule.Name == "set route" && worked.Contains($"{machine.Item.Path} {rule.Subject}")
                )
            ),
        ];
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

    private Dictionary<string, Command.Operate[][]> FindRaces() =>
        (
            from route in Railway.Scheme.Routes
            let order = route.IsAutomatic ? null : Guide.Find(new(Verbs.Set, route.Signal, route.Destination))
            where order is not null
            from track in route.Tracks
            group order by track into rivals
            from pair in rivals.SelectMany(
                (one, place) =>
                    rivals
                        .Skip(place + 1)
                        .Where(other => other.Order.Item != one.Order.Item)
                        .Select(other => (one, other))
            )
            group pair by rivals.Key.Location
        ).ToDictionary(
            here => here.Key,
            here => here.Distinct().Select(pair => new[] { pair.one, pair.other }).ToArray()
        );
}
