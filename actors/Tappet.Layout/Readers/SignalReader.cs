using Tappet.Layout.Loading;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>A signal with what its data says about routes.</summary>
/// <param name="Signal">Null if its kind or position is faulty.</param>
/// <param name="Overlap">What routes to it need beyond it.</param>
internal sealed record SignalEntry(Item Id, ConfigObject Data, Signal? Signal, OverlapRule Overlap);

internal sealed class SignalReader
{
    public const int MaxOverlapTracks = 20;

    private const double FurthestFromEnd = 50;
    private const double Rounding = 1e-6;

    private static readonly TimeSpan ShuntApproachLocking = TimeSpan.FromSeconds(60);
    private static readonly string[] ControlKeys = ["lever", "box", "other-levers"];
    private static readonly string[] RouteKeys =
    [
        "reads-to",
        "accepted-by",
        "approach-locking",
        "approach-tracks",
        "held-while",
        "routes-to",
        .. WorkingReader.PanelKeys,
    ];
    private static readonly string[] OverlapKeys = ["overlap", "standing-time"];
    private static readonly string[] Keys =
    [
        "on",
        "facing",
        "towards",
        "at",
        "kind",
        "withdrawn-while",
        .. ControlKeys,
        .. RouteKeys,
        .. OverlapKeys,
    ];

    private readonly List<(Declaration Signal, SignalKind? Kind)> declared = [];
    private readonly Dictionary<End, Item> guarded = [];

    public SignalReader(List<ConfigObject> locations)
    {
        foreach (var signal in Declaration.In(locations, "signals", Kinds.Signal, Keys))
        {
            var data = signal.Data;
            var kind = data.Has("kind") ? data.Choice<SignalKind>("kind") : SignalKind.Main;
            declared.Add((signal, kind));
            if (kind is not (SignalKind.Automatic or null) && !data.IsGarbled)
            {
                data.Forbid("only an automatic signal's route is always set", "withdrawn-while");
            }

            if (kind == SignalKind.Limit)
            {
                data.Draft.Names.MarkStateless(signal.Id, "it is a limit sign");
                data.Forbid("it is a limit sign", [.. ControlKeys, .. RouteKeys, .. OverlapKeys]);
            }
            else if (kind == SignalKind.Automatic)
            {
                data.Forbid("it is automatic", ControlKeys);
            }
        }
    }

    public List<SignalEntry> Read(TrackPlan plan) => [.. declared.Select(each => Read(each.Signal, each.Kind, plan))];

    public static (Track? Berth, Side? Facing) ReadBerth(ConfigObject data, TrackPlan plan)
    {
        data.Require("on", "the track in rear of it");
        data.Require("facing", "down");
        return (plan.Find(data.Item("on", Kinds.Track)), data.Choice<Side>("facing"));
    }

    private SignalEntry Read(Declaration declaration, SignalKind? kind, TrackPlan plan)
    {
        var (id, data) = declaration;
        var overlap = new OverlapRule(
            data.Count("overlap", MaxOverlapTracks) ?? OverlapRule.Usual.Tracks,
            data.Duration("standing-time") ?? OverlapRule.Usual.Standing
        );
        var approachLocking = data.Duration("approach-locking")
            ?? (kind == SignalKind.Shunt ? ShuntApproachLocking : null);
        var approachTracks = data.Items("approach-tracks", Kinds.Track);
        var at = data.Metres("at");
        if (ReadEnd(data, plan) is not { } end || kind is null || !MayStand(declaration, kind.Value, end))
        {
            return new SignalEntry(id, data, null, overlap);
        }

        var signal = new Signal(id, kind.Value, end, Position(data, at, plan.Find(end.Track)!, end.Side))
        {
            ApproachTracks = approachTracks,
        };
        var what = kind == SignalKind.Limit ? "limit sign" : $"{Spelling.Key($"{kind}")} signal";
        declaration.List($"{end.Side.Word()} {what} on {end.Track.SeenFrom(id)}{Wording.At(signal.Kilometrage)}");
        signal = signal with { ApproachLocking = approachLocking ?? signal.ApproachLocking };
        return new SignalEntry(id, data, signal, overlap);
    }

    private static End? ReadEnd(ConfigObject data, TrackPlan plan)
    {
        var (berth, facing) = ReadBerth(data, plan);
        var towards = data.Text("towards");
        if (berth is null || facing is not { } side || (towards is null && data.Has("towards")))
        {
            return null;
        }

        var ends = berth.Ends.Where(end => end.Side == side).ToList();
        var chosen = towards is null ? ends : ends.FindAll(end => Leads(end, Spelling.Key(towards.Text)));
        if (chosen is [var only])
        {
            if (towards is not null)
            {
                data.Draft.Readings.Accept(towards, key => ends.Where(end => Leads(end, key)).SequenceEqual(chosen));
            }

            return only;
        }

        var choices = ends.Select(NameOf).ToList();
        if (towards is null)
        {
            data.Lacks(
                $"{data.Title} could stand at any of {ends.Count} ends of {berth.Id}",
                $"Add towards = {string.Join(" or ", choices.Distinct().Select(Spelling.Quote))}."
            );
        }
        else if (chosen.Count > 1)
        {
            data.Fault(
                towards.Place,
                $"more than one end of {berth.Id} leads to {Spelling.Quote(towards.Text)}",
                "Write location/name for a track. Give a buffer or boundary a track of its own."
            );
        }
        else if (plan.IsWhole)
        {
            data.Fault(
                towards.Place,
                $"the {side.Word()} side of {berth.Id} does not lead to {Spelling.Quote(towards.Text)}",
                Spelling.DidYouMean(towards.Text, choices)!
            );
        }

        return null;
    }

    private static string NameOf(End end) =>
        end.Neighbour?.Name ?? (end.IsBoundary ? WayReader.Boundary : WayReader.Buffer);

    private static bool Leads(End end, string key) =>
        Spelling.Key(NameOf(end)) == key
        || (end.Neighbour is { } next && Spelling.Key($"{next.Location}/{next.Name}") == key);

    private bool MayStand(Declaration signal, SignalKind kind, End end)
    {
        var (id, data) = signal;
        if (kind != SignalKind.Limit && end.Neighbour is null)
        {
            data.Fault(
                data.PlaceOf("facing"),
                $"{id} faces a {NameOf(end)}, and needs a track beyond it",
                "Turn it round, add a track beyond it, or give it kind = limit."
            );
            return false;
        }

        if (!guarded.TryAdd(end, id))
        {
            data.Fault(
                data.Place,
                $"{id} stands at the same end of {end.Track} as {guarded[end].SeenFrom(id)}",
                "An end has one signal: move one of them, or divide the track."
            );
            return false;
        }

        return true;
    }

    private static double Position(ConfigObject data, double? given, Track berth, Side side)
    {
        var low = side == Side.Up ? berth.From : Math.Max(berth.From, berth.To - FurthestFromEnd);
        var high = side == Side.Up ? Math.Min(berth.To, berth.From + FurthestFromEnd) : berth.To;
        if (given < low - Rounding || given > high + Rounding)
        {
            var furthest = Wording.Length(FurthestFromEnd);
            data.Fault(
                data.PlaceOf("at"),
                $"{data.Title} must stand on {berth.Id}, within {furthest} of its {side.Word()} end",
                $"Give {Wording.Stretch(low, high)}, or move the end of the track."
            );
        }

        return given ?? berth.Kilometrage(side);
    }
}
