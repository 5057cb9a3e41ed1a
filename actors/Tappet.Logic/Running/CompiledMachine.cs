namespace Tappet.Logic;

/// <summary>Is told of each indivisible change that a step makes, after it is made.</summary>
internal interface IStepObserver
{
    void Fired(Rule rule);

    /// <summary>A timer's condition has lapsed, so it is back at zero.</summary>
    void Stopped(int timer);
}

/// <summary>
/// A machine's rules as a step function over a span of bytes, one for each variable. It allocates nothing.
/// </summary>
internal sealed class CompiledMachine
{
    /// <summary>
    /// Far more passes than any sound machine needs. Rules that undo each other would otherwise spin.
    /// </summary>
    private const int MostPasses = 1000;

    private readonly Branches branches = new();
    private readonly CompiledRule[] automatic;
    private readonly Dictionary<Order, (int Already, CompiledRule[] Rules)> orders;
    private readonly (int Expired, int Running)[] timers;
    private readonly (int, byte)[][] outputs;
    private readonly (int, byte)[][][] sent;
    private readonly byte[] initial;
    private readonly Lazy<Dictionary<string, Variable>> storedByName;

    /// <summary>For each variable, the automatic rules that read it.</summary>
    private readonly int[][] readers;

    public CompiledMachine(Machine machine, IEnumerable<Wire> sends, IEnumerable<Wire> hears)
    {
        Machine = machine;
        initial = [.. machine.Variables.Select(variable => variable.Initial)];
        Stored = new Variable?[initial.Length];
        foreach (var variable in machine.Stored)
        {
            Stored[variable.Index] = variable;
        }

        storedByName = new(() => machine.Stored.ToDictionary(variable => variable.Name));
        var rules = machine.Rules.ToLookup(rule => rule.Order);
        automatic = branches.AddEach(rules[null], Compile, initial.Length, out readers);
        orders = machine.Orders.ToDictionary(
            each => each.Key,
            each => (branches.Add(each.Value), rules[each.Key].Select(Compile).ToArray())
        );
        timers = [.. machine.Timers.Select(timer => (timer.Expired.Index, branches.Add(timer.Running)))];
        outputs = [.. machine.Outputs.Select(output => branches.Add(output.Value))];

        var to = sends.ToLookup(wire => wire.To);
        var from = hears.ToLookup(wire => wire.From);
        Peers =
        [
            .. to.Concat(from)
                .Select(wires => wires.Key)
                .Distinct()
                .Order()
                .Select(peer => new Peer(peer, [.. to[peer]], [.. from[peer]])),
        ];
        PeerActors = [.. Peers.Select(peer => peer.Actor)];
        sent = branches.AddEach(
            Peers,
            peer => peer.Sends.Select(wire => branches.Add(wire.Value)).ToArray(),
            initial.Length,
            out var told
        );
        Told = told;
        MostWires = Peers.Select(peer => Math.Max(peer.Sends.Length, peer.Hears.Length)).DefaultIfEmpty().Max();
    }

    public Machine Machine { get; }

    /// <summary>The machines that it has links with, in the order of their numbers.</summary>
    public Peer[] Peers { get; }

    /// <summary>For each variable, the places in <see cref="Peers"/> of those whose wires read it.</summary>
    public int[][] Told { get; }

    /// <summary>The number of each of <see cref="Peers"/>.</summary>
    public int[] PeerActors { get; }

    /// <summary>The most that any link carries one way.</summary>
    public int MostWires { get; }

    /// <summary>Each variable in its place if it is stored, and otherwise null.</summary>
    public Variable?[] Stored { get; }

    public Variable? StoredNamed(string name) => storedByName.Value.GetValueOrDefault(name);

    public byte[] InitialState() => [.. initial];

