using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>The ends of one track and the ways between them, from its two sides or from a list of ways.</summary>
internal sealed class WayReader(Item track, ConfigObject data)
{
    public const string Buffer = "buffer";
    public const string Boundary = "boundary";
    public const int MaxEndsOnASide = 32;
    public const int MaxListedWays = 256;

    private readonly List<Mention<End>> ends = [];
    private bool isFaulty;

    public IReadOnlyList<Mention<End>> Ends => ends;

    /// <summary>Null after a fault.</summary>
    public List<Way>? Read()
    {
        var ways = data.Has("ways") ? FromList() : FromSides();
        return isFaulty ? null : ways;
    }

    private List<Way> FromSides()
    {
        var ups = Leaves(Side.Up);
        var downs = Leaves(Side.Down);
        List<Way> ways =
        [
            .. from up in ups
            from down in downs
            let needs = up.Needs.Union(down.Needs).ToList()
            where !PointsSetting.Clash(needs, needs)
            select new Way(up.End, down.End, needs),
        ];
        bool HasWay(End end) => ways.Exists(way => way.In == end || way.Out == end);
        var cutOff = ends.FindIndex(end => !HasWay(end.Value));
        if (!isFaulty && cutOff >= 0)
        {
            Fault(
                ends[cutOff].Place,
                $"no way through {track} leads here, because it would need the same points both normal and reverse",
                "Correct the names of the points."
            );
        }

        return ways;
    }

    private List<Leaf> Leaves(Side side)
    {
        if (data.Field(side.Word()) is { } field)
        {
            return Leaves(side, field.Value, []);
        }

        data.Lacks(
            $"unconnected track: {track} has no {side.Word()} side",
            $"Add {side.Word()} = the next track, {Buffer} or {Boundary}."
        );
        isFaulty = true;
        return [];
    }

    private List<Leaf> Leaves(Side side, HoconValue value, PointsSetting[] needs)
    {
        if (value is not HoconObject)
        {
            var end = ReadEnd(side, data.AsText(value, side.Word()), mayRepeat: false);
            return end is null ? [] : [new Leaf(end, needs)];
        }

        var turnout = data.Part(value, $"a turnout of {track}", "points", "normal", "reverse");
        turnout.Require("points", "10");
        var points = turnout.Item("points", Kinds.Points);
        isFaulty |= points is null;
        List<Leaf> leaves = [];
        foreach (var lie in Enum.GetValues<Lie>())
        {
            turnout.Require(lie.Word(), $"the next track, {Buffer} or {Boundary}");
            isFaulty |= !turnout.Has(lie.Word());
            if (turnout.Field(lie.Word()) is { } leg)
            {
                PointsSetting[] legNeeds = points is null ? needs : [.. needs, new PointsSetting(points, lie)];
                leaves.AddRange(Leaves(side, leg.Value, legNeeds));
            }
        }

        return leaves;
    }

    private List<Way> FromList()
    {
        data.Forbid("it has \"ways\"", "up", "down");
        data.Require("ways", "[{ up = A, down = B }]");

        // Their order numbers the ends, by which a journal says where a train is.
        var listed = data.Values("ways");
        if (listed.Count > MaxListedWays)
        {
            Fault(
                data.PlaceOf("ways"),
                $"{track} has more than {MaxListedWays} ways",
                "Divide it into several tracks."
            );
            return [];
        }

        List<Way> ways = [];
        foreach (var value in listed)
        {
            var part = data.Part(value, $"a way through {track}", "up", "down", "points");
            if (ReadWay(part) is not { } way)
            {
                continue;
            }

            if (ways.Find(other => AreAmbiguous(other, way)) is { } rival)
            {
                var shared = rival.In == way.In ? way.In : way.Out;
                Fault(
                    value.Place,
                    $"a train from {shared.Neighbour} could take this way or an earlier one",
                    "Give the two ways some points that lie normal for one and reverse for the other."
                );
            }

            ways.Add(way);
        }

        isFaulty |= ways.Count == 0 || ways.Count < listed.Count;
        return ways;
    }

    /// <summary>They share an end, and no points choose between them.</summary>
    private static bool AreAmbiguous(Way one, Way other) =>
        (one.In == other.In || one.Out == other.Out) && !PointsSetting.Clash(one.Needs, other.Needs);

    private Way? ReadWay(ConfigObject way)
    {
        way.Require("up", "A");
        way.Require("down", "B");
        var up = ReadEnd(Side.Up, way.Text("up"), mayRepeat: true);
        var down = ReadEnd(Side.Down, way.Text("down"), mayRepeat: true);

        // Where either of two sets of points would protect a flank, a derived route takes the first.
        var needs = way.Settings("points", isOrdered: true);
        var hasItsPoints = way.Agree(needs) && needs.Count == way.Values("points").Count && !way.IsGarbled;
        return up is not null && down is not null && hasItsPoints ? new Way(up, down, needs.Values()) : null;
    }

    /// <param name="mayRepeat">Naming a neighbour again on the same side means the same end.</param>
    private End? ReadEnd(Side side, HoconText? name, bool mayRepeat)
    {
        var word = Spelling.Key(name?.Text ?? "");
        var isLast = word is Buffer or Boundary;
        var neighbour = name is null || isLast ? null : FindNeighbour(name);
        if (name is null || (neighbour is null && !isLast))
        {
            isFaulty = true;
            return null;
        }

        var known = neighbour is null ? null : ends.Find(end => end.Value.Neighbour == neighbour).Value;
        var number = ends.Count(end => end.Value.Side == side);
        if (known is not null && mayRepeat && known.Side == side)
        {
            return known;
        }

        if (known is not null)
        {
            return Fault(
                name.Place,
                $"{track} meets {neighbour} twice",
                "Two tracks meet at most once: divide one of them in two."
            );
        }

        if (neighbour == track)
        {
            return Fault(name.Place, $"{track} leads to itself", "Name the next track. A circle needs at least three.");
        }

        if (number == MaxEndsOnASide)
        {
            return Fault(
                data.Place,
                $"{track} has more than {MaxEndsOnASide} ends on its {side.Word()} side",
                "Divide it into several tracks."
            );
        }

        var added = new End(track, side, number, neighbour, IsBoundary: word == Boundary);
        ends.Add(new(added, name.Place));
        return added;
    }

    private Item? FindNeighbour(HoconText name)
    {
        var isTrack = data.Draft.Names.Knows(Kinds.Track, name.Text);
        if (!isTrack && Spelling.Nearest(name.Text, [Buffer, Boundary]) is { } word)
        {
            Fault(
                name.Place,
                $"there is no track {Spelling.Quote(name.Text)}",
                $"Did you mean {Spelling.Quote(word)}?"
            );
            return null;
        }

        return data.Find(Kinds.Track, name);
    }

    private End? Fault(Place place, string message, string suggestion)
    {
        data.Fault(place, message, suggestion);
        isFaulty = true;
        return null;
    }

    private sealed record Leaf(End End, PointsSetting[] Needs);
}
