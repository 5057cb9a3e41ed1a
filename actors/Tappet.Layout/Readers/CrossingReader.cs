using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

internal sealed class CrossingReader
{
    /// <summary>
    /// A second to find that another node's track has gone silent, and one more for the outputs of a dead node to
    /// expire.
    /// </summary>
    private static readonly TimeSpan LatestStart = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan SlowestBooms = TimeSpan.FromSeconds(30);
    private static readonly string[] BarrierKeys = ["lights-first", "boom-time"];

    private static readonly string[] WarningKeys =
    [
        "strike-in",
        "warning",
        "advance-warning",
        .. BarrierKeys,
        "buttons",
        "by-hand-from",
        "manual-operation",
        "master-emergency",
        "road-signals",
        "warns-while",
        "suppressed-while",
        "bells-silent-while",
    ];

    private readonly Dictionary<Item, (ConfigObject Data, Crossing Fitted)> active = [];
    private readonly List<(Declaration Crossing, Protection? Protection)> declared = [];

    public CrossingReader(List<ConfigObject> locations)
    {
        foreach (
            var crossing in Declaration.In(
                locations,
                "crossings",
                Kinds.Crossing,
                ["at", "protection", "tracks", .. WarningKeys]
            )
        )
        {
            var data = crossing.Data;
            var protection = data.Has("protection") ? data.Choice<Protection>("protection") : Protection.Booms;
            declared.Add((crossing, protection));
            if (protection == Protection.Passive)
            {
                data.Draft.Names.MarkStateless(crossing.Id, "it is passive");
                data.Forbid("it is passive", WarningKeys);
            }
            else
            {
                active[crossing.Id] = (data, DeclareFittings(crossing, protection));
            }
        }
    }

    private enum Protection
    {
        Booms,
        Gates,
        Lights,
        Passive,
    }

    /// <summary>Lists them all, and gives those that have warning equipment.</summary>
    public List<CrossingSite> Read(TrackPlan plan, double lineSpeed)
    {
        List<CrossingSite> sites = [];
        foreach (var ((id, data), protection) in declared)
        {
            var at = data.Metres("at");
            var tracks = ReadTracks(data, at, plan);
            if (protection is Protection.Passive or null)
            {
                data.List(id, $"passive crossing{Wording.At(at)}");
                continue;
            }

            data.Require("at", "1.250km");
            data.Require("tracks", "[1A, 2A]");
            var usual = active[id].Fitted with { Kilometrage = at ?? 0, Tracks = tracks };
            var crossing = usual with
            {
                LightsFirst = data.Duration("lights-first") ?? usual.LightsFirst,
                Warning = data.Duration("warning") ?? usual.Warning,
                AdvanceWarning = data.Duration("advance-warning") ?? TimeSpan.Zero,
                BoomTime = data.Duration("boom-time", SlowestBooms) ?? usual.BoomTime,
            };
            var strikeIn = data.Metres("strike-in")
                ?? (LatestStart + crossing.AdvanceWarning + crossing.Warning).TotalSeconds * lineSpeed;
            sites.Add(
                new CrossingSite(crossing, strikeIn)
                {
                    ByHandFrom = [.. data.Mentions("by-hand-from", data.RouteSignal).Select(each => each.Value)],
                }
            );
            data.List(
                id,
                Wording.Clauses(
                    ("", $"{Spelling.Key($"{protection}")}{Wording.At(at)} over {Wording.Names(tracks)}"),
                    ("strike-in", Wording.Length(strikeIn)),
                    (
                        "advance warning",
                        crossing.AdvanceWarning == TimeSpan.Zero ? null : Quantities.Format(crossing.AdvanceWarning)
                    ),
                    ("started by hand from", Wording.Names(sites[^1].ByHandFrom))
                )
            );
        }

        return sites;
    }

    /// <summary>For each signal, the conditions under which master emergency switches hold it.</summary>
    public ILookup<Item, Condition> ReadEmergencyHolds() =>
        active
            .SelectMany(each =>
                each.Value.Data.Mentions("master-emergency", name => Held(each.Value.Data, name))
                    .Select(signal => (Signal: signal.Value, Crossing: each.Key))
            )
            .ToLookup(each => each.Signal, Condition (each) => new Condition.Is(each.Crossing, "isolated"));

