using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

/// <summary>Signal boxes and ground frames, with their levers and locks.</summary>
internal sealed class FrameReader
{
    private static readonly string[] LeverKeys =
    [
        "locked-normal-while",
        "locked-reverse-while",
        "needs",
        "clip",
        "key",
    ];

    private static readonly string[] BoxKeys =
    [
        "at",
        "levers",
        "switches",
        "releases",
        "holds",
        "disabled-while",
        "worked-from",
        .. ControlsReader.Tables,
    ];

    private static readonly string[] GroundFrameKeys =
    [
        "at",
        "key",
        "released-by",
        "booked-out",
        "levers",
        "switches",
        .. ControlsReader.Tables,
    ];

    private readonly List<Members> frames = [];

    public FrameReader(List<ConfigObject> locations)
    {
        foreach (var location in locations)
        {
            if (location.Field("box") is { } field)
            {
                var id = new Item(location.Location, Kinds.Box, location.Location);
                location.Draft.Names.Declare(id, field.Place);
                Declare(new Declaration(id, location.Open(field, $"{id}", BoxKeys)));
            }
            else if (location.IsGarbled)
            {
                location.Draft.Names.Excuse(location.Location);
            }

            Declaration.In([location], "frames", Kinds.Frame, GroundFrameKeys).ForEach(Declare);
        }
    }

    public List<LeverFrame> Read(IEnumerable<KeyLock> keys, KeyReader keyReader)
    {
        var releases = keys.ToDictionary(key => key.Id, key => key.ReleasedBy);

        // A lever is listed with what it releases, so the locks of all frames come before any lever.
        var locked = frames.ConvertAll(frame =>
            frame.Frame.Id.Kind == Kinds.Box ? ReadBox(frame.Frame) : ReadLock(frame.Frame, releases, keyReader)
        );
        return [.. locked.Zip(frames, WithMembers)];
    }

    private static LeverFrame WithMembers(LeverFrame frame, Members members) =>
        frame with
        {
            Levers = [.. members.Levers.Select(lever => ReadLever(lever, frame))],
            Holds = [.. members.Holds.Select(HoldReader.Read).OfType<TrainHold>()],
            Controls = members.Controls.Read(),
        };

    private static LeverFrame ReadBox(Declaration box)
    {
        var (id, data) = box;
        List<(string, Condition)> places = [];
        foreach (var field in data.Table("worked-from"))
        {
            var condition = data.Condition(field);
            var place = data.FindLocation(field.Key, field.Place);
            if (place is not null && condition is not null)
            {
                places.Add((place, condition));
            }
        }

        var frame = new LeverFrame(id) { DisabledWhile = data.Condition("disabled-while"), WorkedFrom = places };
        box.List(
            Wording.Clauses([
                ("", $"signal box{Wording.At(data.Metres("at"))}"),
                ("disabled while", frame.DisabledWhile?.ToString()),
                .. frame.WorkedFrom.Select(each => ($"worked from {each.Location} while", (string?)$"{each.While}")),
            ])
        );
        return frame;
    }

    private static LeverFrame ReadLock(Declaration declared, Dictionary<Item, Item?> releases, KeyReader keyReader)
    {
        var (id, data) = declared;
        var frame = new LeverFrame(id)
        {
            // Of its keys it takes the first that is in hand.
            Keys = data.Mentions("key", name => keyReader.Find(data, name), isOrdered: true).Values(),
            ReleasedBy = data.Text("released-by") is { } name ? data.LeverOrSwitch(name) : null,
            IsBookedOut = data.YesOrNo("booked-out") ?? false,
        };
        foreach (var key in frame.Keys)
        {
            if (releases[key] is { } release && data.Draft.Levers.FrameOf(release) == id)
            {
                data.Fault(
                    data.PlaceOf("key"),
                    $"{id} could never be unlocked, because its own {release} releases {key}",
                    "Release the key from another frame or a box."
                );
            }
        }

        if (frame.ReleasedBy is { } own && data.Draft.Levers.FrameOf(own) == id)
        {
            data.Fault(
                data.PlaceOf("released-by"),
                $"{id} cannot be released by its own {own}",
                "Name a lever of another frame or a box."
            );
        }
        else if (frame.ReleasedBy is { } lever)
        {
            data.Draft.Levers.Assign(lever, "releases", id, data.PlaceOf("released-by"));
        }

        declared.List(
            Wording.Clauses(
                ("", $"ground frame{Wording.At(data.Metres("at"))}"),
                ("unlocked by", string.Join(" or ", frame.Keys.Select(key => key.SeenFrom(id)))),
                ("released by", frame.ReleasedBy?.SeenFrom(id)),
                ("", frame.IsBookedOut ? "booked out" : null)
            )
        );
        return frame;
    }

