namespace Tappet.Signalling;

/// <summary>
/// A signal box or ground frame: its levers, its panel, its controls, and all the locking between them.
/// </summary>
internal sealed class FrameRules : Equipment
{
    private readonly LeverFrame frame;
    private readonly ControlRules controls;

    public FrameRules(Works works, LeverFrame frame)
        : base(works, frame.Id)
    {
        this.frame = frame;
        Levers = [.. frame.Levers.Select(lever => new LeverRules(works, this, lever))];
        Holds = [.. frame.Holds.Select(hold => new HoldRules(works, Machine, hold))];
        Panel = new PanelRules(works, Machine);
        Lock = Id.Kind == Kinds.Frame ? new FrameLock(works, this, frame) : null;
        controls = new ControlRules(works, Machine, frame.Controls);
        if (Lock is null)
        {
            works.Readings.DefineSilence(Machine);
        }
    }

    public static EquipmentKind BoxKind { get; } = new(Kinds.Box) { Conditions = ["heard", "silent"] };

    public IReadOnlyList<LeverRules> Levers { get; }

    public IReadOnlyList<HoldRules> Holds { get; }

    public PanelRules Panel { get; }

    /// <summary>A box has none.</summary>
    public FrameLock? Lock { get; }

    /// <summary>Its levers can be reversed.</summary>
    public Expr IsOpen => Lock?.IsOpen ?? Expr.True;

    /// <summary>Something that it works may be away from normal.</summary>
    public Expr IsWorking => Expr.Any(Levers.Select(lever => lever.IsReverse | lever.IsEngaged));

    public override void Connect()
    {
        Lock?.Connect();
        foreach (var hold in Holds)
        {
            hold.Connect();
        }
    }

    public override void WriteRules()
    {
        Lock?.WriteRules();
        var locking = new LeverLocking(Works, this);
        foreach (var lever in Levers)
        {
            lever.WriteRules(locking);
        }

        foreach (var hold in Holds)
        {
            hold.WriteRules();
        }

        Panel.WriteRules();
        var enabled = frame.DisabledWhile is null
            ? Expr.True
            : !Works.Readings.Might(frame.DisabledWhile, Machine).Causes($"the panel of {Id} is disabled");
        Machine.Restrict(
            rule => rule.Order is { } order && IsSignallers(order) ? enabled : Expr.True,
            "the panel is disabled"
        );
        foreach (var (place, condition) in frame.WorkedFrom)
        {
            var outOfControl = !Works.Readings.Surely(condition, Machine);
            Machine.AlsoFrom(place, !outOfControl.Causes($"{Id} is not being worked from {place}"), IsSignallers);
        }

        controls.WriteRules();
    }

    public override IEnumerable<Lemma> Lemmas() =>
        (Lock?.Lemmas() ?? [])
            .Concat(Levers.SelectMany(lever => lever.Lemmas()))
            .Concat(Holds.SelectMany(hold => hold.Lemmas()));

    public override IEnumerable<Purpose> Purposes() =>
        [
            .. Lock?.Purposes() ?? [],
            .. Levers.Select(lever => lever.Purpose),
            .. Holds.SelectMany(hold => hold.Purposes()),
            .. Panel.Purposes(),
            .. controls.Purposes(),
        ];

    private static bool IsSignallers(Order order) =>
        order.Verb is Verbs.Set or Verbs.Cancel or Verbs.Call or Verbs.Reverse or Verbs.Normal;
}
