using Tappet.Layout.Conditions;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>Single-line and bidirectional sections, and the routes that run over each.</summary>
internal sealed class LineSectionReader
{
    private readonly List<Declaration> declared;
    private readonly Dictionary<Item, (List<Declaration> Halves, List<Declaration> Others)> keys = [];
    private readonly Dictionary<Item, Declaration> byTrack = [];

    public LineSectionReader(List<ConfigObject> locations)
    {
        declared = Declaration.In(locations, "sections", Kinds.Section, "tracks", "held-while", "half-staffs", "keys");
        foreach (var (id, data) in declared)
        {
            var halves = Declaration.In([data], "half-staffs", Kinds.Key, "inscribed");
            var others = Declaration.In([data], "keys", Kinds.Key, "locks", "also-locks");
            keys.Add(id, (halves, others));
        }
    }

    public void ReadTracks(TrackPlan plan)
    {
        foreach (var section in declared)
        {
            var data = section.Data;
            data.Require("tracks", "[1A, 1B]");
            foreach (var (track, place) in data.Mentions("tracks", Kinds.Track))
            {
                if (!byTrack.TryAdd(track, section))
                {
                    data.Fault(
                        place,
                        $"{track} is already in {byTrack[track].Id}",
                        "A track is in one section: remove it from the other."
                    );
                }
                else if (plan.Find(track)?.Ends.Any(end => end.IsBoundary) == true)
                {
                    data.Fault(
                        place,
                        $"{track} is at a boundary, where trains come in without a signal",
                        "Leave it out of the section, and put a signal between them."
                    );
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
            var section = byTrack.GetValueOrDefault(track);
            if (section is null || sections.Exists(each => each.Section == section.Id))
            {
                continue;
            }

            var towards = topology.Joint(track, before)?.Side.Opposite() ?? signal.At.Side;
            sections.Add(new(section.Id, towards));
            if (signal.Kind == SignalKind.Automatic && berth != section)
            {
                section.Data.Fault(
                    section.Data.PlaceOf("tracks"),
                    $"{signal.Id} is automatic, and would let trains into {section.Id} at any time",
                    "Make it a main signal, with \"set-while\" if it works by itself."
                );
            }
        }

        return route with
        {
            Sections = sections,
        };
    }

    public List<LineSection> Read() => [.. declared.Select(Read)];

    private static SectionKey ReadKey(Declaration key, Declaration section)
    {
        var data = key.Data;
        List<(Item Section, Side? Against)> locks = [(section.Id, data.Choice<Side>("locks"))];
        foreach (var field in data.Table("also-locks"))
        {
            var other = data.Draft.Names.Find(Kinds.Section, field.Key, data.Location, field.Place);
            string? word = data.AsText(field.Value, field.Key) is { } text ? Spelling.Key(text.Text) : null;
            if (other == section.Id)
            {
                data.Fault(field.Place, $"{key.Id} already locks {other}", "Use \"locks\" for its own section.");
            }
            else if (word is not (null or "up" or "down" or "both"))
            {
                data.Fault(field.Value.Place, $"{Spelling.Quote(word)} is not a direction", "Write up, down or both.");
            }
            else if (other is not null)
            {
                Side? against = word switch
                {
                    "up" => Side.Up,
                    "down" => Side.Down,
                    _ => null,
                };
                locks.Add((other, against));
                data.Draft.Readings.Accept(field, name => data.Resolve(Kinds.Section, name) == other);
            }
        }

        var described = locks.Select(each => DescribeLock(each.Section, each.Against));
        data.List(key.Id, $"locks {string.Join(" and ", described)}", section.Data);
        var locked =
            from each in locks
            from side in Enum.GetValues<Side>()
            where each.Against is null || each.Against == side
            select new RouteSection(each.Section, side);
        return new(key.Id, [.. locked]);
    }

    private static string DescribeLock(Item section, Side? against) =>
        against is { } side ? $"{section} against {side.Word()} routes" : $"{section}";

    private LineSection Read(Declaration declaration)
    {
        var (id, data) = declaration;
        var (halves, others) = keys[id];
        if (halves.Count > 2)
        {
            data.Fault(
                data.PlaceOf("half-staffs"),
                $"{id} has {halves.Count} half staffs",
                "A section has one at each end."
            );
        }

        foreach (var half in halves)
        {
            var inscribed = half.Data.Remark("inscribed");
            half.Data.List(half.Id, Wording.Clauses(("half pilot staff of", $"{id}"), ("inscribed", inscribed)), data);
        }

        var tracks = byTrack.Where(entry => entry.Value == declaration).Select(entry => entry.Key);
        var section = new LineSection(id, [.. tracks])
        {
            HeldWhile = data.Condition("held-while"),
            HalfStaffs = halves.ConvertAll(half => half.Id),
            Keys = others.ConvertAll(key => ReadKey(key, declaration)),
        };
        declaration.List(
            Wording.Clauses(
                ("one way at a time over", Wording.Names(section.Tracks)),
                ("held while", section.HeldWhile?.ToString())
            )
        );
        return section;
    }
}
