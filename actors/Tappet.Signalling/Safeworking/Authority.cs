namespace Tappet.Signalling;

/// <summary>
/// The variables of one of an area's places for an authority. Its limits are any set of the area's tracks.
/// </summary>
internal sealed class Authority
{
    private readonly Area area;
    private readonly Choice<Standing> standing;
    private readonly Variable kind;
    private readonly Dictionary<Item, Flag> tracks;
    private readonly Dictionary<string, Flag> confirmed;
    private readonly Flag awaited;

    public Authority(MachineBuilder machine, Area area, int number, IEnumerable<string> confirmations)
    {
        this.area = area;
        Id = new Item(area.Id.Location, Kinds.Authority, $"{area.Id.Name} {number}");
        standing = machine.Stored<Standing>($"{Id}", "AuthorityChanged");
        kind = machine.Stored(
            $"the kind of {Id}",
            "AuthorityChanged",
            ["none", .. area.Rules.Select(rule => rule.Word)]
        );
        tracks = area.Tracks.ToDictionary(
            track => track,
            track => machine.Stored($"{track.SeenFrom(Id)} in {Id}", "LimitsChanged", "outside", "inside")
        );
        confirmed = confirmations.ToDictionary(
            name => name,
            name => machine.Stored($"{name} for {Id}", "Confirmed", "not given", "given")
        );
        awaited = machine.Stored($"the end of {Id}", "AuthorityChanged", "not awaited", "awaited");
        Docket = machine.Docket(area.Id, $"{Id}", !IsEnded, "1");
    }

    private enum Standing
    {
        Ended,
        Requested,
        InForce,
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Authority) { Shows = ["ended", "requested", "in-force", "overdue"] };

    /// <summary>What it shows.</summary>
    public static IReadOnlyList<string> States => Kind.Shows;

    public Item Id { get; }

    public Docket Docket { get; }

    public Expr IsEnded => standing.Is(Standing.Ended);

    public Expr IsRequested => standing.Is(Standing.Requested);

    public Expr IsInForce => standing.Is(Standing.InForce);

    public Expr Locks => IsOf(area.Rules.Where(rule => rule.Locks));

    public Expr IsForATrain => IsOf(area.Rules.Where(rule => rule.IsForATrain));

    /// <summary>Since it was issued, the condition that can end it has been known not to hold.</summary>
    public Expr IsAwaited => awaited.On;

    public Assignment Await => awaited.Set;

    public Assignment Issue => standing.Becomes(Standing.InForce);

    public Assignment[] End =>
        [
            standing.Becomes(Standing.Ended),
            new(kind, 0),
            awaited.Reset,
            .. tracks.Values.Concat(confirmed.Values).Select(flag => flag.Reset),
        ];

    public Assignment[] Request(AuthorityRule rule) =>
        [standing.Becomes(Standing.Requested), new(kind, NumberOf(rule))];

    /// <summary>What was confirmed of narrower limits says nothing of these.</summary>
    public Assignment[] Widen(Item track) => [tracks[track].Set, .. confirmed.Values.Select(flag => flag.Reset)];

    public Expr IsOf(params IEnumerable<AuthorityRule> rules) =>
        Expr.OneOf(kind, rules.Aggregate(0u, (mask, rule) => mask | (1u << NumberOf(rule))));

    public Flag Includes(Item track) => tracks[track];

    public Flag Confirmed(string name) => confirmed[name];

    /// <summary>A train that came in by this end would be entering its limits.</summary>
    public Expr BeginsAt(End entry) =>
        Includes(entry.Track)
        & (entry.Neighbour is { } outside && tracks.TryGetValue(outside, out var included) ? !included : Expr.True);

    private byte NumberOf(AuthorityRule rule) =>
        (byte)(area.Rules.Index().First(each => each.Item.Kind == rule.Kind).Index + 1);
}
