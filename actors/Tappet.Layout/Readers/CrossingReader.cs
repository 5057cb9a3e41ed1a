using Tappet.Layout.Loading;
using Tappet.Layout.Routing;

namespace Tappet.Layout.Readers;

internal sealed class CrossingReader
{
    private static readonly TimeSpan SlowestBooms = TimeSpan.FromSeconds(30);
    private static readonly string[] WarningKeys = ["strike-in", "lights-first", "warning", "boom-time"];

    private readonly List<(Declaration Crossing, Protection? Protection)> declared = [];

    public CrossingReader(List<Section> locations)
    {
        foreach (var crossing in Declaration.In(locations, "crossings", Kinds.Crossing, ["at", "protection", "tracks", .. WarningKeys]))
        {
            var data = crossing.Data;
            var protection = data.Has("protection") ? data.Choice<Protection>("protection") : Protection.Booms;
            declared.Add((crossing, protection));
            if (protection == Protection.Passive)
            {
                data.Draft.Names.MarkStateless(crossing.Id, "it is passive");
                data.Forbid("it is passive", WarningKeys);
            }
        }
    }

    private enum Protection
    {
        Booms,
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
            if (protection != Protection.Booms)
            {
                data.List(id, $"passive crossing{Wording.At(at)}");
                continue;
            }

            data.Require("at", "1.250km");
            data.Require("tracks", "[1A, 2A]");
            var usual = new Crossing(id, at ?? 0, tracks);
            var crossing = usual with
            {
                LightsFirst = data.Duration("lights-first") ?? usual.LightsFirst,
                Warning = data.Duration("warning") ?? usual.Warning,
                BoomTime = data.Duration("boom-time", SlowestBooms) ?? usual.BoomTime,
            };
            var strikeIn = data.Metres("strike-in") ?? crossing.Warning.TotalSeconds * lineSpeed;
            sites.Add(new CrossingSite(crossing, strikeIn));
            data.List(id, $"booms{Wording.At(at)} over {Wording.Names(tracks)}; strike-in {Wording.Length(strikeIn)}");
        }

        return sites;
    }

    private static List<Item> ReadTracks(Section data, double? at, TrackPlan plan)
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
                $"That track runs from {Wording.Kilometrage(track.From)} to {Wording.Kilometrage(track.To)}: correct the kilometrage or the track.");
        }

        return [.. mentions.Select(mention => mention.Value)];
    }
}
