namespace Tappet.Proof;

/// <summary>
/// Finds commands that make a condition true, by reading the rules backwards: to have this, that rule must fire, so its
/// guards must hold. Every command is tried on the real rules, so a plan that is found is sound. Not finding one shows
/// nothing.
/// </summary>
/// <param name="seed">Zero takes the nearest choice each time. Others vary the choices.</param>
/// <param name="budget">How many commands it may try.</param>
internal sealed class Planner(Playbook book, int seed, int budget, CancellationToken cancel)
{
    private const int Deepest = 160;

    private readonly Random random = new(seed);
    private readonly HashSet<(Trial, Variable, uint)> hopeless = [];
    private readonly List<Expr> kept = [];
    private int thought = budget * 200;

    public Playbook Book => book;

    /// <summary>Is shown every trial, and ends the search by giving true.</summary>
    public Func<Trial, bool>? Notice { get; init; }

    public bool IsSpent => budget <= 0 || thought <= 0;

    /// <summary>From zero up to one, and always zero for the first seed.</summary>
    public double Whim() => seed == 0 ? 0 : random.NextDouble();

    /// <summary>Makes a condition true, without at any step breaking those that must be kept.</summary>
    public Trial? Achieve(Trial from, Expr goal, params IEnumerable<Expr> keeping)
    {
        hopeless.Clear();
        kept.Clear();
        kept.AddRange(keeping);
        return Reach(from, Formulas.Plain(goal), null);
    }

    public Trial? Reach(Trial from, Expr plain, Aim? purpose)
    {
        var aim = new Aim(plain, purpose);
        if (aim.IsMet(from))
        {
            return from;
        }

        if (--thought <= 0 || budget <= 0 || aim.Depth > Deepest)
        {
            return null;
        }

        switch (plain)
        {
            case Expr.Junction { IsAll: true } all:
                return ReachAll(from, [.. all.Terms.OrderBy(book.IsAPress)], aim);
            case Expr.Junction any:
                return Nearest(from, any.Terms, term => term)
                    .Select(term => Reach(from, term, aim))
                    .FirstOrDefault(found => found is not null);
            case Expr.Test test when purpose?.Awaits(test) != true && hopeless.Add((from, test.Variable, test.Mask)):
                var reached = WaysTo(from, test, aim).FirstOrDefault(found => found is not null && aim.IsMet(found));
                _ = reached is not null && hopeless.Remove((from, test.Variable, test.Mask));
                return reached;
            default:
                return null;
        }
    }

    public Trial? Do(Trial? from, Command command)
    {
        cancel.ThrowIfCancellationRequested();
        if (from is null || budget-- <= 0 || from.Then(command) is not { } next)
        {
            return null;
        }

        budget = Notice?.Invoke(next) == true ? 0 : budget;
        return kept.TrueForAll(next.Holds) ? next : null;
    }

    /// <summary>
    /// Holds up all messages to an actor, so that it goes on believing what it has heard. A plan lets through those
    /// that it needs.
    /// </summary>
    public Trial Deafen(Trial trial, int actor)
    {
        var network = book.Interlocking.Network;
        Party Of(int each) => new(network.Machines[each].Item, null);
        return network
            .Compiled(actor)
            .Peers.Where(peer => !trial.Simulation.Faults.Blocks(peer.Actor, actor))
            .Aggregate(trial, (before, peer) =>
                before.Then(new Command.DelayMessages(Of(peer.Actor), Of(actor), Delayed: true)) ?? before
            );
    }

    /// <summary>How many tests would have to change, at the least.</summary>
    private static int Distance(Trial trial, Expr expr) =>
        expr switch
        {
            Expr.Junction { IsAll: true } all => all.Terms.Sum(term => Distance(trial, term)),
            Expr.Junction any => any.Terms.Select(term => Distance(trial, term)).DefaultIfEmpty(1000).Min(),
            Expr.Worded worded => Distance(trial, worded.Inner),
            _ => trial.Holds(expr) ? 0 : 1,
        };

    private static IEnumerable<int> ValuesIn(Expr.Test test) =>
        Enumerable.Range(0, test.Variable.Values.Count).Where(value => ((test.Mask >> value) & 1) != 0);

    private List<T> Nearest<T>(Trial trial, IEnumerable<T> choices, Func<T, Expr> needs) =>
        [.. choices.OrderBy(choice => Distance(trial, needs(choice)) + (3 * Whim()))];

    /// <summary>A term that cannot be had after the others is tried before them.</summary>
    private Trial? ReachAll(Trial from, List<Expr> terms, Aim aim)
    {
        var trial = from;
        for (int steps = 0, restarts = 0; !aim.IsMet(trial); steps++)
        {
            var term = terms.First(each => !trial.Holds(each));
            if (steps <= (2 * terms.Count) + 2 && Reach(trial, term, aim) is { } next)
            {
                trial = next;
            }
            else if (trial == from || ++restarts > 2)
            {
                return null;
            }
            else
            {
                terms.Remove(term);
                terms.Insert(0, term);
                trial = from;
                steps = 0;
            }
        }

        return trial;
    }

    private IEnumerable<Trial?> WaysTo(Trial from, Expr.Test test, Aim aim) =>
        test.Variable.Role switch
        {
            Role.View => ByMessage(from, test, aim),
            Role.Timer => [ByTimer(from, test, aim)],
            Role.Input => ByField(from, test, aim),
            Role.World when book.PointsOf(test.Variable) is { } points => ValuesIn(test)
                .Select(blades => ByThrowing(from, points, (Blades)blades, aim)),
            Role.World when book.Ground.SightingOf(test.Variable) is { } sighting => new Dispatcher(this, aim).Bring(
                from,
                sighting,
                test.Mask == 2
            ),
            Role.World => [],
            _ => ByRule(from, test, aim),
        };

