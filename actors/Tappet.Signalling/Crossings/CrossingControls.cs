namespace Tappet.Signalling;

/// <summary>
/// What people can work at a crossing: its start and cancel buttons, and its manual operation and master emergency
/// switches.
/// </summary>
internal sealed class CrossingControls
{
    private readonly Works works;
    private readonly MachineBuilder machine;
    private readonly Crossing crossing;
    private readonly ControlRules parts;
    private readonly Choice<Start>? start;

    public CrossingControls(Works works, MachineBuilder machine, Crossing crossing)
    {
        this.works = works;
        this.machine = machine;
        this.crossing = crossing;
        Item?[] switches =
        [
            crossing.HasManualOperation ? crossing.ManualOperation : null,
            crossing.HasMasterEmergency ? crossing.MasterEmergency : null,
        ];
        parts = new ControlRules(
            works,
            machine,
            new Controls
            {
                Buttons = crossing.HasButtons
                    ? [new(crossing.StartButton, TimeSpan.Zero), new(crossing.CancelButton, TimeSpan.Zero)]
                    : [],
                Selectors = [.. switches.OfType<Item>().Select(Selector.OffAndOn)],
            }
        );
        start = crossing.HasButtons ? machine.Stored<Start>("the start by hand", "CrossingStarted") : null;
    }

    private enum Start
    {
        Off,
        Given,

        /// <summary>The train is on the road, and the start lapses when it has gone.</summary>
        Used,
    }

    public Expr IsStarted => start is { } given ? !given.Is(Start.Off) : Expr.False;

    public Expr IsOnManual => Is(crossing.HasManualOperation, crossing.ManualOperation, "on");

    public Expr IsOnEmergency => Is(crossing.HasMasterEmergency, crossing.MasterEmergency, "on");

    public void WriteRules(Expr onTheRoad, Expr advanceWarning, Expr warning)
    {
        parts.WriteRules();
        if (crossing.IsLinkedToRoadSignals)
        {
            machine.Shows(crossing.RoadSignalsLamp, Selection.Of((advanceWarning | warning, LampState.Lit)));
        }

        if (start is { } given)
        {
            var starting = Is(true, crossing.StartButton, "pressed");
            var cancelling = Is(true, crossing.CancelButton, "pressed");
            machine.Rule("start by hand").When(starting).When(given.Is(Start.Off)).Then(given.Becomes(Start.Given));
            machine.Rule("cancel start").When(cancelling).Unless(starting).Then(given.Becomes(Start.Off));
            machine
                .Rule("note train on the road")
                .When(given.Is(Start.Given))
                .When(onTheRoad)
                .Then(given.Becomes(Start.Used));
            machine
                .Rule("end start behind train")
                .When(given.Is(Start.Used))
                .Unless(onTheRoad)
                .Then(given.Becomes(Start.Off));
            machine.Shows(
                crossing.StartLamp,
                Selection.Of((warning, LampState.Lit), (advanceWarning, LampState.Flashing))
            );
        }
    }

    public IEnumerable<Purpose> Purposes(Expr closed, Expr idle) =>
        parts.Purposes().Concat(start is null ? [] : [new Purpose(crossing.StartButton, IsStarted & closed, idle)]);

    private Expr Is(bool fitted, Item item, string state) =>
        fitted ? works.Readings.Surely(new Condition.Is(item, state), machine) : Expr.False;
}
