namespace Tappet.Signalling;

/// <summary>A main line indicator. It shows proceed unless something holds it or its lamp has failed.</summary>
internal sealed class IndicatorRules : Equipment
{
    private readonly Indicator indicator;

    /// <summary>
    /// A flag stands between the condition and the aspect, so that indicators may be held by each other.
    /// </summary>
    private readonly Flag permitted;

    public IndicatorRules(Works works, Indicator indicator)
        : base(works, indicator.Id)
    {
        this.indicator = indicator;
        permitted = Machine.Volatile($"the controls of {Id}", "against it", "clear");
        ShowsProceed =
            Machine.Input<LampProving>(Id).Is(LampProving.Working).Means($"{Id} is alight", $"{Id} has failed")
            & !Blocking.FitToSignal(works, Machine)
            & permitted.On.Means("nothing holds it", $"it is held while {indicator.HeldWhile}");
        works.Readings.Define(Id, "proceed", "stop", () =>
            Reading.Plain(Machine, ShowsProceed.Means($"{Id} shows proceed", $"{Id} is at stop"))
        );
    }

    public Expr ShowsProceed { get; }

    public override void WriteRules()
    {
        var held = Works.Readings.Might(indicator.HeldWhile, Machine);
        if (indicator.HeldWhile is not null)
        {
            Machine.Rule("hold indicator at stop").When(held).Then(permitted.Reset);
        }

        Machine.Rule("stop holding indicator").Unless(held).Then(permitted.Set);

        // There is nothing to set, but asking does no harm while it shows proceed.
        Machine
            .On(new Order(Verbs.Set, Id), already: ShowsProceed)
            .Unless(Expr.True, $"{Id} is an indicator, and clears only by itself")
            .Then();
        Machine.Output(
            Id,
            Selection.Of((ShowsProceed, Aspect.Clear)),
            OutputUse.Shown | OutputUse.Driven | OutputUse.Permits
        );
    }

    /// <summary>It locks nothing, and no train moves on its word.</summary>
    public override IEnumerable<Lemma> Lemmas() => [];

    public override IEnumerable<Purpose> Purposes() => [new(Id, ShowsProceed)];
}
