namespace Tappet.Signalling;

/// <summary>
/// The direction lock of a section. Routes lock only as far as the next signal, so without it two trains could be let
/// in from opposite ends and meet at signals in the middle. It reads all its tracks itself, so it never loses a train
/// between two.
/// </summary>
internal sealed class SectionRules : Equipment
{
    private readonly LineSection section;
    private readonly Choice<Direction> direction;
    private readonly Expr occupied;
    private readonly Expr blocked;
    private readonly List<Use> uses = [];
    private readonly List<(RouteSection Over, Requirement Requirement, Bid Bid)> neighbours = [];

    public SectionRules(Works works, LineSection section)
        : base(works, section.Id)
    {
        this.section = section;
        direction = Machine.Stored<Direction>($"the direction of {Id}", "DirectionSet");
        occupied = Expr.Any(
            section.Tracks.Select(track =>
                Machine.Input<Occupancy>(track).Is(Occupancy.Occupied).Means($"{track} is occupied")
            )
        );
        blocked = Blocking.Fit(works, Machine, Id, inUse: Expr.False);
        Keys = new SectionKeys(works, Machine, section);
        foreach (var (value, state) in direction.Variable.Values.Index())
        {
            works.Readings.Define(Id, state, () => Reading.Plain(Machine, direction.Variable.Is(value)));
        }
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Section)
        {
            Shows = Variable.ValuesOf<Direction>(),
            Conditions = [.. Variable.ValuesOf<Direction>(), "blocked"],
        };

    public SectionKeys Keys { get; }

    public IReadOnlyList<Item> Tracks => section.Tracks;

    public Condition? HeldWhile => section.HeldWhile;

    public Requirement ClaimFor(Route route, MachineBuilder signal, Side towards)
    {
        var claim = Works.Claim(signal, Machine, $"{route.Id}");
        var unblocked = signal.Hears(Machine, $"being unblocked for {route.Id}", !blocked);
        var requirement = new Requirement(claim, signal, Machine, unblocked.Yes);
        var against =
            ((!Runs(towards)).Silently() & occupied.Causes($"{Id} is not clear"))
            | blocked
            | Keys.Against(new(Id, towards));
        uses.Add(new(towards, requirement, new Bid(claim, Works.Priority(route), against)));
        return requirement;
    }

    /// <summary>A route over another section locks in the keys here that lock it out.</summary>
    public Requirement ClaimOnKeysFor(Route route, MachineBuilder signal, RouteSection over)
    {
        var claim = Works.Claim(signal, Machine, $"{route.Id} over {over.Section}");
        var requirement = new Requirement(claim, signal, Machine, Expr.True);
        neighbours.Add((over, requirement, new Bid(claim, Works.Priority(route), Keys.Against(over))));
        return requirement;
    }

    public override void WriteRules()
    {
        foreach (var (_, requirement, bid) in neighbours)
        {
            requirement.UnavailableWhile(Arbiter.Decide(bid, [], Id, Answer.Granted));
            bid.Claim.ReleaseUnless(Expr.False);
        }

        foreach (var use in uses)
        {
            var claim = use.Bid.Claim;
            use.Requirement.UnavailableWhile(Arbiter.Decide(use.Bid, Rivals(use), Id, Answer.Reserved));
            claim
                .Answering("take direction", Answer.Reserved)
                .Unless(use.Bid.Obstacle)
                .Then(claim.Becomes(Answer.Granted), direction.Becomes(Of(use.Towards)));
            claim.ReleaseUnless(Expr.False);
        }

        Keys.WriteRules(Routed);
        Machine
            .Rule("free direction")
            .Unless(Routed([new(Id, Side.Up), new(Id, Side.Down)]))
            .Unless(occupied)
            .Then(direction.Becomes(Direction.Free));
        Machine.Shows(Id, Selection.Of(direction.Variable));
    }

    public override IEnumerable<Purpose> Purposes() => Keys.Purposes();

    public override IEnumerable<Lemma> Lemmas()
    {
        foreach (var lemma in Keys.Lemmas(Routed))
        {
            yield return lemma;
        }

        foreach (var use in uses)
        {
            yield return Arbiter.Exclusive(use.Bid, Rivals(use));
            yield return new(
                $"{use.Bid.Claim.Name}: a grant means that the direction is set",
                use.Bid.Claim.IsGranted.Implies(Runs(use.Towards))
            );
        }

        foreach (var track in section.Tracks)
        {
            foreach (var side in Enum.GetValues<Side>())
            {
                var cameInThatWay = Works.World.Occupied(track) & Works.World.LastAdmitted(Id).Is(side);
                yield return new(
                    $"{Id.Path}: set the way that a train on {track} came in",
                    cameInThatWay.Implies(Runs(side))
                );
            }
        }
    }

    private static Direction Of(Side side) => side == Side.Up ? Direction.Up : Direction.Down;

    private Expr Routed(IReadOnlyList<RouteSection> ways)
    {
        var overThis = uses.Where(use => ways.Contains(new(Id, use.Towards))).Select(use => use.Bid.Claim);
        var overOthers = neighbours.Where(each => ways.Contains(each.Over)).Select(each => each.Bid.Claim);
        return Expr.Any(overThis.Select(claim => claim.IsHeld.Means($"{claim.Holder} holds {Id}")))
            | Expr.Any(overOthers.Select(claim => claim.IsHeld.Means($"{claim.Holder} holds it")));
    }

    private Expr Runs(Side towards) => direction.Is(Of(towards));

    private List<Bid> Rivals(Use use) =>
        [.. uses.Where(other => other.Towards != use.Towards).Select(other => other.Bid)];

    private sealed record Use(Side Towards, Requirement Requirement, Bid Bid);
}
