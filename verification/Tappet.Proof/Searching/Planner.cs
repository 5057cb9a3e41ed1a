namespace Tappet.Proof;

/// <summary>
/// Finds commands that make a condition true, by reading the rules backwards: to have this, that rule must fire, so its
/// guards must hold. Every command is tried on the real rules, so a plan that is found is sound. Not finding one shows
/// nothing.
/// </summary>
/// <param name="seed">Zero takes the nearest choice each time. Others vary the choices.</param>
/// <param name="budget">How many commands it may try.</param>
internal sealed class Planner(SearchIndex index, int seed, int budget, CancellationToken cancel)
{
    private const int Deepest = 160;

    private readonly Random random = new(seed);
    private readonly HashSet<(SearchState, Variable, uint)> hopeless = [];
    private readonly List<Expr> kept = [];
    private int goalsLeft = budget * 200;

    public SearchIndex Index => index;

    /// <summary>Is shown every state that it reaches, and ends the search by giving true.</summary>
    public Func<SearchState, bool>? Notice { get; init; }

    public bool IsSpent => budget <= 0 || goalsLeft <= 0;

    /// <summary>From zero up to one, and always zero for the first seed.</summary>
    public double Jitter() => seed == 0 ? 0 : random.NextDouble();

    /// <summary>Makes a condition true, without at any step breaking those that must be kept.</summary>
    public SearchState? Achieve(SearchState from, Expr goal, params IEnumerable<Expr> keeping)
    {
        hopeless.Clear();
        kept.Clear();
        kept.AddRange(keeping);
        return Reach(from, Formulas.Plain(goal), null);
    }

    public SearchState? Reach(SearchState from, Expr plain, Goal? purpose)
    {
        var goal = new Goal(plain, purpose);
        if (goal.IsMet(from))
        {
            return from;
        }

        if (--goalsLeft <= 0 || budget <= 0 || goal.Depth > Deepest)
        {
            return null;
        }

        switch (plain)
        {
            case Expr.Junction { IsAll: true } all:
                return ReachAll(from, [.. all.Terms.OrderBy(index.IsAPress)], goal);
            case Expr.Junction any:
                return Nearest(from, any.Terms, term => term)
                    .Select(term => Reach(from, term, goal))
                    .FirstOrDefault(found => found is not null);
            case Expr.Test test when purpose?.Awaits(test) != true:
                return ReachTest(from, test, goal);
            default:
                return null;
        }
    }

    public SearchState? Do(SearchState? from, Command command)
    {
        cancel.ThrowIfCancellationRequested();
        if (from is null || budget-- <= 0 || from.Then(command) is not { } next)
        {
            return null;
        }

        if (Notice?.Invoke(next) == true)
        {
            budget = 0;
        }
        return kept.TrueForAll(next.Holds) ? next : null;
    }

    /// <summary>
    /// Holds up all messages to an actor, so that it goes on believing what it has heard. A plan lets through those
    /// that it needs.
    /// </summary>
    public SearchState Deafen(SearchState state, int actor)
    {
        var network = index.Interlocking.Network;
        Party Of(int each) => new(network.Machines[each].Item, null);
        return network
            .Compiled(actor)
            .Peers.Where(peer => !state.Simulation.Faults.Blocks(peer.Actor, actor))
            .Aggregate(state, (before, peer) =>
                before.Then(new Command.DelayMessages(Of(peer.Actor), Of(actor), Delayed: true)) ?? before
            );
    }

    /// <summary>How many tests would have to change, at the least.</summary>
    private static int Distance(SearchState state, Expr expr) =>
        expr switch
        {
            Expr.Junction { IsAll: true } all => all.Terms.Sum(term => Distance(state, term)),
            Expr.Junction any => any.Terms.Select(term => Distance(state, term)).DefaultIfEmpty(1000).Min(),
            Expr.Worded worded => Distance(state, worded.Inner),
            _ => state.Holds(expr) ? 0 : 1,
        };

    private static IEnumerable<int> ValuesIn(Expr.Test test) =>
        Enumerable.Range(0, test.Variable.Values.Count).Where(value => ((test.Mask >> value) & 1) != 0);

