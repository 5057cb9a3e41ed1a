using Tappet.Field;
using Tappet.Layout.Commands;

namespace Tappet.Drills.Tests;

/// <summary>
/// Makes up commands for any railway as it plays them. Blind orders would seldom get a train past two signals,
/// so much of the time it works as a signaller does, and the rest of the time it meddles.
/// </summary>
internal sealed class RandomCommands(RandomRunPlayer runPlayer, Random random)
{
    private const int MostTrains = 4;

    private static readonly int[] Lengths = [20, 100, 200, 305, 600];
    private static readonly double[] Seconds = [0.1, 1, 3, 10, 30, 59, 61, 121, 301];

    private readonly List<Command> commands = [];
    private readonly Dictionary<Order, int> orders = runPlayer
        .Simulation.Network.Machines.SelectMany(machine =>
            machine.Orders.Keys.Where(order => order.Verb != Verbs.LetGo).Select(order => (order, machine.Index))
        )
        .ToDictionary();

    private Simulation Simulation => runPlayer.Simulation;

    private Scheme Scheme => Simulation.Interlocking.Scheme;

    private Topology Topology => Simulation.Interlocking.Topology;

    private IReadOnlyList<Train> Trains => Simulation.Field.Traffic.Trains;

    public Command[] Improvise(int length)
    {
        while (commands.Count < length && runPlayer.Dangers.Count == 0)
        {
            Action act = random.Next(20) switch
            {
                < 2 when Trains.Count < MostTrains => Enter,
                < 4 when Scheme.Routes.Count > 0 => () => SetRoute(Pick(Scheme.Routes)),
                < 14 when Trains.Count > 0 => () => Serve(Pick(Trains)),
                < 14 => Enter,
                < 15 => () => Wait(Pick(Seconds)),
                < 18 => Meddle,
                _ => Fault,
            };
            act();
        }

        return [.. commands];
    }

    private void Enter()
    {
        var entrances = Scheme.Signals.Where(signal =>
            signal.Kind != SignalKind.Limit && Topology[signal.Berth].WaysFrom(signal.At).All(way => way.Out.IsBoundary)
        );
        if (Pick(entrances) is { } entrance)
        {
            Do(
                new FieldCommand.Enter(
                    $"T{commands.Count}",
                    entrance.Id,
                    Pick(Lengths),
                    Pick<double?>([0, 0, 10, null])
                )
            );
        }
    }

    private void Serve(Train train)
    {
        var signal = Topology.SignalAt(train.Front.Out);
        var routes = Scheme.Routes.Where(route => route.Signal == signal?.Id).ToList();
        bool isStuck =
            routes.Count == 0 && (signal is not null || train.Front.Out is { Neighbour: null, IsBoundary: false });
        if (isStuck || random.Next(25) == 0)
        {
            Drive(train, Driving.DrawUp);
            _ = Drive(train, Driving.Reverse) || Drive(train, Driving.Remove);
            return;
        }

        if (routes.Count > 0 && !Simulation.Field.Lineside.ShowsProceed(signal.Id))
        {
            SetRoute(Pick(routes));
        }

        Wait(train.IsByHand ? 10 : Pick([10, 30, 120]));
        for (int moves = random.Next(1, 4); train.IsByHand && moves > 0 && Drive(train, Driving.Move); moves--)
        {
            Drive(train, Pick([Driving.Inch, Driving.DrawUp]));
        }
    }

