using Tappet.Layout.Conditions;
using Tappet.Layout.Hocon;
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

    private static readonly string[] Keys = ["at", "protection", "tracks", .. WarningKeys];

    private readonly Dictionary<Item, (ConfigObject Data, Crossing Fitted)> active = [];
    private readonly List<(Declaration Crossing, Protection? Protection)> declared = [];

    public CrossingReader(List<ConfigObject> locations)
    {
        foreach (var crossing in Declaration.In(locations, "crossings", Kinds.Crossing, Keys))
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
            var byHandFrom = data.Mentions("by-hand-from", data.RouteSignal).Values();
            var site = new CrossingSite(crossing, strikeIn) { ByHandFrom = byHandFrom };
            sites.Add(site);
            data.List(id, Describe(site, protection.Value, at));
        }

        return sites;
    }

    /// <summary>For each signal, the conditions under which master emergency switches hold it.</summary>
    public ILookup<Item, Condition> ReadEmergencyHolds()
    {
        List<(Item Signal, Condition While)> holds = [];
        foreach (var (crossing, (data, _)) in active)
        {
            foreach (var (signal, _) in data.Mentions("master-emergency", name => Held(data, name)))
            {
                holds.Add((signal, new Condition.Is(crossing, "isolated")));
            }
        }

        return holds.ToLookup(hold => hold.Signal, hold => hold.While);
    }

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

    private static string Describe(CrossingSite site, Protection protection, double? at)
    {
        var advanceWarning = site.Crossing.AdvanceWarning;
        return Wording.Clauses(
            ("", $"{Spelling.Key($"{protection}")}{Wording.At(at)} over {Wording.Names(site.Crossing.Tracks)}"),
            ("strike-in", Wording.Length(site.StrikeIn)),
            ("advance warning", advanceWarning == TimeSpan.Zero ? null : Quantities.Format(advanceWarning)),
            ("started by hand from", Wording.Names(site.ByHandFrom))
        );
    }

    private static Item? Held(ConfigObject data, HoconText name)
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
            HasButtons = (data.YesOrNo("buttons") ?? false) || data.Has("by-hand-from"),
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
        foreach (var (isFitted, item, does) in fittings)
        {
            if (!isFitted || !data.Draft.Names.DeclareDerived(item, data.Place))
            {
                continue;
            }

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
        var mentions = data.Mentions("tracks", Kinds.Track);
        var missed = mentions.FindAll(each => plan.Find(each.Value) is { } track && (at < track.From || at > track.To));

        // If it is on none of its tracks, the one mistake is its own kilometrage.
        var isOnNone = missed.Count == mentions.Count;
        var reported = isOnNone ? missed.Take(1) : missed;
        foreach (var (id, place) in reported)
        {
            var track = plan.Find(id)!;
            var stretch = Wording.Stretch(track.From, track.To);
            data.Fault(
                isOnNone ? data.PlaceOf("at") : place,
                $"{data.Title}{Wording.At(at)} is not on {id}",
                $"That track runs from {stretch}: correct the kilometrage or the track."
            );
        }

        return mentions.Values();
    }
}
