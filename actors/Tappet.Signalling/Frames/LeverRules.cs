namespace Tappet.Signalling;

/// <summary>
/// A lever. Its handle moves at once, under the locking that the signaller can see. What it works is a claim on another
/// actor, made only when conflicting levers have finished too: their points are back and their routes are free.
/// </summary>
internal sealed class LeverRules
{
    private readonly Works works;
    private readonly Lever lever;
    private readonly MachineBuilder machine;
    private readonly Flag reverse;
    private readonly List<(Claim Claim, Route? Route)> functions = [];
    private readonly List<Claim> acceptances = [];
    private readonly List<PointsRules> points = [];
    private Condition? releasedInUse;

    public LeverRules(Works works, FrameRules frame, Lever lever)
    {
        this.works = works;
        this.lever = lever;
        Frame = frame;
        machine = frame.Machine;
        reverse = machine.StoredFlag($"{Id}", "LeverMoved", Kind.Shows);
        works.Register(Id, this);
        works.Readings.Define(Id, "reverse", "normal", () =>
            new Reading(
                machine,
                Seen: new Doubt(reverse | HasRouteLocked, !reverse),
                Settled: new Doubt(reverse | IsEngaged, !reverse | !IsAsking),
                Truth: reverse
            )
        );
        works.Readings.Define(Id, "restored", () =>
            Reading.Plain(machine, (!reverse & !IsEngaged).Means($"{Id} is restored", $"{Id} is not restored"))
        );
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Lever) { Shows = Variable.ValuesOf<Lie>(), Conditions = ["normal", "reverse", "restored"] };

    public static EquipmentKind ReleaseKind { get; } = Kind with { Name = Kinds.Release };

    public Item Id => lever.Id;

    public FrameRules Frame { get; }

    public Condition? Needs => lever.Needs;

    public Expr IsReverse => reverse;

    /// <summary>What it works may be away from normal, wherever the handle stands.</summary>
    public Expr IsEngaged =>
        Expr.Any(functions.Select(function => !function.Claim.IsIdle).Concat(acceptances.Select(claim => claim.IsHeld)))
            .Means($"what {Id} works is not yet back to normal");

    public IEnumerable<Route> Routes => functions.Select(function => function.Route).OfType<Route>();

    /// <summary>The handle is back, but a train or approach locking still holds its route.</summary>
    public Expr HasRouteLocked =>
        Expr.Any(
            functions
                .Where(function => function.Route is not null)
                .Select(function =>
                    (!reverse & !function.Claim.IsIdle).Means($"{function.Route?.Id}, set by {Id}, is still locked")
                )
        );

    /// <summary>It can be reversed, what it works then follows, and it can be put back.</summary>
    public Purpose Purpose =>
        new(
            Id,
            reverse & IsAsking & works.World.Lies(points.Select(set => new PointsSetting(set.Id, Lie.Reverse))),
            !reverse & !IsEngaged
        );

    private Loan? OwnKey => lever.Key is { } key ? Frame.Lock?.LoanOf(key) : null;

    private Expr IsAsking =>
        functions.Count == 0 ? Expr.True : Expr.Any(functions.Select(function => function.Claim.IsRequested));

    public void Sets(Route route, Claim request) => functions.Add((request, route));

    public void Throws(PointsRules set)
    {
        points.Add(set);
        functions.Add((set.CallFrom(machine, $"{Id}", Lie.Reverse), null));
    }

    /// <summary>
    /// The claim by which it releases a key lock or a frame. It cannot be put back while that may be in use.
    /// </summary>
    public Claim Releases(MachineBuilder owner, Condition inUse)
    {
        functions.Add((works.Claim(machine, owner, $"{Id}", "Release"), null));
        releasedInUse = Condition.Either(releasedInUse, inUse);
        return functions[^1].Claim;
    }

    /// <summary>
    /// Lets another box's route into this box's area. Putting the lever back puts that signal to stop.
    /// </summary>
    public Requirement AcceptanceFor(Route route, MachineBuilder signal)
    {
        var accepting = reverse.On.Means(
            $"{Id.SeenFrom(signal.Item)} is reverse",
            $"{Id.SeenFrom(signal.Item)} has not accepted the movement"
        );
        var claim = works.Claim(signal, machine, $"{route.Id} by {Id}");
        acceptances.Add(claim);
        var heard = signal.Hears(machine, $"{Id} accepting {route.Id}", accepting);
        var requirement = new Requirement(claim, signal, machine, heard.Yes);
        requirement.UnavailableWhile(!accepting);
        return requirement;
    }

    public void WriteRules(LeverLocking locking)
    {
        WriteHandle(locking);
        var arming = Frame.Holds.Where(hold => hold.IsArmedBy(Id)).Select(hold => hold.Arm).ToArray();
        WriteFunctions(locking, arming);
        WriteAcceptances(arming);
        machine.Shows(Id, Selection.Of(reverse.Variable));
    }

