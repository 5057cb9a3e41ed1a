using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

internal sealed class DetectorReader(List<ConfigObject> locations)
{
    private static readonly string[] TrainKeys = ["longer-than", "finds", "wants"];

    private readonly List<Declaration> declared = Declaration.In(
        locations,
        "detectors",
        Kinds.Detector,
        ["at", "on", .. TrainKeys]
    );

    public List<Detector> Read() => [.. declared.Select(Read)];

    private static Detector Read(Declaration declaration)
    {
        var (id, data) = declaration;
        if (!data.Has("on") && !data.IsGarbled)
        {
            data.Forbid("it is on no track", TrainKeys);
        }

        string? Attribute(string key) => data.Text(key) is { } text ? Spelling.Key(text.Text) : null;
        var detector = new Detector(id, data.Item("on", Kinds.Track))
        {
            LongerThan = data.Metres("longer-than"),
            Finds = Attribute("finds"),
            Wants = Attribute("wants"),
        };
        declaration.List(
            Wording.Clauses(
                ("", $"detector{Wording.At(data.Metres("at"))}"),
                ("looks at trains on", detector.Track?.SeenFrom(id)),
                ("tripped by one longer than", detector.LongerThan is { } length ? Wording.Length(length) : null),
                ("tripped by one with", detector.Finds),
                ("tripped by one without", detector.Wants)
            )
        );
        return detector;
    }
}
