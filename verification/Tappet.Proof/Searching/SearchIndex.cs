using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>
/// What searches need to know of one interlocking: how it starts, and what can change each variable. Threads may share
/// it.
/// </summary>
internal sealed class SearchIndex
{
    private readonly ILookup<Variable, Rule> rules;
    private readonly Dictionary<Variable, Countdown> timers;
    private readonly Dictionary<Variable, Item> sources;
    private readonly Dictionary<Variable, Item> blades;
    private readonly Lock noting = new();

    /// <param name="assumptions">No search breaks these.</param>
    public SearchIndex(Railway railway, Interlocking interlocking, IReadOnlySet<string> assumptions)
    {
        Interlocking = interlocking;
        Assumptions = assumptions;
        var machines = interlocking.Network.Machines;
        rules = machines
            .SelectMany(machine => machine.Rules)
            .SelectMany(rule => rule.Effects.Select(effect => (effect.Variable, rule)))
            .ToLookup(each => each.Variable, each => each.rule);
        timers = machines.SelectMany(machine => machine.Timers).ToDictionary(timer => timer.Expired);
        sources = machines
            .SelectMany(machine => machine.Inputs)
            .ToDictionary(input => input.Variable, input => input.Source);
        blades = interlocking.Scheme.Points.ToDictionary(
            points => interlocking.World.BladesOf(points.Id).Variable,
            points => points.Id
        );
        Entrances = Proof.Entrances.Of(interlocking).ToDictionary(signal => signal.At, signal => signal.Id);
        WorldReader = new WorldReader(interlocking);
        Start = new SearchState(this, railway);
    }

    public Interlocking Interlocking { get; }

    public IReadOnlySet<string> Assumptions { get; }

    public IReadOnlyDictionary<End, Item> Entrances { get; }

    public WorldReader WorldReader { get; }

    public SearchState Start { get; }

    /// <summary>The fewest commands met so far after which the actors never come to rest.</summary>
    public IReadOnlyList<Command>? Restless { get; private set; }

    public void NoteRestless(List<Command> commands)
    {
        lock (noting)
        {
            if (Restless is null || commands.Count < Restless.Count)
            {
                Restless = commands;
            }
        }
    }

    /// <summary>
    /// Setting a signal that a lever works is only another name for moving the lever, so it is left out.
    /// </summary>
    public IEnumerable<Rule> RulesThatMake(Expr.Test test)
    {
        bool Satisfies(Assignment effect) => effect.Variable == test.Variable && ((test.Mask >> effect.Value) & 1) != 0;
        var making = rules[test.Variable]
            .Where(rule => rule.Order is null or { From: "" } && rule.Effects.Any(Satisfies))
            .ToList();
        return making.Exists(rule => rule.Order?.Verb is Verbs.Reverse or Verbs.Normal)
            ? making.Where(rule => rule.Order?.Verb is not (Verbs.Set or Verbs.Cancel))
            : making;
    }

    public Countdown TimerOf(Variable expired) => timers[expired];

    public Item SourceOf(Variable input) => sources[input];

    public Item? PointsOf(Variable variable) => blades.GetValueOrDefault(variable);

    /// <summary>It is true only while a button is held, so all else that is wanted with it must come first.</summary>
    public bool IsAPress(Expr term) =>
        term is Expr.Test { Mask: 2 } test
        && (
            test.Variable.Role == Role.Timer
                ? TimerOf(test.Variable).Running.Variables().Any(variable => ButtonOf(variable.Is(1)) is not null)
                : ButtonOf(test) is not null
        );

    /// <summary>The button whose being held in is this test.</summary>
    public Item? ButtonOf(Expr expr) =>
        expr is Expr.Test { Variable.Role: Role.Volatile } test
            ? RulesThatMake(test).FirstOrDefault(rule => rule.Order?.Verb == Verbs.Press)?.Order?.Item
            : null;
}
