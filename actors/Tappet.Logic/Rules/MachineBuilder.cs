namespace Tappet.Logic;

/// <summary>The words in which equipment declares its variables and rules.</summary>
internal sealed class MachineBuilder(int index, Item item, List<Wire> wires)
{
    private readonly List<Variable> variables = [];
    private readonly HashSet<string> names = [];
    private readonly Dictionary<Item, Input> inputs = [];
    private readonly List<Countdown> timers = [];
    private readonly List<Rule> rules = [];
    private readonly List<Output> outputs = [];
    private readonly List<Docket> dockets = [];
    private readonly Dictionary<Order, Expr> orders = [];

    public int Index { get; } = index;

    public Item Item { get; } = item;

    public Flag Stored(string name, string fact, string no, string yes, bool initially = false) =>
        StoredFlag(name, fact, [no, yes], initially);

    /// <param name="values">The words for false and for true.</param>
    public Flag StoredFlag(string name, string fact, IReadOnlyList<string> values, bool initially = false) =>
        new(Add(Role.Stored, name, values, initially ? (byte)1 : (byte)0, fact));

    public Choice<T> Stored<T>(string name, string fact)
        where T : struct, Enum => new(Add(Role.Stored, name, Variable.ValuesOf<T>(), 0, fact));

    public Variable Stored(string name, string fact, IReadOnlyList<string> values, byte initial = 0) =>
        Add(Role.Stored, name, values, initial, fact);

    public Flag Volatile(string name, string no, string yes) => new(Add(Role.Volatile, name, [no, yes]));

    public Variable Volatile(string name, IReadOnlyList<string> values) => Add(Role.Volatile, name, values);

    /// <summary>
    /// Reads a piece of field equipment. The first value of <typeparamref name="T"/> is the one that permits nothing.
    /// </summary>
    public Choice<T> Input<T>(Item source)
        where T : struct, Enum
    {
        if (!inputs.TryGetValue(source, out var input))
        {
            input = new Input(source, Add(Role.Input, source.SeenFrom(Item), Variable.ValuesOf<T>()));
            inputs[source] = input;
        }

        return new(input.Variable);
    }

    /// <summary>
    /// Gives a flag that is true once <paramref name="running"/> has held without a break for the duration.
    /// </summary>
    public Flag Timer(string name, TimeSpan duration, Expr running, Premise? given = null)
    {
        var expired = Add(Role.Timer, name, ["not yet over", "over"]);
        timers.Add(new Countdown(expired, duration, Own(running), given));
        return new(expired);
    }

    /// <summary>Listens to a value that another machine works out.</summary>
    public Wire Hears(MachineBuilder speaker, string name, Selection value)
    {
        if (speaker == this)
        {
            throw new ArgumentException($"{Item} needs no link to hear {name} from itself.", nameof(speaker));
        }

        foreach (var (when, _) in value.Cases)
        {
            speaker.Own(when);
        }

        var view = Add(
            Role.View,
            $"word from {speaker.Item.Path} of {name}",
            [.. value.Values, "unknown"],
            (byte)value.Values.Count
        );
        var wire = new Wire(
            speaker.Index,
            value,
            Variable.InWorld($"{view.Name} on its way to {Item.Path}", view.Values, view.Initial),
            view
        );
        wires.Add(wire);
        return wire;
    }

    public Indication Hears(MachineBuilder speaker, string name, Expr condition) =>
        new(Hears(speaker, name, Selection.Of(condition)));

    /// <summary>Starts a rule that fires by itself.</summary>
    public RuleDraft Rule(string name, string subject = "") => new(name, subject, null, Add);

    /// <summary>
    /// Starts a rule that fires on an order. An order may have several; the first that is enabled fires.
    /// </summary>
    /// <param name="already">When this holds the order succeeds without changing anything.</param>
    public RuleDraft On(Order order, Expr? already = null)
    {
        orders[order] = orders.GetValueOrDefault(order, Expr.False) | Own(already ?? Expr.False);
        return new($"{order.Verb} {order.Item.Kind}", $"{order.Item.Name} {order.Argument}".TrimEnd(), order, Add);
    }

    /// <summary>
    /// Adds a guard to rules that have been written. Those for which it is always true are left as they are.
    /// </summary>
    /// <param name="unless">Names the guard.</param>
    public void Restrict(Func<Rule, Expr> guard, string unless)
    {
        for (int i = 0; i < rules.Count; i++)
        {
            rules[i] = rules[i].With(Own(guard(rules[i])), unless);
        }
    }

    public Docket Docket(Item item, string name, Expr inUse, string unnamed)
    {
        dockets.Add(new(dockets.Count, item, name, Own(inUse), unnamed));
        return dockets[^1];
    }

    /// <summary>
    /// Takes some of the orders that have been written from a named location too, under a further guard.
    /// </summary>
    public void AlsoFrom(string location, Expr guard, Func<Order, bool> which)
    {
        foreach (var rule in rules.ToList())
        {
            if (rule.Order is { From: "" } order && which(order))
            {
                var fromThere = order with { From = location };
                var guarded = rule.With(guard, "it is given from a place without control");
                orders[fromThere] = orders[order] & guard;
                Add(guarded with { Order = fromThere, Subject = $"{rule.Subject} from {location}" });
            }
        }
    }

    public void Shows(Item what, Selection value) => Output(what, value, OutputUse.Shown);

    public void Output(Item what, Selection value, OutputUse use)
    {
        foreach (var (when, _) in value.Cases)
        {
            Own(when);
        }

        outputs.Add(new Output(what, value, use));
    }

    public Machine Build() =>
        new(Index, Item)
        {
            Variables = variables,
            Stored = [.. variables.Where(variable => variable.Role == Role.Stored)],
            Inputs = [.. inputs.Values],
            Timers = timers,
            Rules = rules,
            Outputs = outputs,
            Dockets = dockets,
            Orders = orders,
        };

    private Variable Add(
        Role role,
        string name,
        IReadOnlyList<string> values,
        byte initial = 0,
        string fact = "Changed"
    )
    {
        if (!names.Add(name))
        {
            throw new ArgumentException($"{Item} already has a variable named \"{name}\".", nameof(name));
        }

        variables.Add(new Variable(Index, variables.Count, role, name, values, initial) { Fact = fact });
        return variables[^1];
    }

    private void Add(Rule rule)
    {
        Own(rule.Enabled);
        if (rule.Effects.Any(effect => effect.Variable.Role is not (Role.Stored or Role.Volatile)))
        {
            throw new ArgumentException($"Rule {rule} of {Item} changes an input, a view or a timer.", nameof(rule));
        }

        rules.Add(rule);
    }

    /// <summary>An actor reads only its own state. All else has to cross a link.</summary>
    private Expr Own(Expr expr) =>
        expr.Variables().FirstOrDefault(variable => variable.Actor != Index) is { } foreign
            ? throw new ArgumentException($"{Item} cannot read \"{foreign}\", which is not its own.", nameof(expr))
            : expr;
}
