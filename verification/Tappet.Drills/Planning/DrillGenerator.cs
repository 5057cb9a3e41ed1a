namespace Tappet.Drills;

/// <summary>
/// Makes a drill from a seed. Each seed uses only some kinds of fault, so that no kind is always drowned by the others,
/// and most of its faults and orders fall along the way of a recent train.
/// </summary>
internal sealed class DrillGenerator
{
    public const int DefaultSteps = 40;

    private static readonly int[] Lengths = [20, 60, 160, 320];
    private static readonly TimeSpan LongestWaitForATrain = TimeSpan.FromMinutes(5);

    private readonly DrillSetup setup;
    private readonly SeededRandom random;
    private readonly Hosting hosting;
    private readonly FaultKind[] mix;
    private Journey? latest;
    private TimeSpan now;

    private DrillGenerator(DrillSetup setup, long seed, IReadOnlyList<FaultKind> kinds)
    {
        this.setup = setup;
        random = new SeededRandom(~seed);
        hosting = new(
            random.Pick(setup.Layouts.Usual),
            kinds.Contains(FaultKind.Takeover) && (kinds.Count == 1 || random.Chance(0.5))
        );
        FaultKind[] possible = [.. kinds.Where(IsPossible)];
        FaultKind[] chosen = [.. possible.Where(_ => random.Chance(0.5))];
        mix = chosen.Length > 0 ? chosen : possible;
    }

    private Network Network => setup.Interlocking.Network;

    public static Drill From(DrillSetup setup, long seed, int steps, IReadOnlyList<FaultKind> kinds)
    {
        var hosting = new DrillGenerator(setup, seed, kinds).hosting;
        return new(seed, hosting.Nodes, Afresh()) { HasStandbys = hosting.HasStandbys };

        IEnumerable<Step> Afresh()
        {
            foreach (var step in new DrillGenerator(setup, seed, kinds).Steps(steps))
            {
                yield return step;
            }
        }
    }

    private bool IsPossible(FaultKind kind) =>
        kind switch
        {
            _ when kind.Fails() is { } equipment => setup.Equipment[equipment].Any(),
            FaultKind.Takeover => hosting.HasStandbys,
            FaultKind.Duplication => true,
            _ => hosting.Nodes.Count > 1 || !(kind.IsPacketFault() || kind.IsPartition()),
        };

    private IEnumerable<Step> Steps(int count)
    {
        var calm = TimeSpan.Zero;
        for (int step = 0; step < count; step++)
        {
            int roll = step == 0 ? 0 : random.Below(20);
            foreach (var next in StepsFor(roll))
            {
                var over = next.At + ((next as Step.Fault)?.For ?? (next as Step.Do)?.For ?? default);
                calm = over > calm ? over : calm;
                yield return next;
            }

            now += random.Time(0.2, 30);
        }

        // A lock that has been left behind shows only when a train needs it.
        now = calm > now ? calm : now;
        if (latest is not null)
        {
            yield return new Step.Train(now, latest.From, latest.To, Lengths[0]);
        }
    }

    private IEnumerable<Step> StepsFor(int roll) =>
        roll switch
        {
            < 2 => Train(),
            < 6 => WholePurpose(),
            < 8 => Race(),
            _ when roll < 12 || mix.Length == 0 => RandomOrder(),
            _ => [Fault(random.Pick(mix))],
        };

    private IEnumerable<Step> Train()
    {
        if (setup.Journeys.Draw(random, latest) is { } journey)
        {
            latest = journey;
            yield return new Step.Train(now, journey.From, journey.To, Math.Min(random.Pick(Lengths), journey.Room));
            foreach (var step in random.Chance(0.5) ? FaultAtASignal(journey) : [])
            {
                yield return step;
            }
        }
    }

    /// <summary>
    /// As a train nears or passes a signal, a fault strikes that signal and someone tries to throw the points ahead.
    /// </summary>
    private IEnumerable<Step> FaultAtASignal(Journey journey)
    {
        var places = Enumerable
            .Range(0, journey.Routes.Count)
            .Where(index => journey.Routes[index].Points.Count > 0)
            .ToList();
        if (places.Count == 0)
        {
            yield break;
        }

        int place = random.Pick(places);
        var route = journey.Routes[place];
        var stay = random.Time(10, 60);
        yield return new Step.Await(now, journey.Tracks[journey.Berths[place] + random.Below(2)], LongestWaitForATrain);
        FaultKind[] silencing =
        [
            .. mix.Where(kind =>
                kind is FaultKind.ActorCrash or FaultKind.Crash or FaultKind.Pause || kind.IsPartition()
            ),
        ];
        if (silencing.Length > 0)
        {
            yield return Fault(random.Pick(silencing), route.Signal);
        }

        now += random.Time(0.1, 2);
        var cancel = random.Chance(0.5) ? setup.Guide.Find(new(Verbs.Cancel, route.Signal)) : null;
        var throws = route.Points.Select(need => setup.Guide.Throwing(need.Points, need.Lie.Opposite()));
        foreach (var order in throws.Prepend(cancel).OfType<Command>())
        {
            yield return new Step.Do(now, order, stay);
            now += random.Time(0.05, 0.5);
        }
    }

