namespace Tappet.Signalling;

/// <summary>A detector. It decides nothing: conditions elsewhere say what its reading holds back.</summary>
internal sealed class DetectorRules : Equipment
{
    private readonly Variable reading;

    public DetectorRules(Works works, Detector detector)
        : base(works, detector.Id)
    {
        reading = Machine.Input<Sensing>(Id).Variable;
        foreach (var (value, state) in reading.Values.Index())
        {
            works.Readings.Define(Id, state, () => Reading.Plain(Machine, reading.Is(value)));
        }
    }

    public override void WriteRules() => Machine.Shows(Id, Selection.Of(reading));

    public override IEnumerable<Lemma> Lemmas() => [];
}
