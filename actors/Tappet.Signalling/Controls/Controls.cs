namespace Tappet.Signalling;

/// <summary>
/// The small parts from which local working is put together in data. They lock nothing themselves. Their states
/// appear in conditions that hold signals and levers, so they can only add to what the locks forbid.
/// </summary>
internal sealed record Controls
{
    public IReadOnlyList<Button> Buttons { get; init; } = [];

    public IReadOnlyList<Selector> Selectors { get; init; } = [];

    public IReadOnlyList<Latch> Latches { get; init; } = [];

    public IReadOnlyList<Delay> Timers { get; init; } = [];

    public IReadOnlyList<Window> Windows { get; init; } = [];

    public IReadOnlyList<Lamp> Lamps { get; init; } = [];

    public IReadOnlyList<Alarm> Alarms { get; init; } = [];
}

/// <summary>A switch with named positions. It starts in the first.</summary>
internal sealed record Selector(Item Id, IReadOnlyList<Position> Positions)
{
    /// <summary>
    /// A releasing switch is locked like a lever, and has its states. Any other has its own positions.
    /// </summary>
    public static EquipmentKind Kind { get; } = LeverRules.Kind with { Name = Kinds.Switch, MayHaveOwnStates = true };

    public static Selector OffAndOn(Item id) => new(id, [new("off"), new("on")]);
}

/// <param name="Needs">Must be known to hold for the switch to be turned here.</param>
internal sealed record Position(string Name, Condition? Needs = null, bool IsBookedOut = false);

/// <summary>Remembers that something has happened, through restarts too. If both conditions hold it is off.</summary>
internal sealed record Latch(Item Id, Condition SetBy, Condition ResetBy)
{
    public static EquipmentKind Kind { get; } = new(Kinds.Latch) { Shows = ["off", "on"], Conditions = ["off", "on"] };
}

/// <summary>Has run once its condition has been known to hold, without a break, for some time.</summary>
internal sealed record Delay(Item Id, Condition While, TimeSpan Lasts)
{
    public static EquipmentKind Kind { get; } =
        new(Kinds.Timer) { Shows = ["idle", "running", "expired"], Conditions = ["unexpired", "expired"] };
}

/// <summary>Opens for a time when its condition becomes true. A restart closes it.</summary>
internal sealed record Window(Item Id, Condition OpenedBy, TimeSpan Lasts)
{
    public static EquipmentKind Kind { get; } =
        new(Kinds.Window) { Shows = ["closed", "open"], Conditions = ["closed", "open"] };
}

/// <summary>A lamp that shows only what is known to hold. If both conditions do, it is steady.</summary>
internal sealed record Lamp(Item Id, Condition? LitWhile, Condition? FlashingWhile = null)
{
    public static EquipmentKind Kind { get; } = new(Kinds.Lamp) { Shows = Variable.ValuesOf<LampState>() };
}

/// <summary>Sounds until it is acknowledged.</summary>
/// <param name="RaisedBy">Each raises it on becoming true.</param>
/// <param name="Changes">Each raises it on becoming true and on becoming false.</param>
internal sealed record Alarm(
    Item Id,
    IReadOnlyList<Condition> RaisedBy,
    IReadOnlyList<Condition> Changes,
    Condition? AcknowledgedBy
)
{
    public static EquipmentKind Kind { get; } =
        new(Kinds.Alarm) { Shows = Variable.ValuesOf<AlarmState>(), Conditions = ["quiet", "sounding"] };
}

internal enum LampState
{
    Dark,
    Lit,
    Flashing,
}

internal enum AlarmState
{
    Quiet,
    Sounding,

    /// <summary>It has been silenced, and its cause is still there.</summary>
    Acknowledged,
}