    /// <summary>A piece of equipment that a recent train needs, or now and then any at all.</summary>
    private Item Nearby(string? kind = null)
    {
        List<Item> near = [.. (latest?.Equipment ?? []).Where(item => kind is null || item.Kind == kind)];
        if (near.Count > 0 && random.Chance(0.85))
        {
            return random.Pick(near);
        }

        return kind is null ? random.Pick(Network.Machines).Item : random.Pick([.. setup.Equipment[kind]]);
    }

    /// <summary>Verbs are equally likely, so that the one key or button is not lost among the many levers.</summary>
    private IEnumerable<Step> RandomOrder()
    {
        if (OrdersNear(Nearby()) is { } alike)
        {
            var order = random.Pick(alike);
            Command command =
                order.Order.Verb == Verbs.Press
                    ? new Command.Press(order.Actor, order.Order.Item, random.Time(0.2, 4))
                    : order;
            yield return new Step.Do(now, command, random.Time(2, 60));
        }
    }

    /// <summary>The orders about an item, or else those of one verb and kind at its location.</summary>
    private IReadOnlyList<Command.Operate>? OrdersNear(Item item)
    {
        var own = setup.Guide.OrdersAbout(item);
        if (own.Count > 0 && random.Chance(0.4))
        {
            return own;
        }

        var groups = setup.Guide.OrdersAt(item.Location);
        return groups.Count > 0 ? random.Pick(groups) : null;
    }

    /// <summary>
    /// Blind orders seldom get a key out or a rival route set, so this gives all the orders that one purpose takes.
    /// </summary>
    private IEnumerable<Step> WholePurpose()
    {
        var purposes = setup.Guide.PurposesAt(Nearby().Location);
        var stay = random.Time(10, 90);
        if (purposes.Count == 0)
        {
            yield break;
        }

        var purpose = random.Pick(random.Pick(purposes));
        foreach (var command in setup.Guide.Witness(purpose) ?? [])
        {
            if (command is not Command.Wait)
            {
                yield return new Step.Do(now, command, stay);
            }

            now += OperatingGuide.PauseAfter(command);
        }
    }

    /// <summary>
    /// Two routes that need one track are asked for at once, and a fault may strike one of their signals before the tie
    /// is settled.
    /// </summary>
    private IEnumerable<Step> Race()
    {
        if (setup.Races.GetValueOrDefault(Nearby().Location) is not { } races)
        {
            yield break;
        }

        var race = random.Pick(races);
        var stay = random.Time(10, 60);
        foreach (var order in race)
        {
            yield return new Step.Do(now, order, stay);
        }

        if (mix.Length > 0 && random.Chance(0.7))
        {
            now += random.Time(0.001, 0.025);
            yield return Fault(random.Pick(mix), random.Pick(race).Order.Item);
        }
    }

    private Step.Fault Fault(FaultKind kind, Item? victim = null)
    {
        var node = new Party(null, (victim ?? Nearby()).Location);
        var fault = new Step.Fault(now, kind, node, random.Time(0.3, 60));
        decimal rate = Math.Ceiling((decimal)random.Fraction() * kind.MostRate() * 10) / 10;
        var others = hosting.Nodes.Where(each => hosting.Nodes.Count == 1 || !each.Contains(node.Location)).ToList();
        var far = new Party(null, random.Pick(others)[0]);
        return kind switch
        {
            _ when kind.Fails() is { } equipment => fault with { Target = new(Nearby(equipment), null) },
            FaultKind.ActorCrash => fault with { Target = new(victim ?? Nearby(), null), For = random.Time(0.01, 10) },
            FaultKind.Delay => fault with
            {
                Target = Party.Everyone,
                By = random.Time(0.02, 2),
                For = random.Time(5, 90),
            },
            _ when kind.IsPacketFault() => fault with
            {
                Target = Party.Everyone,
                Rate = rate,
                For = random.Time(5, 90),
            },
            FaultKind.Partition => fault with { Other = random.Chance(0.5) ? far : Party.Everyone },
            FaultKind.OneWayPartition when random.Chance(0.5) => fault with { Other = far },
            FaultKind.OneWayPartition => fault with { Target = far, Other = node },
            FaultKind.ClockJump => fault with
            {
                For = default,
                By = random.Chance(0.5)
                    ? random.Time(0.01, FaultKinds.MostJumpAhead.TotalSeconds)
                    : -random.Time(0.01, FaultKinds.MostJumpBack.TotalSeconds),
            },
            FaultKind.ClockDrift => fault with { Rate = random.Chance(0.5) ? rate : -rate, For = random.Time(10, 120) },
            FaultKind.Takeover => fault with { For = random.Time(5, 90) },
            _ => fault,
        };
    }

    private sealed record Hosting(IReadOnlyList<IReadOnlyList<string>> Nodes, bool HasStandbys);
}
