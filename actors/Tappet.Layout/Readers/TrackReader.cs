using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>Tracks, and the check that each joint is given from both sides.</summary>
internal sealed class TrackReader(List<ConfigObject> locations)
{
    private const int LowestRow = 1000;

    private readonly List<Declaration> declared = Declaration.In(
        locations,
        "tracks",
        Kinds.Track,
        "line",
        "from",
        "to",
        "up",
        "down",
        "ways",
        "row"
    );

    public TrackPlan Read()
    {
        List<Track> tracks = [];
        List<Joint> joints = [];
        foreach (var (id, data) in declared)
        {
            var reader = new WayReader(id, data);
            var ways = reader.Read();
            var stretch = data.Stretch();
            data.MarkAsRemark("row");
            if (data.Count("row", LowestRow) is { } row)
            {
                data.Draft.Rows[id] = row;
            }

            var line = data.Has("line") ? data.Text("line")?.Text.Trim() : "";
            if (Spelling.Key(id.Name) is WayReader.Buffer or WayReader.Boundary)
            {
                data.Fault(
                    data.Place,
                    $"a track cannot be named {Spelling.Quote(id.Name)}",
                    "Choose another name: this one means that no track follows."
                );
            }
            else if (ways is not null && line is not null && stretch is var (from, to))
            {
                tracks.Add(new Track(id, line, from, to, ways));
                var joined = reader.Ends.Where(end => end.Value.Neighbour is not null);
                joints.AddRange(joined.Select(end => new Joint(id, end.Value.Neighbour!, end.Place, data)));
                var extent = $"{Wording.Stretch(from, to)} ({Wording.Length(to - from)})";
                data.List(id, line.Length > 0 ? $"{line}, {extent}" : extent);
            }
        }

        var areMutual = CheckJoints(joints, [.. tracks.Select(track => track.Id)]);
        var mayLackSome = locations.Exists(location => location.IsGarbled || location.Draft.Names.AreAllExcused);
        return new TrackPlan(tracks, IsWhole: areMutual && tracks.Count == declared.Count && !mayLackSome);
    }

    private static bool CheckJoints(List<Joint> joints, HashSet<Item> sound)
    {
        var given = joints.Select(joint => (joint.From, joint.To)).ToHashSet();
        var oneSided = joints
            .Where(joint => sound.Contains(joint.To) && !given.Contains((joint.To, joint.From)))
            .ToList();
        var leadingTo = oneSided.ToLookup(joint => joint.To);
        var straying = oneSided.Select(joint => joint.From).ToHashSet();
        foreach (var (from, to, place, data) in oneSided)
        {
            // Naming the wrong neighbour also leaves the right one unanswered. That is one mistake, made at the track
            // in the middle.
            var unanswered = leadingTo[from].FirstOrDefault();
            if (unanswered is not null || !straying.Contains(to))
            {
                data.Fault(
                    place,
                    $"unconnected track: {from} leads to {to.SeenFrom(from)}, which does not lead back",
                    unanswered is null
                        ? $"Name {Spelling.Quote(from.Name)} on a side of {to}, or correct this name."
                        : $"Did you mean {Spelling.Quote(unanswered.From.Name)}, which leads here?"
                );
            }
        }

        return oneSided.Count == 0;
    }

    private sealed record Joint(Item From, Item To, Place Place, ConfigObject Data);
}