    private List<T> Nearest<T>(SearchState state, IEnumerable<T> choices, Func<T, Expr> needs) =>
        [.. choices.OrderBy(choice => Distance(state, needs(choice)) + (3 * Jitter()))];

    /// <summary>A term that cannot be had after the others is tried before them.</summary>
    private SearchState? ReachAll(SearchState from, List<Expr> terms, Goal goal)
    {
        var state = from;
        for (int steps = 0, restarts = 0; !goal.IsMet(state); steps++)
        {
            var term = terms.First(each => !state.Holds(each));
            if (steps <= (2 * terms.Count) + 2 && Reach(state, term, goal) is { } next)
            {
                state = next;
            }
            else if (state == from || ++restarts > 2)
            {
                return null;
            }
            else
            {
                terms.Remove(term);
                terms.Insert(0, term);
                state = from;
                steps = 0;
            }
        }

        return state;
    }

    /// <summary>A test counts as hopeless from a state while it is being tried, and stays so if that fails.</summary>
    private SearchState? ReachTest(SearchState from, Expr.Test test, Goal goal)
    {
        var attempt = (from, test.Variable, test.Mask);
        if (!hopeless.Add(attempt))
        {
            return null;
        }

        var reached = WaysTo(from, test, goal).FirstOrDefault(found => found is not null && goal.IsMet(found));
        if (reached is not null)
        {
            hopeless.Remove(attempt);
        }

        return reached;
    }

    private IEnumerable<SearchState?> WaysTo(SearchState from, Expr.Test test, Goal goal) =>
        test.Variable.Role switch
        {
            Role.View => ByMessage(from, test, goal),
            Role.Timer => [ByTimer(from, test, goal)],
            Role.Input => ByField(from, test, goal),
            Role.World => ByWorld(from, test, goal),
            _ => ByRule(from, test, goal),
        };

    private IEnumerable<SearchState?> ByWorld(SearchState from, Expr.Test test, Goal goal)
    {
        if (index.PointsOf(test.Variable) is { } points)
        {
            return ValuesIn(test).Select(blades => ByThrowing(from, points, (Blades)blades, goal));
        }

        return index.WorldReader.SightingOf(test.Variable) is { } sighting
            ? new TrainPlanner(this, goal).Bring(from, sighting, wanted: test.Mask == 2)
            : [];
    }

    private IEnumerable<SearchState?> ByRule(SearchState from, Expr.Test test, Goal goal)
    {
        var machine = index.Interlocking.Network.Machines[test.Variable.Actor];
        if (((test.Mask >> test.Variable.Initial) & 1) != 0 && !machine.Stored.Contains(test.Variable))
        {
            yield return Do(from, new Command.Restart(machine.Index));
        }

        foreach (var rule in Nearest(from, index.RulesThatMake(test), rule => Expr.All(rule.Guards)))
        {
            var premise =
                rule.Given is { } given && index.Assumptions.Contains(given.Assumption) ? given.Holds : Expr.True;
            var ready = Reach(from, Formulas.Plain(premise & Expr.All(rule.Guards)), goal);
            if (ready is null || goal.IsMet(ready) || rule.Order is not { Verb: not Verbs.LetGo } order)
            {
                yield return ready;
                continue;
            }

            Command command =
                order.Verb == Verbs.Press
                    ? new Command.Press(machine.Index, order.Item, TimeSpan.Zero)
                    : new Command.Operate(machine.Index, order);
            yield return Do(ready, command);

            // Automatic working undoes an order at once, until the condition for it is taken away.
            var automatic = index
                .RulesThatMake((Expr.Test)!test)
                .Where(other => other is { Order: null, Guards: [var first, ..] } && ready.Holds(first));
            foreach (var undoing in automatic)
            {
                yield return Do(Reach(ready, Formulas.Plain(!undoing.Guards[0]), goal), command);
            }
        }
    }