    public IEnumerable<Lemma> Lemmas()
    {
        Expr Engaged(Condition.Is atom, bool holds) =>
            (works.FindOrNull<LeverRules>(atom.Item), works.FindOrNull<HoldRules>(atom.Item)) switch
            {
                ({ } other, _) => holds == (atom.State == "reverse") ? other.IsEngaged : !other.IsAsking,
                (_, { } hold) => holds == (atom.State == "on") ? hold.IsArmed : !hold.IsArmed,
                _ => Expr.False,
            };

        foreach (var term in Condition.Alternatives(lever.LockedNormalWhile))
        {
            yield return new($"{Id.Path}: never reverse with {term}", !(reverse & works.Readings.Truth(term)));
            yield return new($"{Id.Path}: never engaged with {term}", !(IsEngaged & term.Translate(Engaged)));
        }

        if (OwnKey is { } own)
        {
            yield return new($"{Id.Path}: worked only with {lever.Key}", (reverse | IsEngaged).Implies(own.IsHeld));
        }

        if (Needs is { } needs)
        {
            yield return new(
                $"{Id.Path}: has what it needs",
                (reverse | IsEngaged).Implies(works.Readings.Truth(needs))
            );
        }
    }

    private void WriteHandle(LeverLocking locking)
    {
        var clipped = lever.HasClip ? Securing.Clip(machine, Id, initially: false, loose: Expr.False) : Expr.False;
        var blocked =
            Id.Kind == Kinds.Release
                ? Blocking.Fit(works, machine, Id, reverse.On.Means($"{Id} is reverse"))
                : Expr.False;
        var signalsBlocked = Routes
            .Select(route => route.Signal)
            .Distinct()
            .Select(signal => works.Find<SignalRules>(signal).IsRestrained(machine).Yes)
            .ToList();
        void Move(Order order, Lie to, Route? route = null)
        {
            string heading = $"{Id} is locked {to.Opposite().Word()}";
            var selected = route is null ? Expr.True : locking.Selects(route);
            machine
                .On(order, already: to == Lie.Reverse ? reverse & selected : !reverse)
                .UnlessAny([!selected], $"the points levers do not stand for {route?.Id}")
                .When(to == Lie.Reverse ? Frame.IsOpen : Expr.True)
                .Unless(
                    to == Lie.Reverse && OwnKey is { } own ? !own.Claim.HeardGranted : Expr.False,
                    $"{Id} needs {lever.Key} in {Frame.Id}"
                )
                .Unless(clipped)
                .UnlessAny(to == Lie.Reverse ? signalsBlocked.Append(blocked) : [], heading)
                .UnlessAny(LockedAgainst(to, Stage.Seen, locking).Concat(locking.ByRoutes(this, to)), heading)
                .UnlessAny(points.Select(set => !set.IsFreeToGo(to, machine).Yes), heading)
                .UnlessAny([to == Lie.Normal ? works.Readings.Might(releasedInUse, machine) : Expr.False], heading)
                .Then(to == Lie.Reverse ? reverse.Set : reverse.Reset);
        }

        Move(new Order(Verbs.Reverse, Id), Lie.Reverse);
        Move(new Order(Verbs.Normal, Id), Lie.Normal);

        // Setting or cancelling a signal is another way of naming its lever. One with several levers answers to that of
        // its first route.
        foreach (var route in Routes)
        {
            Move(new Order(Verbs.Set, route.Signal, route.Destination), Lie.Reverse, route);
            if (works.RoutesBySignal[route.Signal].First() == route)
            {
                Move(new Order(Verbs.Set, route.Signal), Lie.Reverse);
                Move(new Order(Verbs.Cancel, route.Signal), Lie.Normal);
            }
        }
    }

    private void WriteFunctions(LeverLocking locking, Assignment[] arming)
    {
        foreach (var (claim, route) in functions)
        {
            machine
                .Rule("start function", claim.Name)
                .When(reverse)
                .When(claim.IsIdle)
                .When(route is null ? Expr.True : locking.Selects(route))
                .UnlessAny(LockedAgainst(Lie.Reverse, Stage.Settled, locking), "it must wait")
                .Then([claim.Request, .. arming]);
            claim.WithdrawWhen("end function", !reverse, !Expr.Any(LockedAgainst(Lie.Normal, Stage.Settled, locking)));
        }
    }

    private void WriteAcceptances(Assignment[] arming)
    {
        foreach (var claim in acceptances)
        {
            claim.Answering("accept movement").When(reverse).Then([claim.Becomes(Answer.Granted), .. arming]);
            claim.Answering("refuse movement").Unless(reverse).Then(claim.Becomes(Answer.Denied));
            claim.ReleaseUnless(Expr.False);
        }
    }

    private IEnumerable<Expr> LockedAgainst(Lie to, Stage stage, LeverLocking locking)
    {
        var lockedWhile = to == Lie.Reverse ? lever.LockedNormalWhile : lever.LockedReverseWhile;
        var lackingWhile = to == Lie.Reverse && Needs is { } needs ? new Condition.Not(needs) : null;
        var locked = works.Readings.Might(lockedWhile, machine, stage);
        var lacking = works.Readings.Might(lackingWhile, machine, stage);
        return [locked, lacking, .. locking.ByNeeds(this, to, stage)];
    }
}
