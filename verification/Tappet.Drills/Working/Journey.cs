namespace Tappet.Drills;

/// <summary>A train's way from an entrance, route by route.</summary>
internal sealed class Journey
{
    public Journey(Interlocking interlocking, IReadOnlyList<Route> routes)
    {
        Signal SignalOf(Route route) => interlocking.Works.Find<SignalRules>(route.Signal).Signal;
        Routes = routes;
        Entrance = SignalOf(routes[0]);
        Tracks = [Entrance.Berth, .. routes.SelectMany(route => route.Tracks)];
        Berths = [.. routes.Select((_, index) => routes.Take(index).Sum(route => route.Tracks.Count))];
        Metres = Tracks.Skip(1).Sum(track => interlocking.Topology[track].Length);
        RoomToEnter = interlocking.Topology[Entrance.Berth].WaysFrom(Entrance.At).All(way => way.Out.IsBoundary)
            ? int.MaxValue
            : RoomBehind(interlocking.Topology, Entrance);
        Room = routes
            .Where(route => !route.IsAutomatic)
            .Select(route => RoomBehind(interlocking.Topology, SignalOf(route)))
            .DefaultIfEmpty(int.MaxValue)
            .Min();
        Item? WorkedFrom(Route route) =>
            interlocking.Works.FindOrNull<LeverRules>(route.WorkedBy)?.Frame.Id ?? route.WorkedBy;
        Equipment = [.. routes.SelectMany(EquipmentOf).Distinct(), .. routes.Select(WorkedFrom).OfType<Item>()];
        var sections = interlocking
            .Scheme.Sections.SelectMany(section => section.Tracks.Select(track => (track, section.Id)))
            .ToLookup(each => each.track, each => each.Id);
        IEnumerable<Item> OverlapsBeyond(Item track) =>
            routes.Where(route => route.Tracks[^1] == track).SelectMany(route => route.Overlap?.Tracks ?? []);
        Needs = [.. Tracks.Select(track => sections[track].Append(track).Concat(OverlapsBeyond(track)).ToArray())];
    }

    public IReadOnlyList<Route> Routes { get; }

    public Signal Entrance { get; }

    public Item From => Entrance.Id;

    public Item To => Tracks[^1];

    /// <summary>Which way it runs. It never turns back.</summary>
    public Side Towards => Entrance.At.Side;

    /// <summary>In running order, from the berth of its entrance.</summary>
    public List<Item> Tracks { get; }

    /// <summary>For each route, the place in <see cref="Tracks"/> of its signal's berth.</summary>
    public IReadOnlyList<int> Berths { get; }

    /// <summary>
    /// For each track, what cannot be shared with a train coming the other way: itself, any section that it is in, and
    /// any overlap beyond it.
    /// </summary>
    public IReadOnlyList<Item[]> Needs { get; }

    public double Metres { get; }

    /// <summary>The equipment with actors that it depends on.</summary>
    public IReadOnlyList<Item> Equipment { get; }

    /// <summary>
    /// The longest train, in metres, that stands clear of the points behind it wherever it may have to wait for a
    /// route.
    /// </summary>
    public int Room { get; }

    /// <summary>The longest train that can be put on at its entrance.</summary>
    public int RoomToEnter { get; }

    private static IEnumerable<Item> EquipmentOf(Route route) =>
        [
            .. route.Tracks,
            route.Signal,
            .. route.AllPoints.Select(each => each.Points),
            .. route.Crossings.Select(each => each.Crossing),
        ];

    private static int RoomBehind(Topology topology, Signal signal)
    {
        var berth = topology[signal.Berth];
        double pastTheSignal = Math.Abs(signal.Kilometrage - berth.Kilometrage(signal.At.Side));
        return (int)Math.Max(berth.Length - pastTheSignal - 1, 1);
    }
}
