using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Routing;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>One row of a written control table.</summary>
/// <param name="Signal">Null if its name is faulty.</param>
/// <param name="Course">Null if any part of the row is faulty.</param>
internal sealed record WrittenRoute(ConfigObject Data, Item? Signal, Course? Course)
{
    public string Name { get; init; } = "";

    public IReadOnlyList<PointsSetting> Flank { get; init; } = [];

    public IReadOnlyList<Item> OverlapTracks { get; init; } = [];

    public IReadOnlyList<PointsSetting> OverlapPoints { get; init; } = [];

    public Item? Lever { get; init; }

    public bool? IsShunt { get; init; }
}

/// <summary>
/// Reads control tables as they stand. Whether a row suits the track is for the prover to say, so none is repaired
/// here.
/// </summary>
internal sealed class WrittenRouteReader(List<ConfigObject> locations)
{
    private static readonly string[] Keys =
    [
        "from",
        "to",
        "tracks",
        "points",
        "flank",
        "overlap",
        "lever",
        "shunt",
        "conflicts",
    ];

    public List<WrittenRoute> Read() => [.. locations.SelectMany(location => location.Table("routes"), Read)];

    private static WrittenRoute Read(ConfigObject location, HoconField row)
    {
        var name = row.Key.Trim();
        var data = location.Open(row, $"route {name}", Keys);
        data.Require("from", "the entry signal");
        data.Require("to", "the exit signal or the last track");
        data.Require("tracks", "[1A, 1B]");
        var overlap = data.Field("overlap") is { } field
            ? data.Part(field.Value, $"the overlap of {data.Title}", "tracks", "points")
            : null;
        var tracks = Tracks(data);
        var overlapTracks = Tracks(overlap);
        var points = data.Settings("points");
        var flank = data.Settings("flank");
        var overlapPoints = overlap?.Settings("points") ?? [];
        data.Agree([.. points, .. flank, .. overlapPoints]);
        RefuseRepeats(data, tracks, overlapTracks, "overlap");
        RefuseRepeats(data, points, flank, "flank");

        var last = tracks.Count > 0 ? tracks[^1].Value : null;
        var target = data.Text("to") is { } to ? FindTarget(data, to, last) : null;
        var isWhole = last is not null && tracks.Count == data.Values("tracks").Count;
        var signal = data.Text("from") is { } from ? data.RouteSignal(from) : null;
        var course = isWhole && target is not null ? new Course(target, tracks.Values(), points.Values()) : null;
        return new WrittenRoute(data, signal, course)
        {
            Name = name,
            Flank = flank.Values(),
            OverlapTracks = overlapTracks.Values(),
            OverlapPoints = overlapPoints.Values(),
            Lever = data.Item("lever", Kinds.Lever),
            IsShunt = data.YesOrNo("shunt"),
        };
    }

    /// <summary>A signal or a track. Where the name could be either, <see cref="RowAdopter"/> settles it.</summary>
    private static Item? FindTarget(ConfigObject data, HoconText to, Item? last)
    {
        var names = data.Draft.Names;
        bool IsLastTrack(string name) =>
            last is not null
            && Spelling.Key(last.Name) == Spelling.Key(name)
            && !names.Knows(Kinds.Signal, $"{last.Location}/{last.Name}");
        bool IsTrack(string name) => !names.Knows(Kinds.Signal, name) && names.Knows(Kinds.Track, name);
        Item? Resolve(string name) =>
            IsLastTrack(name) ? last : data.Resolve(IsTrack(name) ? Kinds.Track : Kinds.Signal, name);

        var target = last;
        if (!IsLastTrack(to.Text))
        {
            target = IsTrack(to.Text) ? data.Find(Kinds.Track, to) : data.RouteSignal(to);
        }

        data.Draft.Readings.Accept(to, other => Resolve(other) == target);
        return target;
    }

    private static List<Mention<Item>> Tracks(ConfigObject? data) =>
        data?.Mentions("tracks", Kinds.Track, isOrdered: true) ?? [];

    private static void RefuseRepeats<T>(
        ConfigObject data,
        List<Mention<T>> onRoute,
        List<Mention<T>> others,
        string part
    )
    {
        var taken = onRoute.Values().ToHashSet();
        foreach (var (value, place) in others.Where(other => taken.Contains(other.Value)))
        {
            data.Fault(place, $"{data.Title} has {value} both on the route and in its {part}", "Remove one of them.");
        }
    }
}
