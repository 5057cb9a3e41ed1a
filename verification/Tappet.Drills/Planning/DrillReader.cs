using System.Globalization;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Drills;

/// <summary>
/// Reads a written drill. A bad one throws a <see cref="BadInputException"/> that holds all its faults.
/// </summary>
internal sealed class DrillReader
{
    private const string Folder = "config/drills/";
    private const string Extension = ".conf";
    private static readonly ResourceFiles Embedded = new(typeof(DrillReader).Assembly, Folder);
    private static readonly TimeSpan Longest = TimeSpan.FromDays(1);
    private static readonly string[] Keys = ["description", "seed", "nodes", "standbys", "plant", "steps"];
    private static readonly string[] Actions = ["train", "do", "await", "fault"];

    private readonly DrillSetup setup;
    private readonly ConfigObject data;
    private readonly List<IReadOnlyList<string>> nodes = [];

    private DrillReader(DrillSetup setup, ConfigObject data)
    {
        this.setup = setup;
        this.data = data;
    }

    public static IEnumerable<string> BuiltInFor(string railway) =>
        Embedded
            .Names.Where(name => name.StartsWith($"{Folder}{Spelling.Key(railway)}/", StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name));

    /// <param name="railway">As the user named it.</param>
    public static Drill Load(DrillSetup setup, string railway, string nameOrPath)
    {
        List<string> names = [.. BuiltInFor(railway)];
        string key = Spelling.Key(nameOrPath);
        if (names.Contains(key))
        {
            return Read(setup, $"{Folder}{Spelling.Key(railway)}/{key}{Extension}", Embedded);
        }

        if (Path.Exists(nameOrPath) || nameOrPath.AsSpan().ContainsAny("./\\"))
        {
            return Read(setup, nameOrPath, new DiskFiles());
        }

        string builtIn = names.Count == 0 ? string.Empty : $", or one of: {string.Join(", ", names)}";
        throw new BadInputException(
            Place.StartOf(nameOrPath),
            $"this railway has no drill named {Spelling.Quote(nameOrPath)}",
            $"Give the path of a {Extension} file{builtIn}."
        );
    }

    private static Drill Read(DrillSetup setup, string file, ISourceFiles files)
    {
        var faults = new Faults();
        var damage = new SyntaxDamage();
        var root = HoconReader.Read(file, files, faults, damage, refusesUnmet: true);
        faults.ThrowIfAny();
        var data = new ConfigObject(new Draft(faults, damage), string.Empty, "a drill", root.Place, root, Keys);
        var drill = new DrillReader(setup, data).Read();
        faults.ThrowIfAny();
        return drill;
    }

    private Drill Read()
    {
        data.Require("steps", "[{ at = 0s, train = SIGNAL, to = TRACK }]");
        foreach (var node in data.Values("nodes"))
        {
            var names = (node as HoconList)?.Items ?? [node];
            ReadNode(names.Select(value => data.AsText(value, "nodes")).OfType<HoconText>());
        }

        if (setup.Layouts.Of(nodes).Division.Flaw() is { } flaw)
        {
            data.Fault(data.PlaceOf("nodes"), flaw, "Put two of them on one node.");
        }

        bool hasStandbys = data.YesOrNo("standbys") ?? false;
        var seed = data.Count("seed", int.MaxValue) ?? 1;
        var steps = data.Values("steps").Select(step => ReadStep(step, hasStandbys)).OfType<Step>();
        return new(seed, nodes, [.. steps.OrderBy(step => step.At)])
        {
            Description = data.Text("description")?.Text,
            HasStandbys = hasStandbys,
            Plants = [.. data.Texts("plant").Select(PlantOf).OfType<PlantedBug>()],
        };
    }

    private PlantedBug? PlantOf(HoconText text) => OneOf(text, "planted fault", Enum.GetValues<PlantedBug>());

    private void ReadNode(IEnumerable<HoconText> names)
    {
        List<string> hosted = [];
        nodes.Add(hosted);
        foreach (var name in names)
        {
            if (LocationOf(name) is { } location && nodes.Exists(node => node.Contains(location)))
            {
                data.Fault(name.Place, $"{location} is already on a node", "Name each location once.");
            }
            else if (LocationOf(name) is { } free)
            {
                hosted.Add(free);
            }
        }

        if (hosted.Count == 0)
        {
            nodes.Remove(hosted);
        }
    }

