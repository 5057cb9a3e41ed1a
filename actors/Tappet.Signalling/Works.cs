namespace Tappet.Signalling;

/// <summary>What all equipment shares while a scheme is being turned into machines.</summary>
internal sealed class Works
{
    private readonly Dictionary<Item, object> built = [];
    private readonly List<Claim> claims = [];
    private readonly Dictionary<Route, int> priorities;
    private readonly HashSet<Item> inAreas;

    public Works(Scheme scheme)
    {
        Scheme = scheme;
        inAreas = [.. scheme.Areas.SelectMany(area => area.Tracks)];
        Topology = new Topology(scheme.Tracks, scheme.Signals);
        World = new World(scheme, Topology);
        Safeguards = new Safeguards(this);
        RoutesBySignal = scheme.Routes.ToLookup(route => route.Signal);

        // An automatic route is always asking, so it must lose every tie or nothing could displace it.
        priorities = scheme
            .Routes.OrderBy(route => route.IsAutomatic)
            .Index()
            .ToDictionary(each => each.Item, each => each.Index);
    }

    public Scheme Scheme { get; }

    public Topology Topology { get; }

    public World World { get; }

    public NetworkBuilder Network { get; } = new();

    public Readings Readings { get; } = new();

    public Safeguards Safeguards { get; }

    public ILookup<Item, Route> RoutesBySignal { get; }

    public IReadOnlyList<Claim> Claims => claims;

    /// <summary>An authority can be issued over this track.</summary>
    public bool IsInAnArea(Item track) => inAreas.Contains(track);

    public int Priority(Route route) => priorities[route];

    public void Register(Item item, object rules) => built.Add(item, rules);

    public T Find<T>(Item item) => (T)built[item];

    public T? FindOrNull<T>(Item? item)
        where T : class => item is null ? null : built.GetValueOrDefault(item) as T;

    public Claim Claim(MachineBuilder requester, MachineBuilder owner, string holder, string kind = "Lock")
    {
        claims.Add(new Claim(requester, owner, holder, kind));
        return claims[^1];
    }
}
