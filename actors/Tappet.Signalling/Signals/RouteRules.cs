namespace Tappet.Signalling;

internal enum RouteState
{
    Free,

    /// <summary>Its locks have been asked for, all at once.</summary>
    Setting,

    /// <summary>It holds every lock, and the signal may show proceed.</summary>
    Set,

    /// <summary>The signal is at stop, but a train may yet pass it.</summary>
    ApproachLocked,

    /// <summary>No more trains can enter. Its locks come off in running order, behind any train that did.</summary>
    Releasing,

    /// <summary>It was never set, so its locks come off in any order.</summary>
    Abandoned,
}

/// <summary>The life of one route, in the actor of its entry signal.</summary>
internal sealed class RouteRules
{
    /// <summary>
    /// How long it waits for a rival to give way, or for a silent owner, before giving up what it has.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Works works;
    private readonly SignalRules signal;
    private readonly Choice<RouteState> state;
    private RouteLocks? locks;

    public RouteRules(Works works, SignalRules signal, Route route)
    {
        this.works = works;
        this.signal = signal;
        Route = route;
        state = Machine.Stored<RouteState>($"{route.Id}", "RouteChanged");
        works.Register(route.Id, this);
        WithdrawnWhile = route.IsAutomatic
            ? Displacing().Aggregate(route.Working.WithdrawnWhile, Condition.Either)
            : route.Working.WithdrawnWhile;
        works.Readings.Define(route.Id, "free", () => Reading.Plain(Machine, Is(RouteState.Free)));
        works.Readings.Define(route.Id, "setting", () => Reading.Plain(Machine, Is(RouteState.Setting) & !HasItsLocks));
        works.Readings.Define(route.Id, "set", () =>
            Reading.Plain(Machine, IsSet | (Is(RouteState.Setting) & HasItsLocks))
        );
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Route) { Shows = Variable.ValuesOf<RouteState>(), Conditions = ["free", "setting", "set"] };

    public Route Route { get; }

    public MachineBuilder Machine => signal.Machine;

    public RouteLocks Locks => locks ?? throw new InvalidOperationException($"{Route.Id} is not yet connected.");

    /// <summary>
    /// The claim by which a lever or panel asks for it. It is released only when the route is free again.
    /// </summary>
    public Claim? Request { get; private set; }

    /// <summary>What makes an automatic route stand down, if anything does.</summary>
    public Condition? WithdrawnWhile { get; }

    /// <summary>Once set it stays so for ever.</summary>
    public bool IsPermanent => Route.IsAutomatic && WithdrawnWhile is null;

    /// <summary>All that keeps the signal at stop for this route in particular.</summary>
    public Condition? HeldWhile =>
        Route
            .Sections.Where(_ => !Route.IsAutomatic)
            .Select(each => works.Find<SectionRules>(each.Section).HeldWhile)
            .Aggregate(Route.Working.HeldWhile, Condition.Either);

    public Expr IsSet => Is(RouteState.Set);

    /// <summary>A train may enter it.</summary>
    public Expr IsOpen => Is(RouteState.Set, RouteState.ApproachLocked);

    /// <summary>A train may enter it or be in it.</summary>
    public Expr IsInUse => Is(RouteState.Set, RouteState.ApproachLocked, RouteState.Releasing);

    /// <summary>Nothing is known that keeps the signal from showing proceed for it.</summary>
    public Expr IsSound => Locks.AreSound & Wanted;

    /// <summary>
    /// The signal shows proceed for it. What a signaller has to see to first comes first, as a hint to whoever plans
    /// that.
    /// </summary>
    public Expr IsCleared => works.World.Lies(LeverWorkedPoints) & signal.ShowsProceedFor(this);

    /// <summary>By hearsay it could be set now.</summary>
    public Expr IsAvailable =>
        !IsStillLocked
        & !AnotherHasTheSignal
        & (Route.IsAutomatic ? Expr.True : !signal.Restraint)
        & Expr.All(Locks.All.Select(each => each.Available));

