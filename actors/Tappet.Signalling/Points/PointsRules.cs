namespace Tappet.Signalling;

/// <summary>A set of points. They move only when no route holds them and their tracks are clear.</summary>
internal sealed class PointsRules : Equipment
{
    /// <summary>Points that are still not detected after this long are shown as failed.</summary>
    private static readonly TimeSpan LongestThrow = TimeSpan.FromSeconds(15);

    private readonly PointSet points;
    private readonly Choice<Lie> drive;
    private readonly Choice<Detection> detection;
    private readonly Expr occupied;
    private readonly PointsSecuring securing;
    private readonly List<(Lie Lie, Claim Claim)> calls = [];
    private readonly List<Use> uses = [];
    private readonly Dictionary<(MachineBuilder, Lie), Indication> listeners = [];

    public PointsRules(Works works, PointSet points)
        : base(works, points.Id)
    {
        this.points = points;
        drive = Machine.Stored<Lie>("drive", "PointsThrown");
        detection = Machine.Input<Detection>(Id);
        occupied = Expr.Any(
            works
                .Topology.TracksOf(Id)
                .Select(track => Machine.Input<Occupancy>(track).Is(Occupancy.Occupied).Means($"{track} is occupied"))
        );
        securing = new PointsSecuring(works, Machine, points, drive, Lying(Lie.Normal) | Lying(Lie.Reverse));
        works.Readings.Define(Id, "locked", "free", () =>
            Reading.Plain(Machine, Held(Lie.Normal) | Held(Lie.Reverse) | occupied)
        );
        foreach (var lie in Enum.GetValues<Lie>())
        {
            // Undetected points might lie either way.
            var doubt = new Doubt((!Lying(lie.Opposite())).Means($"{Id} may lie {lie.Word()}"), !Lying(lie));
            works.Readings.Define(Id, lie.Word(), () =>
                new Reading(Machine, doubt, doubt, works.World.Lies(new PointsSetting(Id, lie)))
            );
        }
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Points)
        {
            Shows = Variable.ValuesOf<Detection>(),
            Conditions = ["normal", "reverse", "free", "locked", "clipped", "booked-out", "blocked"],
            Input = FieldInput.Of<Detection>() with { Failable = scheme => scheme.Points.Select(points => points.Id) },
            Output = DrivenOutput.Of<Lie>() with
            {
                StandsOn = works =>
                    works.Scheme.Points.Select(points => (points.Id, works.Topology.TracksOf(points.Id))),
            },
        };

    public Item WorkedBy => points.WorkedBy;

    public Expr IsDriven(Lie lie) => drive.Is(lie);

    public Expr IsGrantedTo(Item signal) =>
        Expr.Any(uses.Where(use => use.Route.Signal == signal).Select(use => use.Requirement.Claim.IsGranted));

    public override void Connect()
    {
        if (points.IsLeverWorked)
        {
            Works.Find<LeverRules>(WorkedBy).Throws(this);
        }
        else
        {
            Works.Find<FrameRules>(WorkedBy).Panel.Calls(this);
        }
    }

    /// <summary>The claim by which a lever or a points key calls them.</summary>
    public Claim CallFrom(MachineBuilder frame, string caller, Lie lie)
    {
        calls.Add((lie, Works.Claim(frame, Machine, caller, "Call")));
        return calls[^1].Claim;
    }

    public Requirement ClaimFor(Route route, string holder, MachineBuilder signal, Lie lie)
    {
        if (!listeners.TryGetValue((signal, lie), out var detected))
        {
            detected = signal.Hears(Machine, $"lying {lie.Word()}", Lying(lie) & !securing.IsByHand);
            listeners[(signal, lie)] = detected;
        }

        var requirement = new Requirement(Works.Claim(signal, Machine, holder), signal, Machine, detected.Yes);
        uses.Add(new Use(route, lie, requirement));
        return requirement;
    }

    /// <summary>Tells a frame whether they could be called this way now, which works the lock on the lever.</summary>
    public Indication IsFreeToGo(Lie lie, MachineBuilder frame)
    {
        var mustMove = (!drive.Is(lie)).Silently();
        var cannotMove = occupied | securing.IsFixed | securing.IsByHand;
        var locked = Held(lie.Opposite()) | (mustMove & cannotMove);
        return frame.Hears(Machine, $"being free to go {lie.Word()}", !locked);
    }

    public override void WriteRules()
    {
        WriteThrowing();
        foreach (var use in uses)
        {
            var claim = use.Requirement.Claim;
            use.Requirement.UnavailableWhile(Arbiter.Decide(BidOf(use), Rivals(use), Id, Answer.Reserved));
            claim
                .Answering("prove", Answer.Reserved)
                .When(drive.Is(use.Lie))
                .When(detection.Is(use.Lie.Detected()))
                .Then(claim.Becomes(Answer.Granted));
            claim.ReleaseUnless(Expr.False);
        }

        foreach (var (_, call) in calls)
        {
            call.Answering("take call").Then(call.Becomes(Answer.Granted));
            Machine
                .Rule("end call", call.Holder)
                .When(call.Unwanted)
                .When(call.Answered(Answer.Granted))
                .Then(call.Becomes(Answer.Used));

            // A lever hears that its call is over only when the points are back, which is what its locking waits for.
            call.ReleaseUnless(points.IsLeverWorked ? !Lying(Lie.Normal) : Expr.False);
        }

        var lying = Lying(Lie.Normal) | Lying(Lie.Reverse);
        var overdue = Machine.Timer("the time to throw", LongestThrow, !lying);
        Machine.Output(Id, Selection.Of(drive.Variable), OutputUse.Driven | OutputUse.Holds);
        Machine.Shows(
            Id,
            Selection.Of(
                (Lying(Lie.Normal), Detection.Normal),
                (Lying(Lie.Reverse), Detection.Reverse),
                (!detection.Is(Detection.Failed) & !overdue, Detection.Moving)
            )
        );
    }