    private static Lever ReadLever(Declaration declared, LeverFrame frame)
    {
        var (id, data) = declared;
        Condition? Locking(string key) =>
            data.Condition(key, named =>
                named == id
                    ? new Objection($"{id} cannot be locked by itself", "Name another lever, or remove this part.")
                    : Objection.ToHearsay(data.Draft.Levers, id, named)
            );

        var lever = new Lever(id)
        {
            LockedNormalWhile = Locking("locked-normal-while"),
            LockedReverseWhile = Locking("locked-reverse-while"),
            Needs = Locking("needs"),
            HasClip = data.YesOrNo("clip") ?? false,
            Key = data.Item("key", Kinds.Key),
        };

        // Its converse asks what moving a handle would do, and a lever is restored only some time after its handle has
        // moved.
        if (lever.Needs?.Atoms().FirstOrDefault(atom => atom.State == "restored") is { } restored)
        {
            data.Fault(
                data.PlaceOf("needs"),
                $"{id} cannot need {restored.Item} to be restored",
                "Write \"normal\", or use \"locked-normal-while\"."
            );
        }

        if (lever.Key is { } key && !frame.Keys.Contains(key))
        {
            data.Fault(
                data.PlaceOf("key"),
                $"{key} does not unlock {frame.Id}",
                "Name one of the keys of its ground frame."
            );
        }

        declared.List(
            Wording.Clauses(
                ("", data.Draft.Levers.Describe(id)),
                ("locked normal while", lever.LockedNormalWhile?.ToString()),
                ("locked reverse while", lever.LockedReverseWhile?.ToString()),
                ("needs", lever.Needs?.ToString()),
                ("only with", lever.Key?.SeenFrom(id)),
                ("", lever.HasClip ? "has a clip" : null)
            )
        );
        return lever;
    }

    private void Declare(Declaration frame)
    {
        ConfigObject[] data = [frame.Data];
        var levers = Declaration.In(data, "levers", Kinds.Lever, LeverKeys);
        string[] switchKeys = [.. LeverKeys, .. ControlsReader.SelectorKeys];
        var switches = Declaration.In(data, "switches", Kinds.Switch, switchKeys);
        var selectors = switches.FindAll(each => each.Data.Has("positions"));
        var leverSwitches = switches.FindAll(each => !each.Data.Has("positions"));
        foreach (var selector in selectors.Where(each => !each.Data.IsGarbled))
        {
            selector.Data.Forbid("it has positions", LeverKeys);
        }

        foreach (var leverSwitch in leverSwitches.Where(each => !each.Data.IsGarbled))
        {
            leverSwitch.Data.Forbid("it has no \"positions\"", ControlsReader.SelectorKeys);
        }

        levers.AddRange(leverSwitches);
        List<Declaration> holds = [];
        if (frame.Id.Kind == Kinds.Box)
        {
            levers.AddRange(Declaration.In(data, "releases", Kinds.Release, LeverKeys));
            holds = HoldReader.Declare(frame.Data);
        }

        foreach (var member in levers.Concat(holds))
        {
            frame.Data.Draft.Levers.Mount(member.Id, frame.Id);
        }

        frames.Add(new Members(frame, levers, holds, new ControlsReader(frame.Data, selectors)));
    }

    private sealed record Members(
        Declaration Frame,
        List<Declaration> Levers,
        List<Declaration> Holds,
        ControlsReader Controls
    );
}
