namespace Tappet.Signalling;

/// <summary>
/// A signal, which also runs its routes. It reads the track beyond it directly, so it goes
/// to stop behind a train without waiting for any message.
/// </summary>
internal sealed class SignalRules : Equipment
{
    private readonly Expr lampWorks;
    private readonly Dictionary<RouteRules, Flag> permitted = [];
    private readonly Dictionary<MachineBuilder, Indication> listeners = [];
    private readonly Dictionary<MachineBuilder, Indication> frames = [];

    public SignalRules(Works works, Signal signal)
        : base(works, signal.Id)
    {
        Signal = signal;
        lampWorks = Machine.Input<LampProving>(Id).Is(LampProving.Working).Means($"{Id} is alight", $"{Id} has failed");
        Passed = signal.At.Neighbour is { } beyond
            ? Machine.Input<Occupancy>(beyond).Is(Occupancy.Occupied).Means($"{beyond} is occupied")
            : Expr.False;
        Restraint = Blocking.FitToSignal(works, Machine);
        Routes = [.. works.RoutesBySignal[Id].Select(route => new RouteRules(works, this, route))];
        Sweep = new Sweep(works, this);
        Approach = new ApproachLocking(works, this);
        works.Readings.Define(Id, "proceed", "stop", () =>
            Reading.Plain(Machine, ShowsProceed.Means($"{Id} shows proceed", $"{Id} is at stop"))
        );
    }

    /// <summary>Indicators are of this kind too.</summary>
    public static EquipmentKind Kind { get; } =
        new(Kinds.Signal)
        {
            Shows = Variable.ValuesOf<Aspect>(),
            Group = new("proceed", ["caution", "clear"]),
            Conditions = ["stop", "proceed", "blocked", "booked-out"],
            Input = FieldInput.Answering((Aspect _) => LampProving.Working) with { Failable = SignalsAndIndicators },
            Output = DrivenOutput.Of<Aspect>() with { StandsOn = TracksEitherSide },
        };

    public Signal Signal { get; }

    public IReadOnlyList<RouteRules> Routes { get; }

    public Sweep Sweep { get; }

    public ApproachLocking Approach { get; }

    /// <summary>Its replacement track, the first beyond it, reads occupied.</summary>
    public Expr Passed { get; }

    /// <summary>It is blocked or booked out.</summary>
    public Expr Restraint { get; }

    public Expr ShowsProceed => Expr.Any(Routes.Select(ShowsProceedFor));

    /// <summary>Why it is at stop although a route has been asked for, for people to read.</summary>
    public Expr HeldAtStop =>
        Expr.Any(Routes.Select(route => route.Waiting | (route.IsSet.Silently() & !ShowsProceedFor(route))));

    public Expr ShowsProceedFor(RouteRules route) =>
        route.IsSet & Sweep.RouteIsEmpty & !Passed & route.IsSound & lampWorks & !Restraint & NothingHolds(route);

    public Condition? HeldWhile(RouteRules route) => Condition.Either(Signal.HeldWhile, route.HeldWhile);

    public Indication IsRestrained(MachineBuilder frame)
    {
        if (!frames.TryGetValue(frame, out var heard))
        {
            heard = frame.Hears(Machine, "being blocked or booked out", Restraint);
            frames[frame] = heard;
        }

        return heard;
    }

    public override void Connect()
    {
        foreach (var route in Routes)
        {
            route.Connect();
        }

        Sweep.Connect();
        Approach.Connect();
    }

    public override void WriteRules()
    {
        Sweep.WriteRules();
        Approach.WriteRules();
        foreach (var route in Routes)
        {
            route.WriteRules();
        }

        foreach (var route in Routes.Where(route => HeldWhile(route) is not null))
        {
            var held = Works.Readings.Might(HeldWhile(route), Machine);
            Machine.Rule("hold at stop", $"{route.Route.Id}").When(held).Then(Permitted(route).Reset);
            Machine.Rule("stop holding", $"{route.Route.Id}").Unless(held).Then(Permitted(route).Set);
        }

        // There is nothing to set, but asking does no harm while the route stands.
        foreach (var route in Routes.Where(route => route.Route.IsAutomatic))
        {
            Machine
                .On(new Order(Verbs.Set, Id), already: route.IsSet)
                .Unless(Expr.True, $"{Id} is automatic, and its route cannot be set at present")
                .Then();
        }

        var clear = Expr.Any(Routes.Select(route => ShowsProceedFor(route) & LineIsClearBeyond(route.Route)));
        Machine.Output(
            Id,
            Selection.Of((clear, Aspect.Clear), (ShowsProceed, Aspect.Caution)),
            OutputUse.Shown | OutputUse.Driven | OutputUse.Permits
        );
    }

    public override IEnumerable<Lemma> Lemmas() =>
        Routes
            .SelectMany(route => RouteLemmas.For(Works, this, route))
            .Concat(Sweep.Lemmas())
            .Concat(Approach.Lemmas());

    public override IEnumerable<Purpose> Purposes() =>
        Routes.Select(route => new Purpose(route.Route.Id, route.IsCleared));

    private static IEnumerable<Item> SignalsAndIndicators(Scheme scheme) =>
        scheme.Signals.Select(signal => signal.Id).Concat(scheme.Indicators.Select(indicator => indicator.Id));

    private static IEnumerable<(Item, IEnumerable<Item>)> TracksEitherSide(Works works) =>
        from signal in works.Scheme.Signals
        where signal.Kind != SignalKind.Limit
        select (signal.Id, new[] { signal.Berth, signal.At.Neighbour }.OfType<Item>());

    /// <summary>A flag stands between a condition and the aspect, so that signals may be held by each other.</summary>
    private Flag Permitted(RouteRules route)
    {
        if (!permitted.TryGetValue(route, out var flag))
        {
            flag = Machine.Volatile($"the other controls of {route.Route.Id}", "against it", "clear");
            permitted[route] = flag;
        }

        return flag;
    }

    private Expr NothingHolds(RouteRules route) =>
        HeldWhile(route) is { } held
            ? Permitted(route).On.Means("nothing holds it", $"it is held while {held}")
            : Expr.True;

    private Expr LineIsClearBeyond(Route route)
    {
        if (route.IsShunt || Works.FindOrNull<SignalRules>(route.Exit) is not { } exit || exit == this)
        {
            return Expr.Of(route.LeavesRailway && !route.IsShunt);
        }

        if (!exit.listeners.TryGetValue(Machine, out var proceed))
        {
            var mainAspect = Expr.Any(exit.Routes.Where(onward => !onward.Route.IsShunt).Select(exit.ShowsProceedFor));
            proceed = Machine.Hears(exit.Machine, "showing a main aspect", mainAspect);
            exit.listeners[Machine] = proceed;
        }

        return proceed.Yes;
    }
}
