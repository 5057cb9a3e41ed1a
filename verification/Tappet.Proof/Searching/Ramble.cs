namespace Tappet.Proof;

/// <summary>
/// Works a few neighbouring actors at random, with messages held up and actors restarted between the moves.
/// A plan goes straight for its goal, so it does not come upon races. This does.
/// </summary>
internal sealed class Ramble
{
    private readonly Planner planner;
    private readonly Random random;
    private readonly Interlocking interlocking;
    private readonly int centre;
    private readonly int[] near;
    private readonly SignalRules[] signals;

    /// <param name="centre">The actor whose rule broke a lemma.</param>
    public Ramble(Planner planner, Random random, int centre)
    {
        this.planner = planner;
        this.random = random;
        this.centre = centre;
        interlocking = planner.Book.Interlocking;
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
    public void From(Trial trial)
    {
        for (int moves = 0; moves < 60 && !planner.IsSpent; moves++)
        {
            trial = Move(trial) is { Traffic.Incidents.Count: 0 } next ? next : trial;
        }
    }

    private IEnumerable<int> PeersOf(int actor) =>
        interlocking.Network.Compiled(actor).Peers.Select(peer => peer.Actor);

    private Equipment? RulesOf(int actor) =>
        interlocking.Works.FindOrNull<Equipment>(interlocking.Network.Machines[actor].Item);

    private Party PartyOf(int actor) => new(interlocking.Network.Machines[actor].Item, null);

    private T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private Trial? Move(Trial trial)
    {
        int actor = random.Next(2) == 0 ? centre : Any(near);
        var signal =
            RulesOf(actor) is SignalRules { Routes.Count: > 0 } own ? own
            : signals.Length > 0 ? Any(signals)
            : null;
        var delayed = trial.Simulation.Faults.Delayed;
        var trains = trial.Traffic.Trains;
        return random.Next(16) switch
        {
            < 3 when signal is not null => planner.Achieve(trial, Any(signal.Routes).IsCleared),
            3 when signal is not null => planner.Achieve(trial, interlocking.World.Committed(signal.Id)),
            4 when signal is not null => planner.Achieve(
                trial,
                !Expr.Any(signal.Routes.Select(route => route.Request?.IsRequested ?? Expr.False))
            ),
            5 or 6 or 7 when trains.Count > 0 => planner.Do(
                trial,
                new FieldCommand.Drive(Any(trains).Name, random.Next(3) == 0 ? Driving.Inch : Driving.Move)
            ),
            8 or 9 when PeersOf(actor).ToList() is [_, ..] peers => planner.Do(
                trial,
                Delay(Any(peers), actor, reversed: random.Next(3) == 0)
            ),
            10 when signal is not null => planner.Deafen(trial, signal.Machine.Index),
            11 or 12 when !delayed.IsEmpty => Any([.. delayed.Order()]) is var link
                ? planner.Do(trial, Delay(link.From, link.To, reversed: false) with { Delayed = false })
                : null,
            13 => planner.Do(trial, new Command.Restart(actor)),
            14 => planner.Do(trial, new Command.Wait(TimeSpan.FromSeconds(Any([1, 5, 30])))),
            _ => Order(trial, actor),
        };
    }

    private Command.DelayMessages Delay(int from, int to, bool reversed) =>
        new(PartyOf(reversed ? to : from), PartyOf(reversed ? from : to), Delayed: true);

    /// <summary>Gives an order about the actor itself, or else fires one of its rules.</summary>
    private Trial? Order(Trial trial, int actor) =>
        interlocking.Network.Machines[actor].Rules is { Count: > 0 } rules
        && Any(rules) is { Effects: [var effect, ..] } rule
            ? rule.Order is { Verb: not (Verbs.Press or Verbs.LetGo) } order
                ? planner.Do(trial, new Command.Operate(actor, order))
                : planner.Achieve(trial, effect.Variable.Is(effect.Value))
            : null;
}
