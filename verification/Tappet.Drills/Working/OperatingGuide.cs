using System.Collections.Concurrent;
using Tappet.Layout;
using Tappet.Proof;

namespace Tappet.Drills;

/// <summary>
/// How to work one railway, learnt from its own rules, so that a new kind of equipment needs nothing here:
/// the orders that there are, those that serve each purpose, and those that put things back. Threads may share it.
/// </summary>
internal sealed class OperatingGuide
{
    private const int Attempts = 4;
    private const int CommandsPerAttempt = 300;
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<Purpose, IReadOnlyList<Command>?> witnesses = [];
    private readonly ConcurrentDictionary<Item, IReadOnlyList<Command>?> settings = [];
    private readonly ConcurrentDictionary<Order, Command[]> undoing = [];
    private readonly ConcurrentDictionary<Order, Expr> checks = [];
    private readonly Dictionary<Order, Command.Operate> orders;
    private readonly ILookup<Order?, Rule> rules;
    private readonly ILookup<int, Command.Operate> resting;
    private readonly ILookup<Item, Command.Operate> byItem;
    private readonly Dictionary<string, Command.Operate[][]> byLocation;
    private readonly Dictionary<string, Purpose[][]> purposes;
    private readonly Dictionary<Item, Purpose> routes;
    private readonly List<(Item Latch, Item SetBy, Command.Press Reset)> latches;
    private readonly ILookup<Item, Command.Press> releases;
    private readonly ILookup<Item, Item> approaches;
    private readonly List<(AxleCounter Counter, List<Command> Commands)> resets;

    public OperatingGuide(Railway railway, Interlocking interlocking)
    {
        Index = new(railway, interlocking, Verifier.AssumptionsOf(railway).Keys.ToHashSet());
        var machines = interlocking.Network.Machines;
        orders = machines
            .SelectMany(machine => machine.Orders.Keys.Select(order => new Command.Operate(machine.Index, order)))
            .ToDictionary(each => each.Order);
        rules = machines.SelectMany(machine => machine.Rules).ToLookup(rule => rule.Order);
        resting = orders.Values.Where(IsResting).ToLookup(each => each.Actor);
        var given = orders.Values.Where(each => each.Order.Verb != Verbs.LetGo).ToList();
        byItem = given.ToLookup(each => each.Order.Item);
        byLocation = Sort(given, each => each.Order.Item, each => each.Order.Verb);
        List<Purpose> all = [.. interlocking.Purposes()];
        purposes = Sort(all, purpose => purpose.Item, _ => string.Empty);
        routes = all.Where(purpose => purpose.Item.Kind == Kinds.Route)
            .DistinctBy(purpose => purpose.Item)
            .ToDictionary(purpose => purpose.Item);
        resets =
        [
            .. interlocking.Scheme.Counters.Select(counter =>
                (counter, Plan(all.First(purpose => purpose.Item == counter.Id).Steps) ?? [])
            ),
        ];
        approaches = ApproachesToCrossings(interlocking).Distinct().ToLookup(each => each.Control, each => each.Track);
        latches = [.. Latches(interlocking.Scheme)];
        releases = Releases(interlocking.Scheme).ToLookup(each => each.Lever, each => each.Press);
    }

    public SearchIndex Index { get; }

    /// <summary>
    /// How long to leave after one command of a witness. A longer wait is made up by giving them all again.
    /// </summary>
    public static TimeSpan PauseAfter(Command command) =>
        command switch
        {
            Command.Wait wait => wait.For < LongestPause ? wait.For : LongestPause,
            Command.Press press => press.For + Moment,
            _ => Moment,
        };

    public IReadOnlyList<Command.Operate> OrdersAbout(Item item) => [.. byItem[item]];

    /// <summary>In groups of one verb and kind.</summary>
    public IReadOnlyList<IReadOnlyList<Command.Operate>> OrdersAt(string location) =>
        byLocation.GetValueOrDefault(location, []);

    /// <summary>In groups of one kind.</summary>
    public IReadOnlyList<IReadOnlyList<Purpose>> PurposesAt(string location) =>
        purposes.GetValueOrDefault(location, []);

    public Command.Operate? Find(Order order) => orders.GetValueOrDefault(order);

    /// <summary>The order to their lever, or else to their key on a panel.</summary>
    public Command.Operate? Throwing(Item points, Lie lie) =>
        Index.Interlocking.Scheme.Points.First(each => each.Id == points) is { IsLeverWorked: true } worked
            ? Find(new(lie == Lie.Normal ? Verbs.Normal : Verbs.Reverse, worked.WorkedBy))
            : Find(new(Verbs.Call, points, lie.Word()));

    /// <summary>
    /// The orders and waits that serve a purpose on a railway at rest, or null if none were found. They stop short of
    /// putting things back.
    /// </summary>
    public IReadOnlyList<Command>? Witness(Purpose purpose) =>
        witnesses.GetOrAdd(purpose, _ => Plan(purpose.Steps[..Math.Max(purpose.Steps.Length - 1, 1)]));

