namespace Tappet.Signalling;

/// <summary>
/// A time switch. No rule reads a clock: the period is an input from the field, so the prover lets it begin and end at
/// any moment.
/// </summary>
internal sealed class PeriodRules : Equipment
{
    private readonly Choice<TimeSwitch> reading;

    public PeriodRules(Works works, Period period)
        : base(works, period.Id)
    {
        reading = Machine.Input<TimeSwitch>(Id);
        works.Readings.Define(Id, "on", "off", () => Reading.Plain(Machine, reading.Is(TimeSwitch.On)));
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Period)
        {
            Shows = Variable.ValuesOf<TimeSwitch>(),
            Conditions = Variable.ValuesOf<TimeSwitch>(),
            Input = FieldInput.Of<TimeSwitch>() with { FollowsClock = true },
        };

    public override void WriteRules() => Machine.Shows(Id, Selection.Of(reading.Variable));

    public override IEnumerable<Lemma> Lemmas() => [];

    public override IEnumerable<Purpose> Purposes() => [new(Id, reading.Is(TimeSwitch.On), reading.Is(TimeSwitch.Off))];
}
