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

    public static EquipmentKind Kind { get; } =
        new(Kinds.Detector)
        {
            Shows = Variable.ValuesOf<Sensing>(),
            Conditions = ["normal", "tripped", "passed"],
            Input = FieldInput.Of<Sensing>() with
            {
                Failable = scheme => scheme.Detectors.Select(detector => detector.Id),
                ReadWithTrack = OnTracks,
            },
        };

    public override void WriteRules() => Machine.Shows(Id, Selection.Of(reading));

    public override IEnumerable<Lemma> Lemmas() => [];

    private static IEnumerable<(Item, Item)> OnTracks(Scheme scheme) =>
        from detector in scheme.Detectors
        where detector.Track is not null
        select (detector.Id, detector.Track!);
}