    public Crossing WithConditions(Crossing crossing)
    {
        var data = active[crossing.Id].Data;
        Condition? Read(string key) =>
            data.Condition(key, named =>
                named == crossing.Id ? new Objection($"{named} cannot depend on itself", "Remove this part.") : null
            );
        var read = crossing with
        {
            WarnsWhile = Read("warns-while"),
            SuppressedWhile = Read("suppressed-while"),
            BellsSilentWhile = Read("bells-silent-while"),
        };
        data.Draft.Describe(
            crossing.Id,
            Wording.Clauses(
                ("warns while", read.WarnsWhile?.ToString()),
                ("suppressed while", read.SuppressedWhile?.ToString()),
                ("bells silent while", read.BellsSilentWhile?.ToString())
            )
        );
        return read;
    }

    private static Item? Held(ConfigObject data, Hocon.HoconText name)
    {
        var signal = data.Find(Kinds.Signal, name);
        if (signal is not null && data.Draft.Names.WhyStateless(signal) is { } because)
        {
            data.Fault(name.Place, $"{signal} cannot be held at stop, because {because}", "Remove it from this list.");
        }

        return signal;
    }

    /// <summary>Its buttons and switches are named after it, and conditions may name them.</summary>
    private static Crossing DeclareFittings(Declaration declaration, Protection? protection)
    {
        var (id, data) = declaration;
        if (protection == Protection.Lights)
        {
            data.Forbid("it has only lights", BarrierKeys);
        }

        var crossing = new Crossing(id, 0, [])
        {
            HasBarriers = protection != Protection.Lights,
            HasButtons = data.Has("by-hand-from") | (data.YesOrNo("buttons") ?? false),
            HasManualOperation = data.YesOrNo("manual-operation") ?? false,
            HasMasterEmergency = data.Has("master-emergency"),
            IsLinkedToRoadSignals = data.YesOrNo("road-signals") ?? false,
        };
        (bool IsFitted, Item Item, string Does)[] fittings =
        [
            (crossing.HasButtons, crossing.StartButton, "starts"),
            (crossing.HasButtons, crossing.CancelButton, "cancels a start by hand of"),
            (crossing.HasButtons, crossing.StartLamp, "flashes during any advance warning, then is lit by"),
            (crossing.HasManualOperation, crossing.ManualOperation, "works"),
            (crossing.HasMasterEmergency, crossing.MasterEmergency, "holds any signals that protect"),
            (crossing.IsLinkedToRoadSignals, crossing.RoadSignalsLamp, "lit while the road signals are called by"),
        ];
        foreach (
            var (_, item, does) in fittings.Where(each =>
                each.IsFitted && data.Draft.Names.DeclareDerived(each.Item, data.Place)
            )
        )
        {
            data.List(item, $"{does} {id}");
            if (item.Kind == Kinds.Switch)
            {
                data.Draft.Names.GiveStates(item, ["off", "on"]);
            }
        }

        return crossing;
    }

    private static List<Item> ReadTracks(ConfigObject data, double? at, TrackPlan plan)
    {
        var mentions = data.Mentions("tracks", name => data.Find(Kinds.Track, name));
        var missed = mentions.FindAll(each => plan.Find(each.Value) is { } track && (at < track.From || at > track.To));

        // If it is on none of its tracks, the one mistake is its own kilometrage.
        foreach (var (id, place) in missed.Count == mentions.Count ? missed.Take(1) : missed)
        {
            var track = plan.Find(id)!;
            data.Fault(
                missed.Count == mentions.Count ? data.PlaceOf("at") : place,
                $"{data.Title}{Wording.At(at)} is not on {id}",
                $"That track runs from {Wording.Kilometrage(track.From)} to {Wording.Kilometrage(track.To)}: correct the kilometrage or the track."
            );
        }

        return [.. mentions.Select(mention => mention.Value)];
    }
}
