namespace Tappet.Signalling;

/// <summary>A row of the control table. One written by hand is taken as it stands, right or wrong.</summary>
/// <param name="Destination">What follows "to" in an order. It is unique among the signal's routes.</param>
/// <param name="Tracks">The tracks that it locks, in the order that a train meets them. There is at least one.</param>
internal sealed record Route(Item Signal, string Destination, IReadOnlyList<Item> Tracks)
{
    public Item Id { get; } = new(Signal.Location, Kinds.Route, $"{Signal.Name} to {Destination}");

    /// <summary>The name of its row, if it was written out.</summary>
    public string? WrittenAs { get; init; }

    /// <summary>What a control table calls it.</summary>
    public string Title => WrittenAs ?? Id.Name;

    /// <summary>
    /// Routes that the table says are never set with it, whatever they lock. Each of them names this one too.
    /// </summary>
    public IReadOnlyList<Item> Conflicts { get; init; } = [];

    /// <summary>The signal or sign that it leads to, or null at a buffer stop or boundary.</summary>
    public Item? Exit { get; init; }

    /// <summary>A lever, or a box that sets it from a panel. Null for an automatic signal.</summary>
    public Item? WorkedBy { get; init; }

    /// <summary>The points that a train runs over.</summary>
    public IReadOnlyList<PointsSetting> Points { get; init; } = [];

    public IReadOnlyList<FlankProtection> Flank { get; init; } = [];

    public Overlap? Overlap { get; init; }

    public IReadOnlyList<RouteCrossing> Crossings { get; init; } = [];

    public IReadOnlyList<RouteSection> Sections { get; init; } = [];

    public RouteWorking Working { get; init; } = new();

    /// <summary>Levers in other boxes that must be reverse to accept the movement.</summary>
    public IReadOnlyList<Item> AcceptedBy { get; init; } = [];

    /// <summary>It leads out of this railway, so no signal here says how the line ahead stands.</summary>
    public bool LeavesRailway { get; init; }

    public bool IsShunt { get; init; }

    /// <summary>The points that it holds: on the route, on its flanks and in its overlap.</summary>
    public IEnumerable<PointsSetting> AllPoints =>
        Points.Concat(Flank.Select(flank => flank.Setting)).Concat(Overlap?.Points ?? []);

    public bool IsAutomatic => WorkedBy is null;

    /// <summary>Its signal, tracks or points are enough to keep the other from being set with it.</summary>
    public bool LocksOut(Route other) =>
        Signal == other.Signal || Tracks.Intersect(other.Tracks).Any() || PointsSetting.Clash(Points, other.Points);

    /// <summary>An automatic route in a section stands down while the section is set the other way.</summary>
    public bool GivesWayTo(Route other) =>
        IsAutomatic
        && Sections.Any(own => other.Sections.Any(its => its.Section == own.Section && its.Towards != own.Towards));
}

/// <summary>Local conditions on one route. None of them is a lock, and none can stand in for one.</summary>
internal sealed record RouteWorking
{
    /// <summary>Keeps the signal at stop for this route, as does any doubt about this.</summary>
    public Condition? HeldWhile { get; init; }

    /// <summary>A panel keeps the call for it, and does not yet ask for its locks.</summary>
    public Condition? WaitsWhile { get; init; }

    /// <summary>A panel sets it by itself whenever it can.</summary>
    public Condition? SetWhile { get; init; }

    /// <summary>A panel takes its locks without clearing the signal or starting its crossings.</summary>
    public Condition? PresetWhile { get; init; }

    /// <summary>An automatic route is given up, so that others can have its tracks and points.</summary>
    public Condition? WithdrawnWhile { get; init; }

    /// <summary>How long it holds its locks before it counts as set.</summary>
    public TimeSpan Delay { get; init; }
}

/// <summary>Points off the route that are held to keep other movements away from it.</summary>
/// <param name="Protects">
/// The track of the route that frees them, or null to hold them until the whole route is free.
/// </param>
internal sealed record FlankProtection(PointsSetting Setting, Item? Protects);

/// <summary>The margin beyond the exit signal.</summary>
/// <param name="Standing">How long after arriving a train is taken to have stopped, which frees the overlap.</param>
internal sealed record Overlap(IReadOnlyList<Item> Tracks, IReadOnlyList<PointsSetting> Points, TimeSpan Standing);

/// <param name="StrikeIn">The tracks on which a train that has this route starts the warning.</param>
/// <param name="IsByHand">No train starts it. The signal clears only once someone has.</param>
internal sealed record RouteCrossing(Item Crossing, IReadOnlyList<Item> StrikeIn, bool IsByHand = false);