    /// <summary>It has been asked for and is not set, with the reasons.</summary>
    public Expr Waiting =>
        ((Is(RouteState.Free) & Asked).Silently() & (!IsAvailable).Causes($"{Route.Id} cannot be set"))
        | Is(RouteState.Setting);

    /// <summary>It has all but its crossings, and has waited out any delay.</summary>
    private Expr HasItsLocks { get; set; } = Expr.False;

    private IEnumerable<PointsSetting> LeverWorkedPoints =>
        Route.AllPoints.Where(setting => works.Find<PointsRules>(setting.Points).WorkedBy.Kind == Kinds.Lever);

    private Expr IsStillLocked =>
        (!Is(RouteState.Free) | !RouteLocks.Idle(Locks.All)).Means($"{Route.Id} is still locked from its last use");

    private Expr Wanted => Request?.Wanted ?? !works.Readings.Might(WithdrawnWhile, Machine);

    private Expr Asked => Request is null ? Wanted : Request.Wanted & Request.Answered(Answer.Reserved);

    private Expr Cancelled => Request?.Unwanted ?? works.Readings.Surely(WithdrawnWhile, Machine);

    private Expr AnotherHasTheSignal =>
        Expr.Any(
            signal
                .Routes.Where(other => other != this)
                .Select(other => other.Is(RouteState.Setting, RouteState.Set, RouteState.ApproachLocked))
        );

    public Expr Is(params ReadOnlySpan<RouteState> states) => state.Is(states);

    public void Connect()
    {
        var onlyPreset = Expr.False;
        if (works.FindOrNull<LeverRules>(Route.WorkedBy) is { } lever)
        {
            Request = works.Claim(lever.Frame.Machine, Machine, $"{Route.Id}", "Route");
            lever.Sets(Route, Request);
        }
        else if (works.FindOrNull<FrameRules>(Route.WorkedBy) is { } box)
        {
            Request = works.Claim(box.Machine, Machine, $"{Route.Id}", "Route");
            onlyPreset = box.Panel.Sets(this, Request);
        }

        locks = new RouteLocks(works, Route, Machine, granted => HoldBack(granted, onlyPreset));
    }

    public void WriteRules()
    {
        WriteSetting();
        WriteRelease();
        if (Request is { } request)
        {
            request.Answering("take request").Then(request.Becomes(Answer.Reserved));

            // A lever keeps asking. A panel's request is over once the route has been used or cannot be had.
            var hopeless =
                Route.WorkedBy?.Kind == Kinds.Lever ? Expr.False : request.Answered(Answer.Reserved) & !IsAvailable;
            Rule("end request")
                .When(Is(RouteState.Free))
                .When(request.Answered(Answer.Granted) | hopeless)
                .Then(request.Becomes(Answer.Used));
            request.ReleaseUnless(!Is(RouteState.Free));
        }

        Machine.Shows(Route.Id, Selection.Of(state.Variable));
    }

    private RuleDraft Rule(string name) => Machine.Rule(name, $"{Route.Id}");

    /// <summary>
    /// What an automatic route gives way to: a section set the other way, or an authority on its tracks.
    /// </summary>
    private IEnumerable<Condition> Displacing()
    {
        foreach (var over in Route.Sections)
        {
            yield return new Condition.Is(over.Section, over.Towards == Side.Up ? "down" : "up");
        }

        foreach (var track in Route.Tracks.Where(works.IsInAnArea))
        {
            yield return new Condition.Is(track, "possessed");
        }
    }

    /// <summary>Gives the condition that it is waiting out its delay, or is only pre-set.</summary>
    /// <param name="granted">It has every lock but those of its crossings.</param>
    private Expr HoldBack(Expr granted, Expr onlyPreset)
    {
        var delayed = Expr.False;
        if (Route.Working.Delay != TimeSpan.Zero)
        {
            var waiting = Is(RouteState.Setting) & granted;
            delayed = !Machine.Timer($"the delay in setting {Route.Id}", Route.Working.Delay, waiting);
        }

        HasItsLocks = granted & !delayed;
        return !IsInUse & (delayed | onlyPreset);
    }

