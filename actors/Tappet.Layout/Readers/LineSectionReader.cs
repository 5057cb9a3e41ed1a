using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

/// <summary>Single-line and bidirectional sections, and the routes that run over each.</summary>
internal sealed class LineSectionReader(List<Section> locations)
{
    private readonly List<Declaration> declared = Declaration.In(locations, "sections", Kinds.Section, "tracks", "held-while");
    private readonly Dictionary<Item, Declaration> byTrack = [];

    public void ReadTracks(TrackPlan plan)
    {
        foreach (var section in declared)
        {
            var data = section.Data;
            data.Require("tracks", "[1A, 1B]");
            foreach (var (track, place) in data.Mentions("tracks", name => data.Find(Kinds.Track, name)))
            {
                if (!byTrack.TryAdd(track, section))
                {
                    data.Fault(place, $"{track} is already in {byTrack[track].Id}", "A track is in one section: remove it from the other.");
                }
                else if (plan.Find(track)?.Ends.Any(end => end.IsBoundary) == true)
                {
                    data.Fault(place, $"{track} is at a boundary, where trains come in without a signal", "Leave it out of the section, and put a signal between them.");
                }
            }
        }
    }

    public Route Mark(Route route, Signal signal, Topology topology)
    {
        var berth = byTrack.GetValueOrDefault(signal.Berth);
        List<RouteSection> sections = [];
        foreach (var (track, before) in route.Tracks.Zip(route.Tracks.Prepend(signal.Berth)))
        {
            if (byTrack.GetValueOrDefault(track) is not { } section || sections.Exists(each => each.Section == section.Id))
            {
                continue;
            }

            sections.Add(new(section.Id, (topology.Joint(track, before)?.Side.Opposite()) ?? signal.At.Side));
            if (signal.Kind == SignalKind.Automatic && berth != section)
            {
                section.Data.Fault(section.Data.PlaceOf("tracks"), $"{signal.Id} is automatic, and would let trains into {section.Id} at any time", "Make it a main signal, with \"set-while\" if it works by itself.");
            }
        }

        return route with { Sections = sections };
    }

    public List<LineSection> Read() =>
    [
        .. declared.Select(each =>
        {
            var section = new LineSection(each.Id, [.. byTrack.Where(entry => entry.Value == each).Select(entry => entry.Key)]) { HeldWhile = each.Data.Condition("held-while") };
            each.List(Wording.Clauses(("one way at a time over", Wording.Names(section.Tracks)), ("held while", section.HeldWhile?.ToString())));
            return section;
        }),
    ];
}
