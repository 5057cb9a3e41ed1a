namespace Tappet.Proof;

/// <summary>
/// Works a few neighbouring actors at random, with messages held up and actors restarted between the moves.
/// A plan goes straight for its goal, so it does not come upon races. This does.
/// </summary>
internal sealed class RandomWalk
{
    private readonly Planner planner;
    private readonly Random random;
    private readonly Interlocking interlocking;
    private readonly int centre;
    private readonly int[] near;
    private readonly SignalRules[] signals;

    /// <param name="centre">The actor whose rule broke a lemma.</param>
    public RandomWalk(Planner planner, Random random, int centre)
    {
        this.planner = planner;
        this.random = random;
        this.centre = centre;
        interlocking = planner.Index.Interlocking;
        int[] peers = [.. PeersOf(centre).Append(centre)];
        near = [.. peers.Where(actor => RulesOf(actor) is not FrameRules).SelectMany(PeersOf).Union(peers)];
        signals =
        [
            .. (RulesOf(centre) is SignalRules ? near : peers)
                .Select(RulesOf)
                .OfType<SignalRules>()
                .Where(signal => signal.Routes.Count > 0),
        ];
    }

    /// <summary>Goes on until the planner is spent, which it is as soon as it notices a violation.</summary>
    public void From(SearchState state)
    {
        for (int moves = 0; moves < 60 && !planner.IsSpent; moves++)
        {
            state = Move(state) is { Traffic.Incidents.Count: 0 } next ? next : state;
        }
    }

    private static Expr IsCancelled(SignalRules signal) =>
        !Expr.Any(signal.Routes.Select(route => route.Request?.IsRequested ?? Expr.False));

    private IEnumerable<int> PeersOf(int actor) =>
        interlocking.Network.Compiled(actor).Peers.Select(peer => peer.Actor);

    private Equipment? RulesOf(int actor) =>
        interlocking.Works.FindOrNull<Equipment>(interlocking.Network.Machines[actor].Item);

    private Party PartyOf(int actor) => new(interlocking.Network.Machines[actor].Item, null);

    private T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private SearchState? Move(SearchState state)
    {
        int actor = random.Next(2) == 0 ? centre : Any(near);
        var signal = SignalNear(actor);
        var delayed = state.Simulation.Faults.Delayed;
        var trains = state.Traffic.Trains;
        return random.Next(16) switch
        {
            < 3 when signal is not null => planner.Achieve(state, Any(signal.Routes).IsCleared),
            3 when signal is not null => planner.Achieve(state, interlocking.World.Committed(signal.Id)),
            4 when signal is not null => planner.Achieve(state, IsCancelled(signal)),
            5 or 6 or 7 when trains.Count > 0 => Drive(state, Any(trains).Name),
            8 or 9 when PeersOf(actor).Any() => DelayALink(state, actor),
            10 when signal is not null => planner.Deafen(state, signal.Machine.Index),
            11 or 12 when !delayed.IsEmpty => RestoreALink(state),
            13 => planner.Do(state, new Command.Restart(actor)),
            14 => planner.Do(state, new Command.Wait(TimeSpan.FromSeconds(Any([1, 5, 30])))),
            _ => Order(state, actor),
        };
    }

    private SignalRules? SignalNear(int actor)
    {
        if (RulesOf(actor) is SignalRules { Routes.Count: > 0 } own)
        {
            return own;
        }

        return signals.Length > 0 ? Any(signals) : null;
    }

    private SearchState? Drive(SearchState state, string train) =>
        planner.Do(state, new FieldCommand.Drive(train, random.Next(3) == 0 ? Driving.Inch : Driving.Move));

    private SearchState? DelayALink(SearchState state, int actor)
    {
        int peer = Any([.. PeersOf(actor)]);
        var (from, to) = random.Next(3) == 0 ? (actor, peer) : (peer, actor);
        return planner.Do(state, new Command.DelayMessages(PartyOf(from), PartyOf(to), Delayed: true));
    }

    private SearchState? RestoreALink(SearchState state)
    {
        var link = Any([.. state.Simulation.Faults.Delayed.Order()]);
        return planner.Do(state, new Command.DelayMessages(PartyOf(link.From), PartyOf(link.To), Delayed: false));
    }

    /// <summary>Gives an order about the actor itself, or else fires one of its rules.</summary>
    private SearchState? Order(SearchState state, int actor)
    {
        var rules = interlocking.Network.Machines[actor].Rules;
        if (rules.Count == 0 || Any(rules) is not { Effects: [var effect, ..] } rule)
        {
            return null;
        }

        return rule.Order is { Verb: not (Verbs.Press or Verbs.LetGo) } order
            ? planner.Do(state, new Command.Operate(actor, order))
            : planner.Achieve(state, effect.Variable.Is(effect.Value));
    }
}