    private void SetRoute(Route route)
    {
        // Meddling leaves blocks, clips and bookings about, and a signaller has them lifted first.
        foreach (var item in route.AllPoints.Select(setting => setting.Points).Append(route.Signal))
        {
            Array.ForEach([Verbs.Unblock, Verbs.BookIn, Verbs.Unclip], verb => Insist(new Order(verb, item)));
        }

        var levers = route
            .Points.Select(setting => Scheme.Points.First(each => each.Id == setting.Points))
            .Select(set => set.WorkedBy)
            .Append(route.WorkedBy)
            .ToList();
        foreach (
            var frame in Scheme.Frames.Where(frame =>
                frame.Keys.Count > 0 && frame.Levers.Any(lever => levers.Contains(lever.Id))
            )
        )
        {
            Insist(new Order(Verbs.BookIn, frame.Id));
            Insist(new Order(Verbs.Take, frame.Keys[^1]));
            Insist(new Order(Verbs.Unlock, frame.Id));
        }

        Insist(new Order(Verbs.Cancel, route.Signal));
        foreach (
            var (points, lie) in route
                .Points.Concat(route.Flank.Select(flank => flank.Setting))
                .Concat(route.Overlap?.Points ?? [])
        )
        {
            var set = Scheme.Points.First(each => each.Id == points);
            Insist(set.IsLeverWorked ? new Order(lie.Word(), set.WorkedBy) : new Order(Verbs.Call, points, "centre"));
        }

        foreach (var lever in route.AcceptedBy)
        {
            Insist(new Order(Verbs.Reverse, lever));
        }

        Insist(new Order(Verbs.Set, route.Signal, route.Destination));
    }

    /// <summary>If an order is refused, puts back what its locking mentions and tries once more.</summary>
    private void Insist(Order order)
    {
        if (!orders.TryGetValue(order, out int actor) || IsDone(order) || Give(order))
        {
            return;
        }

        var machine = Simulation.Network.Machines[actor];
        var mentioned = machine
            .Rules.Where(rule => rule.Order == order)
            .SelectMany(rule => rule.Guards)
            .Where(guard => !guard.Holds(Simulation.Read))
            .SelectMany(guard => guard.Variables())
            .ToHashSet();
        foreach (
            var (back, _) in machine.Orders.Where(each =>
                each.Key.Verb == Verbs.Normal && !IsDone(each.Key) && mentioned.Overlaps(each.Value.Variables())
            )
        )
        {
            Give(back);
        }

        Wait(3);
        Give(order);
    }

    /// <summary>Verbs are equally likely, so that the one key or button is not lost among the many levers.</summary>
    private void Meddle()
    {
        for (
            int count = random.Next(1, 4);
            count > 0
                && Pick(orders.Keys.Where(order => !IsDone(order)).GroupBy(order => (order.Verb, order.Item.Kind)))
                    is { } alike;
            count--
        )
        {
            Give(Pick(alike));
        }
    }

    /// <summary>Breaks something for a while, and works on regardless.</summary>
    private void Fault()
    {
        var wire = Pick(Simulation.Network.Wires);
        var from = Simulation.Network.Machines[wire.From].Item;
        var to = Simulation.Network.Machines[wire.To].Item;
        var one = new Party(from, null);
        var other = new Party(null, to.Location);
        var item = Pick(
            Simulation
                .Network.Machines.Select(machine => machine.Item)
                .Where(each => each.Kind is Kinds.Points or Kinds.Signal or Kinds.Crossing)
        );
        var track = Pick(Scheme.Tracks).Id;
        Func<bool, Command> fault = random.Next(6) switch
        {
            0 => on => new Command.DelayMessages(one, other, on),
            1 => on => new Command.CutLink(one, new Party(to, null), on),
            2 => on => new FieldCommand.Fail(item, on),
            3 => on => new FieldCommand.Occupy(track, on),
            4 when random.Next(6) == 0 => on => new Command.Restart(on ? null : wire.To),
            _ => on => new Command.Restart(on ? wire.From : wire.To),
        };

        Do(fault(true));
        if (Pick(Trains) is { } train)
        {
            Serve(train);
        }

        Meddle();
        Do(fault(false));
    }

    private bool IsDone(Order order) => Simulation.Network.Machines[orders[order]].Orders[order].Holds(Simulation.Read);

    private bool Give(Order order) =>
        Do(
            order.Verb == Verbs.Press
                ? new Command.Press(orders[order], order.Item, TimeSpan.FromSeconds(random.Next(3)))
                : new Command.Operate(orders[order], order)
        );

    private bool Drive(Train train, Driving action) => Do(new FieldCommand.Drive(train.Name, action));

    private void Wait(double seconds) => Do(new Command.Wait(TimeSpan.FromSeconds(seconds)));

    private bool Do(Command command)
    {
        commands.Add(command);
        return runPlayer.Try(command);
    }

    private T Pick<T>(IEnumerable<T> choices) =>
        choices.ToList() is { Count: > 0 } list ? list[random.Next(list.Count)] : default;
}