    public override IEnumerable<Lemma> Lemmas()
    {
        var world = Works.World;
        Expr AtRest(Lie lie) => drive.Is(lie) & world.Lies(new PointsSetting(Id, lie));

        foreach (var use in uses)
        {
            yield return Arbiter.Exclusive(BidOf(use), Rivals(use));
            yield return new(
                $"{use.Requirement.Claim.Name}: a grant means that they lie that way",
                use.Requirement.Claim.IsGranted.Implies(AtRest(use.Lie))
            );
        }

        foreach (var track in Works.Topology.TracksOf(Id))
        {
            yield return new(
                $"{Id}: at rest under a train on {track}",
                (world.Occupied(track) & world.MayRunOver(Works.Topology[track], Id)).Implies(
                    AtRest(Lie.Normal) | AtRest(Lie.Reverse)
                )
            );
        }

        if (points.IsLeverWorked)
        {
            yield return new(
                $"{Id}: normal unless called",
                AtRest(Lie.Normal) | Expr.Any(calls.Select(call => call.Claim.IsGranted))
            );
        }
    }

    public override IEnumerable<Purpose> Purposes() => securing.Purposes();

    private void WriteThrowing()
    {
        var lies = Enum.GetValues<Lie>();
        var calledToMove = Expr.Any(lies.Select(lie => Wanted(lie) & !drive.Is(lie) & !Held(lie.Opposite())));
        var operated = securing.Operated(waiting: calledToMove & !occupied & !securing.IsFixed);
        foreach (var lie in lies)
        {
            var byPower = Machine.Rule("throw", lie.Word()).When(Wanted(lie)).When(operated);
            MoveIfFree(byPower, lie);
            if (points.HandKey is not null)
            {
                var byHand = Machine
                    .On(new Order(Verbs.Wind, Id, lie.Word()), already: drive.Is(lie) & securing.IsByHand)
                    .When(securing.IsByHand);
                MoveIfFree(byHand, lie);
            }
        }
    }

    private void MoveIfFree(RuleDraft move, Lie lie) =>
        move.Unless(Held(lie.Opposite())).Unless(occupied).Unless(securing.IsFixed).Then(drive.Becomes(lie));

    private Expr Wanted(Lie lie)
    {
        var returnByThemselves = Expr.Of(lie == Lie.Normal && (points.IsLeverWorked || points.SelfNormalising));
        var setByRoute = points.IsLeverWorked ? Expr.False : Held(lie);
        return (returnByThemselves | Called(lie) | setByRoute) & !Called(lie.Opposite()) & !securing.IsByHand;
    }

    private Expr Lying(Lie lie) =>
        (drive.Is(lie) & detection.Is(lie.Detected())).Means(
            $"{Id} lie {lie.Word()}",
            $"{Id} are not detected {lie.Word()}"
        );

    private Expr Called(Lie lie) =>
        Expr.Any(
            calls
                .Where(call => call.Lie == lie)
                .Select(call =>
                    call.Claim.Answered(Answer.Granted).Means($"{call.Claim.Holder} calls {Id} {lie.Word()}")
                )
        );

    private Expr Held(Lie lie) =>
        Expr.Any(
            uses.Where(use => use.Lie == lie)
                .Select(use => use.Requirement.Claim)
                .Select(claim => claim.IsHeld.Means($"{claim.Holder} holds {Id} {lie.Word()}"))
        );

    private Bid BidOf(Use use)
    {
        var obstacle = Called(use.Lie.Opposite()) | CannotBeSet(use.Lie) | securing.IsByHand;
        return new Bid(use.Requirement.Claim, Works.Priority(use.Route), obstacle);
    }

    /// <summary>A route cannot move points that are on a lever, nor any that are occupied or fixed.</summary>
    private Expr CannotBeSet(Lie lie)
    {
        var mustMove = !drive.Is(lie);
        if (!points.IsLeverWorked)
        {
            return mustMove.Means($"{Id} lie {lie.Opposite().Word()}") & (occupied | securing.IsFixed);
        }

        var leverIsBack = lie == Lie.Reverse ? !Called(Lie.Reverse) : Expr.False;
        return (mustMove | leverIsBack).Means($"{points.WorkedBy} has not set {Id} {lie.Word()}");
    }

    private List<Bid> Rivals(Use use) =>
        [
            .. uses.Where(other => other.Lie != use.Lie)
                .Select(other => new Bid(other.Requirement.Claim, Works.Priority(other.Route), Expr.False)),
        ];

    private sealed record Use(Route Route, Lie Lie, Requirement Requirement);
}
