using Tappet.Layout.Readers;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Fitting;

/// <summary>A way through a track.</summary>
/// <param name="Pieces">From <paramref name="In"/> to <paramref name="Out"/>.</param>
internal sealed record Through(Port In, Port Out, IReadOnlyList<Piece> Pieces, IReadOnlyList<Setting> Needs)
{
    public Through Reversed => new(Out, In, [.. Pieces.Reverse()], Needs);
}

/// <summary>A track of the railway that is being made.</summary>
/// <param name="ways">Each from its up side to its down side.</param>
internal sealed class Zone(List<Piece> pieces, List<Through> ways)
{
    public List<Piece> Pieces { get; } = pieces;

    public List<Through> Ways { get; } = ways;

    /// <summary>That of its longest way, to the metre.</summary>
    public double Length { get; } =
        Math.Max(1, Math.Round(ways.Select(way => way.Pieces.Sum(piece => piece.Length)).DefaultIfEmpty().Max()));

    public string Name { get; set; } = "";

    public double From { get; set; }

    public IEnumerable<Port> Ends => Ways.SelectMany(way => new[] { way.In, way.Out }).Distinct();

    public IEnumerable<Through> WaysFrom(Port entry) =>
        Ways.Select(way => entry.Side == Side.Up ? way : way.Reversed).Where(way => way.In == entry);
}

/// <summary>
/// Makes tracks of the trackwork. A track has an up and a down side and meets another at most once,
/// which a file's sections need not, so some are divided. A loop that reverses direction gets a joint between like
/// sides.
/// </summary>
internal sealed class Zoning(Survey survey, Trackwork trackwork)
{
    private const int MostRounds = 200;

    private readonly ILookup<Stretch, (double Position, Setting Need)> derailers = survey
        .Points.Where(points => points.Derailer is not null)
        .InOrderOf(points => points.Id)
        .Select(points => (At: trackwork.Locate(points.Derailer.GetValueOrDefault()), points.Id))
        .ToLookup(each => each.At.Stretch, each => (each.At.Position, new Setting(each.Id, Lie.Reverse)));

    public List<Zone> Settle()
    {
        for (var round = 0; round < MostRounds; round++)
        {
            Orient();
            var zones = trackwork.Zones().ConvertAll(pieces => new Zone(pieces, WaysThrough(pieces) ?? []));
            var tangled = zones.FindAll(zone => zone.Ways.Count == 0).ConvertAll(LongestInnerPiece);
            var cuts = tangled.Count > 0 ? tangled : MeetingAgain(zones);
            if (cuts.Count == 0)
            {
                return zones;
            }

            cuts.ForEach(piece => piece.Stretch.Cut(piece, piece.Middle));
        }

        throw new BadInputException(survey.Place, "the track cannot be divided into sections that each have two sides");
    }

    /// <summary>
    /// For each pair of tracks that meet more than once, a piece to divide. Only one is given for a track, since that
    /// may be enough.
    /// </summary>
    private static List<Piece> MeetingAgain(List<Zone> zones)
    {
        var zoneOf = zones.SelectMany(zone => zone.Pieces.Select(piece => (piece, zone))).ToDictionary();
        HashSet<(Zone, Zone)> met = [];
        List<Piece> cuts = [];
        foreach (var joint in zoneOf.Keys.Select(piece => piece.Far).OfType<Joint>())
        {
            var one = zoneOf[joint.Before];
            var other = zoneOf[joint.After];
            if (!met.Add((one, other)) || !met.Add((other, one)))
            {
                cuts.Add(joint.Before.Length >= joint.After.Length ? joint.Before : joint.After);
            }
        }

        return [.. cuts.DistinctBy(piece => zoneOf[piece])];
    }

