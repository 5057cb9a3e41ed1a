namespace Tappet.Signalling;

/// <summary>
/// A signal, which also runs its routes. It reads the track beyond it directly, so it goes
/// to stop behind a train without waiting for any message.
/// </summary>
internal sealed class SignalRules : Equipment
{
    private readonly Expr lampWorks;
    private readonly Flag permitted;
    private readonly Dictionary<MachineBuilder, Indication> listeners = [];

    public SignalRules(Works works, Signal signal)
        : base(works, signal.Id)
    {
        Signal = signal;
        lampWorks = Machine.Input<LampProving>(Id).Is(LampProving.Working).Means($"{Id} is alight", $"{Id} has failed");
        Passed = signal.At.Neighbour is { } beyond
            ? Machine.Input<Occupancy>(beyond).Is(Occupancy.Occupied).Means($"{beyond} is occupied")
            : Expr.False;
        permitted = Machine.Volatile("the other controls", "against it", "clear");
        Routes = [.. works.RoutesBySignal[Id].Select(route => new RouteRules(works, this, route))];
        Sweep = new Sweep(works, this);
        Approach = new ApproachLocking(works, this);
        works.Readings.Define(Id, "proceed", "stop", () => Reading.Plain(Machine, ShowsProceed.Means($"{Id} shows proceed", $"{Id} is at stop")));
    }

    public Signal Signal { get; }

    public IReadOnlyList<RouteRules> Routes { get; }

    public Sweep Sweep { get; }

    public ApproachLocking Approach { get; }

    /// <summary>Its replacement track, the first beyond it, reads occupied.</summary>
    public Expr Passed { get; }

    public Expr ShowsProceed => Expr.Any(Routes.Select(ShowsProceedFor));

    /// <summary>Why it is at stop although a route has been asked for, for people to read.</summary>
    public Expr HeldAtStop => Expr.Any(Routes.Select(route => route.Waiting | (route.IsSet.Silently() & !ShowsProceedFor(route))));

    public Expr ShowsProceedFor(RouteRules route) =>
        route.IsSet & Sweep.RouteIsEmpty & !Passed & route.IsSound & lampWorks
        & (Signal.HeldWhile is null ? Expr.True : permitted.On.Means("nothing holds it", $"it is held while {Signal.HeldWhile}"));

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

        if (Signal.HeldWhile is not null)
        {
            var held = Works.Readings.Might(Signal.HeldWhile, Machine);
            Machine.Rule("hold at stop").When(held).Then(permitted.Reset);
            Machine.Rule("stop holding").Unless(held).Then(permitted.Set);
        }

        var clear = Expr.Any(Routes.Select(route => ShowsProceedFor(route) & LineIsClearBeyond(route.Route)));
        Machine.Output(Id, Selection.Of((clear, Aspect.Clear), (ShowsProceed, Aspect.Caution)), OutputUse.Shown | OutputUse.Driven);
    }

    public override IEnumerable<Lemma> Lemmas() => Routes.SelectMany(route => RouteLemmas.For(Works, this, route)).Concat(Sweep.Lemmas()).Concat(Approach.Lemmas());

    public override IEnumerable<Purpose> Purposes() => Routes.Select(route => new Purpose(route.Route.Id, route.IsCleared));

    private Expr LineIsClearBeyond(Route route)
    {
        if (route.IsShunt || Works.FindOrNull<SignalRules>(route.Exit) is not { } exit || exit == this)
        {
            return Expr.Of(route.LeavesRailway && !route.IsShunt);
        }

        if (!exit.listeners.TryGetValue(Machine, out var proceed))
        {
            var mainAspect = Expr.Any(exit.Routes.Where(onward => !onward.Route.IsShunt).Select(exit.ShowsProceedFor));
            exit.listeners[Machine] = proceed = Machine.Hears(exit.Machine, "showing a main aspect", mainAspect);
        }

        return proceed.Yes;
    }
}