    private void WriteSetting()
    {
        var claims = Locks.All.Select(each => each.Claim).ToList();
        var setting = Is(RouteState.Setting);
        var lacksALock = Expr.Any(claims.Select(claim => !claim.Heard(Answer.Reserved, Answer.Granted, Answer.Used)));
        var outOfPatience = Machine.Timer($"the wait for the locks of {Route.Id}", Patience, setting & lacksALock);
        Assignment[] grantRequest = Request is null ? [] : [Request.Becomes(Answer.Granted)];

        Rule("request locks")
            .When(Asked)
            .When(IsAvailable)
            .Then([state.Becomes(RouteState.Setting), .. claims.Select(claim => claim.Request)]);

        Rule("set route")
            .When(setting)
            .When(Wanted)
            .Unless(Locks.HoldingBack)
            .When(Expr.All(Locks.Tracks.Select(each => each.Claim.HeardGranted)).Means("its tracks are granted"))
            .When(
                Expr.All(Locks.Followers.Select(each => each.Requirement.Claim.HeardGranted))
                    .Means("its points, sections, acceptances and crossings are granted")
            )
            .When(Expr.All(Locks.Overlap.Select(each => each.Claim.HeardGranted)).Means("its overlap is granted"))
            .When(signal.Approach.IsReady)
            .Then([state.Becomes(RouteState.Set), signal.Sweep.Vouch, .. grantRequest]);

        Rule("abandon route")
            .When(setting)
            .When(Cancelled | outOfPatience | Expr.Any(claims.Select(claim => claim.Heard(Answer.Denied))))
            .Then(state.Becomes(RouteState.Abandoned));

        foreach (var claim in claims)
        {
            claim.WithdrawWhen("give up lock", Is(RouteState.Abandoned));
        }

        Rule("finish abandoning")
            .When(Is(RouteState.Abandoned))
            .When(RouteLocks.Idle(Locks.All))
            .Then(state.Becomes(RouteState.Free));
    }

    private void WriteRelease()
    {
        if (IsPermanent)
        {
            return;
        }

        Rule("put signal back")
            .When(IsSet)
            .When(Route.IsAutomatic ? Cancelled : Cancelled | signal.Passed | Locks.Tracks[0].Claim.Heard(Answer.Used))
            .Then([state.Becomes(RouteState.ApproachLocked), .. signal.Sweep.Forget]);

        Rule("release approach locking")
            .When(Is(RouteState.ApproachLocked))
            .When(signal.Approach.NoTrainCanPass)
            .Then(state.Becomes(RouteState.Releasing));

        // A track is released only when it is clear, so going in running order cannot overtake a train.
        var releasing = Is(RouteState.Releasing);
        var behindIsReleased = Expr.True;
        foreach (var claim in Locks.Tracks.Select(each => each.Claim))
        {
            claim.WithdrawWhen(
                "release track",
                releasing,
                behindIsReleased,
                Route.IsAutomatic ? Expr.True : claim.Heard(Answer.Used) | Cancelled
            );
            behindIsReleased = claim.IsIdle.Means("the track in rear is released");
        }

        foreach (var (requirement, track) in Locks.Followers)
        {
            requirement.Claim.WithdrawWhen(
                "release with track",
                releasing,
                Locks.Tracks[track].Claim.IsIdle.Means("its track is released")
            );
        }

        Rule("free route").When(releasing).When(RouteLocks.Idle(Locks.OnRoute)).Then(state.Becomes(RouteState.Free));

        if (Route.Overlap is { } overlap)
        {
            WriteOverlapRelease(overlap);
        }
    }

    private void WriteOverlapRelease(Overlap overlap)
    {
        var over = Is(RouteState.Free);
        var onlyOverlapIsHeld = over & !RouteLocks.Idle(Locks.Overlap);
        var stood = Machine.Timer($"the standing time of {Route.Id}", overlap.Standing, onlyOverlapIsHeld);
        foreach (var requirement in Locks.Overlap)
        {
            requirement.Claim.WithdrawWhen("release overlap", over, Locks.Tracks[^1].Sound | stood);
        }
    }
}
