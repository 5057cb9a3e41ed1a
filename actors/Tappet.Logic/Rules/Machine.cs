namespace Tappet.Logic;

/// <summary>The whole behaviour of one actor: finite state and the rules that change it.</summary>
internal sealed record Machine(int Index, Item Item)
{
    public IReadOnlyList<Variable> Variables { get; init; } = [];

    /// <summary>The variables that are journalled. All others but the inputs start afresh after a restart.</summary>
    public IReadOnlyList<Variable> Stored { get; init; } = [];

    public IReadOnlyList<Input> Inputs { get; init; } = [];

    public IReadOnlyList<Countdown> Timers { get; init; } = [];

    public IReadOnlyList<Rule> Rules { get; init; } = [];

    public IReadOnlyList<Output> Outputs { get; init; } = [];

    public IReadOnlyList<Docket> Dockets { get; init; } = [];

    /// <summary>The orders that it takes, each with the condition under which there is nothing left to do.</summary>
    public IReadOnlyDictionary<Order, Expr> Orders { get; init; } = new Dictionary<Order, Expr>();

    public override string ToString() => Item.ToString();
}

/// <summary>A variable that follows a piece of field equipment.</summary>
internal sealed record Input(Item Source, Variable Variable);

/// <summary>A timer. It runs while its condition holds, and goes back to zero the moment that it does not.</summary>
/// <param name="Given">What the duration is meant to ensure by the time that it has run.</param>
internal sealed record Countdown(Variable Expired, TimeSpan Duration, Expr Running, Premise? Given = null);

/// <summary>What a machine shows to people, or what it tells its field equipment to do.</summary>
internal sealed record Output(Item Item, Selection Value, OutputUse Use)
{
    public bool IsShown => Use.HasFlag(OutputUse.Shown);

    public bool IsDriven => Use.HasFlag(OutputUse.Driven);

    /// <summary>
    /// What the field is to obey when nothing can vouch for the output: its first value, which is the safe one. It is
    /// null if the equipment stays as it is, or if the field does not obey the output at all.
    /// </summary>
    public byte? Fallback => IsDriven && !Use.HasFlag(OutputUse.Holds) ? 0 : null;
}

[Flags]
internal enum OutputUse
{
    /// <summary>Read by people, and by "expect".</summary>
    Shown = 1,

    /// <summary>Obeyed by the field. See <see cref="Output.Fallback"/>.</summary>
    Driven = 2,

    /// <summary>
    /// The equipment stays as it is without power. Driving it to any value could move it under a train.
    /// </summary>
    Holds = 4,

    /// <summary>It lets trains move, so it takes its fallback while its node is starting or is running late.</summary>
    Permits = 8,
}

/// <summary>
/// Carries one value from a machine to a view in another. All wires between two machines share a link.
/// </summary>
/// <param name="Slot">The value that the link is carrying, which only proofs read.</param>
internal sealed record Wire(int From, Selection Value, Variable Slot, Variable View)
{
    public int To => View.Actor;

    public byte Unknown { get; } = (byte)Value.Values.Count;
}