    /// <summary>
    /// What else may get a train going: resetting an axle counter, starting the crossing beyond an indicator at stop,
    /// and operating points that wait for a press.
    /// </summary>
    public IEnumerable<Command> Remedies(Func<Item, string> shown) =>
        [.. CounterResets(shown), .. CrossingStarts(shown), .. PointsPresses(shown)];

    /// <summary>
    /// The orders that would have set each route that has set itself, so that it can be put back like any other.
    /// </summary>
    public IEnumerable<Command> SelfSet(Func<Item, string> shown) =>
        from route in Index.Interlocking.Scheme.Routes
        where (route.Working.SetWhile ?? route.Working.PresetWhile) is not null && shown(route.Id) != "free"
        select orders[new(Verbs.Set, route.Signal, route.Destination)];

    /// <summary>
    /// The tracks on which a moving train relies on a warning that this order might end. Whoever works a crossing by
    /// hand looks first.
    /// </summary>
    public IEnumerable<Item> Approaches(int actor, Order order) =>
        approaches[Index.Interlocking.Network.Machines[actor].Item].Concat(approaches[order.Item]);

    /// <summary>What clears a route's signal for that route and no other, or null if no way is known.</summary>
    public IReadOnlyList<Command>? Setting(Route route) =>
        settings.GetOrAdd(route.Id, _ =>
            Witness(routes[route.Id])
                ?.Where(command => !SetsAnotherSignal(command, route))
                .Select(command => NamingTheRoute(command, route))
                .ToList()
        );

    /// <summary>The orders that put back whatever a command may have changed.</summary>
    public IReadOnlyList<Command> Undoing(Command command) =>
        command switch
        {
            Command.Operate given => undoing.GetOrAdd(given.Order, _ => OrdersThatUndo(given)),
            Command.Press press => [.. latches.Where(each => each.SetBy == press.Button).Select(each => each.Reset)],
            _ => [],
        };

    /// <summary>The presses that free a lever for long enough to be put back.</summary>
    public IEnumerable<Command> Freeing(Command undo) =>
        undo is Command.Operate { Order: { Verb: Verbs.Normal } order } ? releases[order.Item] : [];

    /// <summary>
    /// Most orders that put back are harmless when there is nothing to do. A press is not, and ending an authority is
    /// refused.
    /// </summary>
    public bool IsNeedless(Command undo, Func<Item, string> shown)
    {
        if (undo is not Command.Operate order)
        {
            return latches.TrueForAll(each => each.Reset != undo || shown(each.Latch) == "off");
        }

        var area = Index.Interlocking.Works.FindOrNull<AreaRules>(order.Order.Item);
        return area is not null && area.Authorities.All(authority => shown(authority.Id) == Authority.States[0]);
    }

    /// <summary>
    /// What a person has to check first: the premises of the order's own rules, and of those that a press sets off.
    /// </summary>
    public Expr Check(int actor, Order order) => checks.GetOrAdd(order, _ => Expr.All(Premises(actor, order)));

    /// <summary>
    /// Each control of a crossing that is worked by hand, with each track that leads to the crossing.
    /// </summary>
    private static IEnumerable<(Item Control, Item Track)> ApproachesToCrossings(Interlocking interlocking) =>
        from route in interlocking.Scheme.Routes
        from use in route.Crossings
        let crossing = interlocking.Scheme.Crossings.First(each => each.Id == use.Crossing)
        where use.IsByHand || crossing.SuppressedWhile is not null
        let berth = interlocking.Works.Find<SignalRules>(route.Signal).Signal.Berth
        from control in (crossing.WarnsWhile?.Atoms() ?? []).Select(atom => atom.Item).Append(crossing.Id)
        from track in route.Tracks.TakeWhile(track => !crossing.Tracks.Contains(track)).Append(berth)
        select (control, track);

    private static bool SetsAnotherSignal(Command command, Route route) =>
        command is Command.Operate { Order: { Verb: Verbs.Set } order } && order.Item != route.Signal;

    /// <summary>A lever may work several routes, so pulling it is replaced by setting this one.</summary>
    private Command NamingTheRoute(Command command, Route route) =>
        command is Command.Operate { Order.Verb: Verbs.Reverse } pull && pull.Order.Item == route.WorkedBy
            ? orders[new(Verbs.Set, route.Signal, route.Destination)]
            : command;

    private IEnumerable<(Item Latch, Item SetBy, Command.Press Reset)> Latches(Scheme scheme) =>
        from controls in scheme.Frames.Select(frame => frame.Controls)
        from latch in controls.Latches
        from setting in Presses(controls, latch.SetBy)
        from resetting in Presses(controls, latch.ResetBy).Take(1)
        select (latch.Id, setting.Button, resetting);

