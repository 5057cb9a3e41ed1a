namespace Tappet.Logic;

/// <summary>Is told of each indivisible change that a step makes, after it is made.</summary>
internal interface IStepObserver
{
    void Fired(Rule rule);

    /// <summary>A timer's condition has lapsed, so it is back at zero.</summary>
    void Stopped(int timer);
}

/// <summary>A machine's rules as a step function over a span of bytes, one for each variable. It allocates nothing.</summary>
internal sealed class CompiledMachine
{
    /// <summary>Far more passes than any sound machine needs. Rules that undo each other would otherwise spin.</summary>
    private const int MostPasses = 1000;

    private readonly Branches branches = new();
    private readonly CompiledRule[] automatic;
    private readonly Dictionary<Order, (int Already, CompiledRule[] Rules)> orders;
    private readonly (int Expired, int Running)[] timers;
    private readonly (int, byte)[][] outputs;
    private readonly (int, byte)[][][] sent;

    public CompiledMachine(Machine machine, IEnumerable<Wire> sends, IEnumerable<Wire> hears)
    {
        Machine = machine;
        var rules = machine.Rules.Select(rule => Compile(rule)).ToLookup(each => each.Rule.Order);
        automatic = [.. rules[null]];
        orders = machine.Orders.ToDictionary(each => each.Key, each => (branches.Add(each.Value), rules[each.Key].ToArray()));
        timers = [.. machine.Timers.Select(timer => (timer.Expired.Index, branches.Add(timer.Running)))];
        outputs = [.. machine.Outputs.Select(output => branches.Add(output.Value))];

        var to = sends.ToLookup(wire => wire.To);
        var from = hears.ToLookup(wire => wire.From);
        Peers = [.. to.Concat(from).Select(wires => wires.Key).Distinct().Order().Select(peer => new Peer(peer, [.. to[peer]], [.. from[peer]]))];
        sent = [.. Peers.Select(peer => peer.Sends.Select(wire => branches.Add(wire.Value)).ToArray())];
        var told = Peers.SelectMany((peer, link) => peer.Sends.SelectMany(wire => wire.Value.Cases).SelectMany(each => each.When.Variables()).Select(variable => (variable, link)))
            .Distinct().ToLookup(each => each.variable, each => each.link);
        Told = [.. machine.Variables.Select(variable => told[variable].ToArray())];
    }

    public Machine Machine { get; }

    /// <summary>The machines that it has links with, in the order of their numbers.</summary>
    public Peer[] Peers { get; }

    /// <summary>For each variable, the places in <see cref="Peers"/> of those whose wires read it.</summary>
    public int[][] Told { get; }

    public byte[] InitialState() => [.. Machine.Variables.Select(variable => variable.Initial)];

    /// <summary>Changes an input, a view or a timer. Call <see cref="Settle"/> next.</summary>
    public void Change(Span<byte> state, ReadOnlySpan<Assignment> changes, IStepObserver? observer = null)
    {
        foreach (var (variable, value) in changes)
        {
            state[variable.Index] = value;
        }

        for (int timer = 0; timer < timers.Length; timer++)
        {
            if (!IsRunning(timer, state))
            {
                state[timers[timer].Expired] = 0;
                observer?.Stopped(timer);
            }
        }
    }

    /// <summary>Fires the first enabled rule for an order, and says whether the order was accepted.</summary>
    /// <param name="eligible">Chooses among the rules of an order that is for a docket. One that has nothing left to do is accepted too.</param>
    public bool Obey(Span<byte> state, Order order, IStepObserver? observer = null, Func<Rule, bool>? eligible = null)
    {
        var (already, rules) = orders[order];
        if (branches.Holds(already, state))
        {
            return true;
        }

        foreach (var rule in rules)
        {
            if (rule.Rule.Docket is null ? TryFire(rule, state, observer) : eligible?.Invoke(rule.Rule) != false && (TryFire(rule, state, observer) || branches.Holds(rule.Allowed, state)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Fires automatic rules until none is enabled.</summary>
    public void Settle(Span<byte> state, IStepObserver? observer = null)
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            bool fired = false;
            foreach (var rule in automatic)
            {
                fired |= TryFire(rule, state, observer);
            }

            if (!fired)
            {
                return;
            }
        }

        throw new RestlessException($"The rules of {Machine} do not come to rest.");
    }

    public bool IsRunning(int timer, ReadOnlySpan<byte> state) => branches.Holds(timers[timer].Running, state);

    public byte Output(int output, ReadOnlySpan<byte> state) => branches.Select(outputs[output], state);

    /// <summary>Works out what each wire to a peer carries.</summary>
    public void Say(int peer, ReadOnlySpan<byte> state, Span<byte> values)
    {
        var wires = sent[peer];
        for (int wire = 0; wire < wires.Length; wire++)
        {
            values[wire] = branches.Select(wires[wire], state);
        }
    }

    private bool TryFire(in CompiledRule rule, Span<byte> state, IStepObserver? observer)
    {
        if (!branches.Holds(rule.Enabled, state))
        {
            return false;
        }

        Change(state, rule.Effects, observer);
        observer?.Fired(rule.Rule);
        return true;
    }

    private CompiledRule Compile(Rule rule) => new(rule, branches.Add(rule.Enabled), branches.Add(rule.Docket is null ? Expr.False : Expr.All(rule.Guards)), [.. rule.Effects]);

    private readonly record struct CompiledRule(Rule Rule, int Enabled, int Allowed, Assignment[] Effects);
}

/// <summary>The far end of a link, with the wires that run each way.</summary>
internal sealed record Peer(int Actor, Wire[] Sends, Wire[] Hears);