    /// <summary>The longest piece that runs between junctions inside a track.</summary>
    private Piece LongestInnerPiece(Zone zone)
    {
        var junction = zone
            .Pieces.SelectMany(piece => piece.Ports)
            .Select(trackwork.JunctionAt)
            .OfType<Junction>()
            .First();
        return zone.Pieces.Where(piece => piece.Ports.All(port => trackwork.JunctionAt(port) is not null))
            .MaxBy(piece => piece.Length)
            ?? throw new BadInputException(
                junction.Place,
                $"the ways over {Spelling.Quote(junction.Name)} do not all lead from one side of it to the other"
            );
    }

    /// <summary>
    /// Junctions are followed before joints, so that any change of direction falls at a joint if it can.
    /// </summary>
    private void Orient()
    {
        HashSet<Piece> seen = [];
        foreach (var root in trackwork.Pieces.Where(piece => !seen.Contains(piece)))
        {
            List<Piece> connected = [];
            PriorityQueue<(Piece Piece, bool RunsDown), (bool OverJoint, int Order)> open = new();
            var order = 0;
            open.Enqueue((root, true), (false, order++));
            while (open.TryDequeue(out var next, out _))
            {
                if (!seen.Add(next.Piece))
                {
                    continue;
                }

                connected.Add(next.Piece);
                next.Piece.RunsDown = next.RunsDown;
                foreach (var port in next.Piece.Ports)
                {
                    var entries = port.Across is { } across
                        ? [across]
                        : trackwork.Onward(port).Select(each => each.Entry);
                    foreach (var entry in entries)
                    {
                        var runsSameWay = entry.IsFar != port.IsFar;
                        open.Enqueue((entry.Piece, next.RunsDown == runsSameWay), (port.Joint is not null, order++));
                    }
                }
            }

            // Most of the track runs the way that the file has it.
            if (connected.Sum(AsInTheFile) < 0)
            {
                connected.ForEach(piece => piece.RunsDown = !piece.RunsDown);
            }
        }
    }

    private static double AsInTheFile(Piece piece) =>
        piece.Stretch.Rails.Sum(laid =>
            Math.Max(0, Math.Min(piece.To, laid.Offset + laid.Rail.Length) - Math.Max(piece.From, laid.Offset))
            * (piece.RunsDown == laid.IsReversed ? -1 : 1)
        );

    /// <summary>Null if a way turns back or goes round, or there are more than a track may have.</summary>
    private List<Through>? WaysThrough(List<Piece> pieces)
    {
        var ports = pieces.SelectMany(piece => piece.Ports).ToList();
        var ends = ports.FindAll(port => trackwork.JunctionAt(port) is null);
        var turnsBack = ports.Exists(port => trackwork.Onward(port).Any(each => each.Entry.Side == port.Side));
        var hasTooManyEnds = ends.CountBy(end => end.Side).Any(side => side.Value > WayReader.MaxEndsOnASide);
        if (turnsBack || hasTooManyEnds)
        {
            return null;
        }

        List<Through> ways = [];
        var tried = 0;
        Queue<Through> open = new(
            ends.Where(end => end.Side == Side.Up)
                .Select(end => new Through(end, end.OtherEnd, [end.Piece], DerailersOn(end.Piece)))
        );
        while (open.TryDequeue(out var way))
        {
            if (trackwork.JunctionAt(way.Out) is null)
            {
                ways.Add(way);
            }

            foreach (var (entry, needs) in trackwork.Onward(way.Out))
            {
                tried++;
                if (way.Pieces.Contains(entry.Piece) || tried > WayReader.MaxListedWays)
                {
                    return null;
                }

                List<Setting> allNeeds = [.. way.Needs, .. needs, .. DerailersOn(entry.Piece)];
                open.Enqueue(new(way.In, entry.OtherEnd, [.. way.Pieces, entry.Piece], allNeeds));
            }
        }

        return pieces.Except(ways.SelectMany(way => way.Pieces)).Any() ? null : ways;
    }

    private List<Setting> DerailersOn(Piece piece) =>
        [
            .. derailers[piece.Stretch]
                .Where(each => piece.Stretch.PieceAt(each.Position) == piece)
                .Select(each => each.Need),
        ];
}