    private Step? ReadStep(HoconValue value, bool hasStandbys)
    {
        var step = data.Part(
            value,
            "a step",
            ["at", .. Actions, "to", "length", "for", "target", "other", "rate", "by"]
        );
        step.Require("at", "30s");
        var at = step.Duration("at") ?? default;
        switch (Actions.Where(step.Has).ToList())
        {
            case ["train"]:
                step.Forbid("it is a train", "for", "target", "other", "rate", "by");
                return ReadTrain(step, at);
            case ["do"]:
                step.Forbid("it is a command", "to", "length", "target", "other", "rate", "by");
                return CommandOf(step.Text("do")) is { } command
                    ? new Step.Do(at, command, step.Duration("for", Longest) ?? TimeSpan.FromMinutes(1))
                    : null;
            case ["await"]:
                step.Forbid("it only waits", "to", "length", "target", "other", "rate", "by");
                return ItemOf(step.Text("await"), Kinds.Track) is { } track
                    ? new Step.Await(at, track, step.Duration("for", Longest))
                    : null;
            case ["fault"]:
                step.Forbid("it is a fault", "to", "length");
                return step.Text("fault") is { } name && OneOf(name, "fault", FaultKinds.All) is { } kind
                    ? ReadFault(step, at, kind, hasStandbys)
                    : null;
            default:
                step.Lacks("a step does exactly one thing", $"Give it one of {string.Join(", ", Actions)}.");
                return null;
        }
    }

    private Step.Train? ReadTrain(ConfigObject step, TimeSpan at)
    {
        step.Require("to", "TRACK");
        var from = ItemOf(step.Text("train"), Kinds.Signal);
        var to = ItemOf(step.Text("to"), Kinds.Track);
        var length = step.Metres("length") ?? 100;
        if (length is < 1 or > 10_000)
        {
            step.Fault(step.PlaceOf("length"), "a train is from 1m to 10km long", "Give a length between them.");
        }

        if (from is not null && !setup.Journeys.Entrances.Contains(from))
        {
            step.Fault(
                step.PlaceOf("train"),
                $"trains do not come on at {from}",
                $"They come on at: {Names(setup.Journeys.Entrances)}."
            );
        }
        else if (from is not null && to is not null && setup.Journeys.Find(from, to) is null)
        {
            step.Fault(
                step.PlaceOf("to"),
                $"no routes lead from {from} to an end on {to}",
                $"They end on: {Names(setup.Journeys.From(from).Select(journey => journey.To))}."
            );
        }

        return from is null || to is null ? null : new(at, from, to, (int)length);
    }

    private Step.Fault? ReadFault(ConfigObject step, TimeSpan at, FaultKind kind, bool hasStandbys)
    {
        string word = FaultKinds.Word(kind);
        (string Key, bool Applies, string? Example)[] keys =
        [
            ("for", kind != FaultKind.ClockJump, "30s"),
            ("target", true, kind.IsPacketFault() ? null : "NAME"),
            ("other", kind.IsPartition(), null),
            ("rate", kind.MostRate() > 0, "1%"),
            ("by", kind is FaultKind.Delay or FaultKind.ClockJump, "100ms"),
        ];
        step.Forbid($"{word} has no use for it", [.. keys.Where(each => !each.Applies).Select(each => each.Key)]);
        foreach (var (key, _, example) in keys.Where(each => each is { Applies: true, Example: not null }))
        {
            step.Require(key, example!);
        }

        var fault = new Step.Fault(
            at,
            kind,
            TargetOf(step.Text("target"), kind),
            step.Duration("for", Longest) ?? default
        )
        {
            Other = TargetOf(step.Text("other"), kind),
            Rate = RateOf(step.Text("rate"), kind),
            By =
                kind == FaultKind.ClockJump
                    ? JumpOf(step.Text("by"))
                    : step.Duration("by", TimeSpan.FromMinutes(1)) ?? default,
        };
        bool needsTwoNodes = kind.IsPartition() || (kind.IsPacketFault() && kind != FaultKind.Duplication);
        if (kind == FaultKind.Takeover && !hasStandbys)
        {
            step.Lacks("a takeover needs a standby", "Add standbys = yes to the drill.");
        }
        else if (needsTwoNodes && IsWithinOneNode(fault))
        {
            step.Lacks(
                $"{word} comes between nodes, and here there is only one",
                "Give a location a node of its own, as in nodes = [[LOCATION]]."
            );
        }

        return fault;
    }

    private bool IsWithinOneNode(Step.Fault fault)
    {
        var layout = setup.Layouts.Of(nodes);
        return layout.Count == 1
            || (
                fault is { Target.Location: { } one, Other.Location: { } other }
                && layout.Host(one) == layout.Host(other)
            );
    }

