using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

/// <summary>Signal boxes and ground frames, with their levers and lamps.</summary>
internal sealed class FrameReader
{
    private static readonly string[] LeverKeys = ["locked-normal-while", "locked-reverse-while", "needs", "clip"];

    private readonly List<Members> frames = [];

    public FrameReader(List<Section> locations)
    {
        foreach (var location in locations)
        {
            if (location.Field("box") is { } field)
            {
                var id = new Item(location.Location, Kinds.Box, location.Location);
                location.Draft.Names.Declare(id, field.Place);
                Declare(new Declaration(id, location.Open(field, $"{id}", "at", "levers", "switches", "releases", "holds", "lamps")));
            }
            else if (location.IsGarbled)
            {
                location.Draft.Names.Excuse(location.Location);
            }

            Declaration.In([location], "frames", Kinds.Frame, "at", "key", "levers", "lamps").ForEach(Declare);
        }
    }

    public List<LeverFrame> Read(IEnumerable<KeyLock> keys)
    {
        var releases = keys.ToDictionary(key => key.Id, key => key.ReleasedBy);
        return [.. frames.Select(frame => Read(frame, releases))];
    }

    private void Declare(Declaration frame)
    {
        Section[] data = [frame.Data];
        var levers = Declaration.In(data, "levers", Kinds.Lever, LeverKeys);
        List<Declaration> holds = [];
        if (frame.Id.Kind == Kinds.Box)
        {
            levers.AddRange(Declaration.In(data, "switches", Kinds.Switch, LeverKeys));
            levers.AddRange(Declaration.In(data, "releases", Kinds.Release, LeverKeys));
            holds = HoldReader.Declare(frame.Data);
        }

        foreach (var member in levers.Concat(holds))
        {
            frame.Data.Draft.Levers.Mount(member.Id, frame.Id);
        }

        frames.Add(new Members(frame, levers, holds, Declaration.In(data, "lamps", Kinds.Lamp, "lit-while")));
    }

    private static LeverFrame Read(Members frame, Dictionary<Item, Item?> releases)
    {
        var (id, data) = frame.Frame;
        var key = id.Kind == Kinds.Frame ? data.Item("key", Kinds.Key) : null;
        if (key is not null && releases[key] is { } release && data.Draft.Levers.FrameOf(release) == id)
        {
            data.Fault(data.PlaceOf("key"), $"{id} could never be unlocked, because its own {release} releases {key}", "Release the key from another frame or a box.");
        }

        var what = id.Kind == Kinds.Box ? "signal box" : "ground frame";
        data.List(id, Wording.Clauses(("", what + Wording.At(data.Metres("at"))), ("unlocked by", key?.SeenFrom(id))));
        return new LeverFrame(id)
        {
            Key = key,
            Levers = [.. frame.Levers.Select(ReadLever)],
            Holds = [.. frame.Holds.Select(HoldReader.Read).OfType<TrainHold>()],
            Lamps = [.. frame.Lamps.Select(ReadLamp).OfType<Lamp>()],
        };
    }

    private static Lever ReadLever(Declaration declared)
    {
        var (id, data) = declared;
        Condition? Locking(string key) => data.Condition(key, named => named == id
            ? new Objection($"{id} cannot be locked by itself", "Name another lever, or remove this part.")
            : Objection.ToHearsay(data.Draft.Levers, id, named));

        var lever = new Lever(id)
        {
            LockedNormalWhile = Locking("locked-normal-while"),
            LockedReverseWhile = Locking("locked-reverse-while"),
            Needs = Locking("needs"),
            HasClip = data.YesOrNo("clip") ?? false,
        };
        declared.List(Wording.Clauses(
            ("", data.Draft.Levers.Describe(id)),
            ("locked normal while", lever.LockedNormalWhile?.ToString()),
            ("locked reverse while", lever.LockedReverseWhile?.ToString()),
            ("needs", lever.Needs?.ToString()),
            ("", lever.HasClip ? "has a clip" : null)));
        return lever;
    }

    private static Lamp? ReadLamp(Declaration lamp)
    {
        lamp.Data.Require("lit-while", "\"lever 1 normal\"");
        var condition = lamp.Data.Condition("lit-while");
        lamp.List($"lit while {condition}");
        return condition is null ? null : new Lamp(lamp.Id, condition);
    }

    private sealed record Members(Declaration Frame, List<Declaration> Levers, List<Declaration> Holds, List<Declaration> Lamps);
}