    private IEnumerable<SearchState?> ByMessage(SearchState from, Expr.Test test, Goal goal)
    {
        var network = index.Interlocking.Network;
        var wire = network.WireTo(test.Variable);
        var sayable = ValuesIn(test).Where(value => value != wire.Unknown);
        var said = Reach(from, Formulas.Plain(Expr.Any(sayable.Select(wire.Value.Is))), goal);
        yield return said;

        var speaker = new Party(network.Machines[wire.From].Item, null);
        var listener = new Party(network.Machines[wire.To].Item, null);
        if (said is not null && said.Simulation.Faults.Blocks(wire.From, wire.To))
        {
            yield return Do(said, new Command.DelayMessages(speaker, listener, Delayed: false));
        }

        if (test.Mask >> wire.Unknown != 0 && Jitter() > 0.8)
        {
            var cut = Do(from, new Command.CutLink(speaker, listener, Cut: true));
            yield return Do(cut, new Command.Wait(TimeSpan.FromSeconds(1)));
        }
    }

    private SearchState? ByTimer(SearchState from, Expr.Test test, Goal goal)
    {
        var timer = index.TimerOf(test.Variable);
        if (test.Mask == 1)
        {
            return Reach(from, Formulas.Plain(!timer.Running), goal);
        }

        var terms = Formulas.Conjuncts(Formulas.Plain(timer.Running));
        var button = terms.Select(index.ButtonOf).FirstOrDefault(found => found is not null);
        var running = Reach(from, Expr.All(terms.Where(term => index.ButtonOf(term) is null)), goal);
        if (running is null || goal.IsMet(running))
        {
            return running;
        }

        Command wait = button is null
            ? new Command.Wait(timer.Duration)
            : new Command.Press(test.Variable.Actor, button, timer.Duration);
        return Do(running, wait);
    }

    private IEnumerable<SearchState?> ByField(SearchState from, Expr.Test test, Goal goal)
    {
        var source = index.SourceOf(test.Variable);
        var field = from.Simulation.Field;
        if (field.Lineside.Failed.Contains(source))
        {
            yield return Do(from, new FieldCommand.Fail(source, Failed: false));
        }
        else if (index.Interlocking.Scheme.Periods.FirstOrDefault(each => each.Id == source) is { } period)
        {
            bool isOn = test.Mask == 1u << (int)TimeSwitch.On;
            yield return Do(from, new FieldCommand.SetClock(isOn ? period.From : period.To));
        }
        else if (source.Kind == Kinds.Track)
        {
            bool occupied = test.Mask == 1u << (int)Occupancy.Occupied;
            yield return occupied || field.Shunted.Contains(source)
                ? Do(from, new FieldCommand.Occupy(source, occupied))
                : Reach(from, !index.Interlocking.World.Occupied(source), goal);
        }
        else
        {
            yield return LetEquipmentMove(from, goal);
            var lies = source.Kind == Kinds.Points ? Enum.GetValues<Lie>() : [];
            foreach (var lie in lies.Where(lie => ValuesIn(test).Contains((int)lie.Detected())))
            {
                yield return Reach(from, index.Interlocking.World.Lies(new PointsSetting(source, lie)), goal);
            }

            yield return (test.Mask & 1) != 0 && source.Kind != Kinds.Counter
                ? Do(from, new FieldCommand.Fail(source, Failed: true))
                : null;
        }
    }

    private SearchState? ByThrowing(SearchState from, Item points, Blades blades, Goal goal)
    {
        bool reverse =
            blades == Blades.Between
                ? from.Simulation.Field.Lineside.BladesOf(points) == Blades.Normal
                : blades == Blades.Reverse;
        var driven = index.Interlocking.Works.Find<PointsRules>(points).IsDriven(reverse ? Lie.Reverse : Lie.Normal);
        return LetEquipmentMove(Reach(from, driven, goal), goal);
    }

    private SearchState? LetEquipmentMove(SearchState? state, Goal goal)
    {
        while (state is not null && !goal.IsMet(state) && state.Simulation.Field.Lineside.NextArrival is { } arrival)
        {
            state = Do(state, new Command.Wait(arrival - state.Simulation.Now));
        }

        return state;
    }
}