    private IEnumerable<(Item Lever, Command.Press Press)> Releases(Scheme scheme) =>
        from frame in scheme.Frames
        from lever in frame.Levers
        from window in frame.Controls.Windows
        where lever.LockedReverseWhile?.Atoms().Any(atom => atom.Item == window.Id) == true
        from press in Presses(frame.Controls, window.OpenedBy)
        select (lever.Id, press);

    private IEnumerable<Command> CounterResets(Func<Item, string> shown) =>
        resets
            .Where(each => each.Counter.Tracks.Any(track => shown(track) == "occupied"))
            .SelectMany(each => each.Commands);

    private IEnumerable<Command> CrossingStarts(Func<Item, string> shown) =>
        from indicator in Index.Interlocking.Scheme.Indicators
        where shown(indicator.Id) == "stop" && shown(indicator.Berth) == "occupied"
        from crossing in Index.Interlocking.Scheme.Crossings
        where crossing.HasButtons && crossing.Tracks.Contains(Index.Interlocking.Topology.EndOf(indicator).Neighbour)
        select PressOf(new(crossing.StartButton, default));

    private IEnumerable<Command> PointsPresses(Func<Item, string> shown)
    {
        foreach (var points in Index.Interlocking.Scheme.Points)
        {
            if (points.OperatedBy is var (button, lamp) && shown(lamp) == "flashing")
            {
                yield return PressOf(button);
            }
        }
    }

    private Command[] OrdersThatUndo(Command.Operate given)
    {
        bool Undoes(Order back) => back.Item == given.Order.Item || Changes(back).Intersect(Changes(given.Order)).Any();
        return [.. resting[given.Actor].Where(back => Undoes(back.Order))];
    }

    private IEnumerable<Expr> Premises(int actor, Order order)
    {
        var machine = Index.Interlocking.Network.Machines[actor];
        HashSet<Variable> pressed = [.. order.Verb == Verbs.Press ? Changes(order) : []];
        var holdTimers = machine.Timers.Where(timer => pressed.Overlaps(timer.Running.Variables())).ToList();
        pressed.UnionWith(holdTimers.Select(timer => timer.Expired));
        return (pressed.Count == 0 ? rules[order] : machine.Rules)
            .Where(rule =>
                rule.Given is not null && (rule.Order == order || pressed.Overlaps(Expr.All(rule.Guards).Variables()))
            )
            .Select(rule => rule.Given!.Holds);
    }

    private static Dictionary<string, T[][]> Sort<T>(IEnumerable<T> all, Func<T, Item> item, Func<T, string> verb) =>
        all.GroupBy(each => item(each).Location)
            .ToDictionary(
                here => here.Key,
                here => here.GroupBy(each => (item(each).Kind, verb(each))).Select(alike => alike.ToArray()).ToArray()
            );

    private IEnumerable<Command.Press> Presses(Controls controls, Condition condition) =>
        controls.Buttons.Where(button => condition.Atoms().Any(atom => atom.Item == button.Id)).Select(PressOf);

    private Command.Press PressOf(Button button) =>
        new(orders[new(Verbs.Press, button.Id)].Actor, button.Id, button.Hold + Moment);

    private IEnumerable<Variable> Changes(Order order) =>
        rules[order].SelectMany(rule => rule.Effects).Select(effect => effect.Variable);

    /// <summary>
    /// It is done on a railway at rest. Equipment that starts secured is left free instead, since it might be secured
    /// lying the wrong way.
    /// </summary>
    private bool IsResting(Command.Operate each) =>
        each.Order.From.Length == 0
        && each.Order.Verb switch
        {
            Verbs.Unclip or Verbs.BookIn or Verbs.GiveUp => true,
            Verbs.Confirm => Index.Interlocking.Scheme.Areas.Any(area =>
                area.Id == each.Order.Item && area.Rules.Any(rule => rule.ConfirmToEnd.Contains(each.Order.Argument))
            ),
            Verbs.Clip or Verbs.BookOut or Verbs.Set or Verbs.LetGo => false,
            _ => Index.Start.Holds(Index.Interlocking.Network.Machines[each.Actor].Orders[each.Order]),
        };

    private List<Command>? Plan(Expr[] steps) =>
        Enumerable
            .Range(0, Attempts)
            .Select(attempt => Serve(steps, attempt))
            .FirstOrDefault(state => state is not null)
            ?.Commands.Where(command => command is Command.Operate or Command.Press or Command.Wait)
            .Select(command => command is Command.Press press ? press with { For = press.For + Moment } : command)
            .ToList();

    private SearchState? Serve(Expr[] steps, int attempt)
    {
        var planner = new Planner(Index, attempt, CommandsPerAttempt * (attempt + 1), CancellationToken.None);
        return steps.Aggregate((SearchState?)Index.Start, (state, step) =>
            state is null ? null : planner.Achieve(state, step)
        );
    }
}