    private IEnumerable<Trial?> ByRule(Trial from, Expr.Test test, Aim aim)
    {
        var machine = book.Interlocking.Network.Machines[test.Variable.Actor];
        if (((test.Mask >> test.Variable.Initial) & 1) != 0 && !machine.Stored.Contains(test.Variable))
        {
            yield return Do(from, new Command.Restart(machine.Index));
        }

        foreach (var rule in Nearest(from, book.RulesThatMake(test), rule => Expr.All(rule.Guards)))
        {
            var premise =
                rule.Given is { } given && book.Assumptions.Contains(given.Assumption) ? given.Holds : Expr.True;
            var ready = Reach(from, Formulas.Plain(premise & Expr.All(rule.Guards)), aim);
            if (ready is null || aim.IsMet(ready) || rule.Order is not { Verb: not Verbs.LetGo } order)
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
            foreach (
                var undoing in book.RulesThatMake((Expr.Test)!test)
                    .Where(other => other is { Order: null, Guards: [var first, ..] } && ready.Holds(first))
            )
            {
                yield return Do(Reach(ready, Formulas.Plain(!undoing.Guards[0]), aim), command);
            }
        }
    }

    private IEnumerable<Trial?> ByMessage(Trial from, Expr.Test test, Aim aim)
    {
        var network = book.Interlocking.Network;
        var wire = network.WireTo(test.Variable);
        var said = Reach(
            from,
            Formulas.Plain(Expr.Any(ValuesIn(test).Where(value => value != wire.Unknown).Select(wire.Value.Is))),
            aim
        );
        yield return said;

        var speaker = new Party(network.Machines[wire.From].Item, null);
        var listener = new Party(network.Machines[wire.To].Item, null);
        if (said is not null && said.Simulation.Faults.Blocks(wire.From, wire.To))
        {
            yield return Do(said, new Command.DelayMessages(speaker, listener, Delayed: false));
        }

        if (test.Mask >> wire.Unknown != 0 && Whim() > 0.8)
        {
            yield return Do(
                Do(from, new Command.CutLink(speaker, listener, Cut: true)),
                new Command.Wait(TimeSpan.FromSeconds(1))
            );
        }
    }

    private Trial? ByTimer(Trial from, Expr.Test test, Aim aim)
    {
        var timer = book.TimerOf(test.Variable);
        if (test.Mask == 1)
        {
            return Reach(from, Formulas.Plain(!timer.Running), aim);
        }

        var terms = Formulas.Conjuncts(Formulas.Plain(timer.Running));
        var button = terms.Select(book.ButtonOf).FirstOrDefault(found => found is not null);
        var running = Reach(from, Expr.All(terms.Where(term => book.ButtonOf(term) is null)), aim);
        return running is null || aim.IsMet(running)
            ? running
            : Do(
                running,
                button is null
                    ? new Command.Wait(timer.Duration)
                    : new Command.Press(test.Variable.Actor, button, timer.Duration)
            );
    }

    private IEnumerable<Trial?> ByField(Trial from, Expr.Test test, Aim aim)
    {
        var source = book.SourceOf(test.Variable);
        var field = from.Simulation.Field;
        if (field.Lineside.Failed.Contains(source))
        {
            yield return Do(from, new FieldCommand.Fail(source, Failed: false));
        }
        else if (book.Interlocking.Scheme.Periods.FirstOrDefault(each => each.Id == source) is { } period)
        {
            yield return Do(
                from,
                new FieldCommand.SetClock(test.Mask == 1u << (int)TimeSwitch.On ? period.From : period.To)
            );
        }
        else if (source.Kind == Kinds.Track)
        {
            bool occupied = test.Mask == 1u << (int)Occupancy.Occupied;
            yield return occupied || field.Shunted.Contains(source)
                ? Do(from, new FieldCommand.Occupy(source, occupied))
                : Reach(from, !book.Interlocking.World.Occupied(source), aim);
        }
        else
        {
            yield return LetEquipmentMove(from, aim);
            foreach (
                var lie in Enum.GetValues<Lie>()
                    .Where(lie => source.Kind == Kinds.Points && ValuesIn(test).Contains((int)lie.Detected()))
            )
            {
                yield return Reach(from, book.Interlocking.World.Lies(new PointsSetting(source, lie)), aim);
            }

            yield return (test.Mask & 1) != 0 && source.Kind != Kinds.Counter
                ? Do(from, new FieldCommand.Fail(source, Failed: true))
                : null;
        }
    }

    private Trial? ByThrowing(Trial from, Item points, Blades blades, Aim aim)
    {
        bool reverse =
            blades == Blades.Between
                ? from.Simulation.Field.Lineside.BladesOf(points) == Blades.Normal
                : blades == Blades.Reverse;
        return LetEquipmentMove(
            Reach(
                from,
                book.Interlocking.Works.Find<PointsRules>(points).IsDriven(reverse ? Lie.Reverse : Lie.Normal),
                aim
            ),
            aim
        );
    }

    private Trial? LetEquipmentMove(Trial? trial, Aim aim)
    {
        while (trial is not null && !aim.IsMet(trial) && trial.Simulation.Field.Lineside.NextArrival is { } arrival)
        {
            trial = Do(trial, new Command.Wait(arrival - trial.Simulation.Now));
        }

        return trial;
    }
}