    private Party TargetOf(HoconText? text, FaultKind kind)
    {
        if (text is null || (kind != FaultKind.ActorCrash && kind.Fails() is null))
        {
            return new(null, text is null ? null : LocationOf(text));
        }

        if (kind.Fails() is { } equipment)
        {
            return new(ItemOf(text, equipment), null);
        }

        if (text.Text.Split(' ', 2) is [var itsKind, var name] && setup.Equipment.Contains(Spelling.Key(itsKind)))
        {
            return new(ItemOf(text with { Text = name }, Spelling.Key(itsKind)), null);
        }

        data.Fault(
            text.Place,
            $"{Spelling.Quote(text.Text)} does not name an actor",
            $"Give its kind and its name. The kinds are: {string.Join(", ", setup.Equipment.Select(each => each.Key))}."
        );
        return Party.Everyone;
    }

    private decimal RateOf(HoconText? text, FaultKind kind)
    {
        if (text is null)
        {
            return 0;
        }

        int least = kind == FaultKind.ClockDrift ? -kind.MostRate() : 0;
        string number = text.Text.EndsWith('%') ? text.Text[..^1] : string.Empty;
        bool isNumber = decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal rate);
        if (isNumber && rate >= least && rate <= kind.MostRate())
        {
            return rate;
        }

        data.Fault(
            text.Place,
            $"{Spelling.Quote(text.Text)} is not a rate of {FaultKinds.Word(kind)}",
            $"Give from {least}% to {kind.MostRate()}%."
        );
        return 0;
    }

    private TimeSpan JumpOf(HoconText? text)
    {
        bool isBack = text?.Text.StartsWith('-') == true;
        string unsigned = text?.Text[(isBack ? 1 : 0)..] ?? "0s";
        var most = isBack ? FaultKinds.MostJumpBack : FaultKinds.MostJumpAhead;
        if (Quantities.TryDuration(unsigned, out var size, out _) && size <= most)
        {
            return isBack ? -size : size;
        }

        data.Fault(
            text!.Place,
            $"{Spelling.Quote(text.Text)} is not a jump that the deadlines allow for",
            $"Give from {Quantities.Format(-FaultKinds.MostJumpBack)} to {Quantities.Format(FaultKinds.MostJumpAhead)}."
        );
        return default;
    }

    private Command? CommandOf(HoconText? text)
    {
        if (text is null)
        {
            return null;
        }

        try
        {
            var command = new CommandReader(setup.Catalogue).Read(text.Text, null, CommentsAfterText.None);
            return command is Command.Operate or Command.Press or Command.Expect
                ? command
                : throw new NotUnderstoodException(
                    1,
                    "a drill can only give an order or expect a state of equipment",
                    "Trains, faults and time have keys of their own."
                );
        }
        catch (NotUnderstoodException fault)
        {
            data.Draft.Faults.Add(text.Place, fault.Message, fault.Suggestion);
            return null;
        }
    }

    private Item? ItemOf(HoconText? text, string kind)
    {
        string key = Spelling.Key(text?.Text ?? string.Empty);
        List<Item> found =
        [
            .. setup
                .Equipment[kind]
                .Where(item => Spelling.Key(item.Name) == key || Spelling.Key($"{item.Location}/{item.Name}") == key),
        ];
        if (text is not null && found.Count != 1)
        {
            data.Fault(
                text.Place,
                $"there is {(found.Count == 0 ? "no" : "more than one")} {kind} {Spelling.Quote(text.Text)}",
                $"Give one of: {Names(found.Count == 0 ? setup.Equipment[kind] : found)}."
            );
        }

        return found is [var only] ? only : null;
    }

    private string? LocationOf(HoconText text)
    {
        string? location = setup.Catalogue.LocationOrNull(text.Text);
        if (location is null)
        {
            data.Fault(
                text.Place,
                $"there is no location {Spelling.Quote(text.Text)}",
                $"Give one of: {string.Join(", ", setup.Railway.Locations.Select(each => each.Id))}."
            );
        }

        return location;
    }

    private T? OneOf<T>(HoconText text, string what, IReadOnlyList<T> values)
        where T : struct, Enum
    {
        var found = FaultKinds.Parse<T>(text.Text);
        if (found is null)
        {
            data.Fault(
                text.Place,
                $"there is no {what} {Spelling.Quote(text.Text)}",
                $"Give one of: {string.Join(", ", values.Select(FaultKinds.Word))}."
            );
        }

        return found;
    }

    private string Names(IEnumerable<Item> items) => string.Join(", ", items.Select(setup.Catalogue.NameOf));
}