    /// <summary>Changes an input, a view or a timer. Call <see cref="Settle"/> next.</summary>
    public void Change(Span<byte> state, ReadOnlySpan<Assignment> changes, IStepObserver? observer = null)
    {
        foreach (var (variable, value) in changes)
        {
            state[variable.Index] = value;
        }

        for (int timer = 0; timer < timers.Length; timer++)
        {
            if (!branches.Holds(timers[timer].Running, state))
            {
                state[timers[timer].Expired] = 0;
                observer?.Stopped(timer);
            }
        }
    }

    /// <summary>Fires the first enabled rule for an order, and says whether the order was accepted.</summary>
    /// <param name="eligible">
    /// Chooses among the rules of an order that is for a docket. One that has nothing left to do is accepted too.
    /// </param>
    public bool Obey(Span<byte> state, Order order, IStepObserver? observer = null, Func<Rule, bool>? eligible = null)
    {
        var (already, rules) = orders[order];
        if (branches.Holds(already, state))
        {
            return true;
        }

        foreach (var rule in rules)
        {
            bool hasDocket = rule.Rule.Docket is not null;
            if (hasDocket && eligible?.Invoke(rule.Rule) == false)
            {
                continue;
            }

            if (TryFire(rule, state, observer) || (hasDocket && branches.Holds(rule.Allowed, state)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Fires automatic rules, in passes from first to last, until none is enabled.</summary>
    /// <param name="settled">
    /// A state in which none was, if one is known. A rule that reads no difference from it need not be tried.
    /// </param>
    public void Settle(Span<byte> state, IStepObserver? observer = null, ReadOnlySpan<byte> settled = default)
    {
        var untried = new BitSet(stackalloc ulong[BitSet.WordsFor(automatic.Length)]);
        if (settled.IsEmpty)
        {
            for (int rule = 0; rule < automatic.Length; rule++)
            {
                untried.Add(rule);
            }
        }
        else
        {
            foreach (int variable in new Differences(state, settled))
            {
                untried.Add(readers[variable]);
            }
        }

        for (int pass = 0; pass < MostPasses; pass++)
        {
            int rule = untried.After(BitSet.None);
            if (rule == BitSet.None)
            {
                return;
            }

            for (; rule != BitSet.None; rule = untried.After(rule))
            {
                untried.Remove(rule);
                if (branches.Holds(automatic[rule].Enabled, state))
                {
                    MarkReaders(untried, automatic[rule].Effects, state);
                    Fire(automatic[rule], state, observer);
                }
            }
        }

        throw new RestlessException($"The rules of {Machine} do not come to rest.");
    }

    /// <summary>Its condition holds, and it has not yet run out.</summary>
    public bool IsCounting(int timer, ReadOnlySpan<byte> state) =>
        state[timers[timer].Expired] == 0 && branches.Holds(timers[timer].Running, state);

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

        Fire(rule, state, observer);
        return true;
    }

    private void Fire(in CompiledRule rule, Span<byte> state, IStepObserver? observer)
    {
        Change(state, rule.Effects, observer);
        observer?.Fired(rule.Rule);
    }

    /// <summary>
    /// Marks the rules that read what is about to change. Any timer that has run out may be put back by it.
    /// </summary>
    private void MarkReaders(BitSet untried, Assignment[] effects, ReadOnlySpan<byte> state)
    {
        foreach (var effect in effects)
        {
            untried.Add(readers[effect.Variable.Index]);
        }

        foreach (var (expired, _) in timers)
        {
            if (state[expired] != 0)
            {
                untried.Add(readers[expired]);
            }
        }
    }

    private CompiledRule Compile(Rule rule) =>
        new(
            rule,
            branches.Add(rule.Enabled),
            branches.Add(rule.Docket is null ? Expr.False : Expr.All(rule.Guards)),
            [.. rule.Effects]
        );

    private readonly record struct CompiledRule(Rule Rule, int Enabled, int Allowed, Assignment[] Effects);
}

/// <summary>The far end of a link, with the wires that run each way.</summary>
internal sealed record Peer(int Actor, Wire[] Sends, Wire[] Hears);
