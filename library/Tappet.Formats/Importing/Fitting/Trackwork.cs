using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Fitting;

/// <summary>A survey's rails as stretches between junctions, ready to be cut into tracks.</summary>
internal sealed class Trackwork
{
    private readonly Dictionary<RailEnd, Junction> junctions = [];
    private readonly Dictionary<string, (Stretch Stretch, Laid Laid)> laid = [];

    public Trackwork(Survey survey)
    {
        foreach (var junction in survey.Junctions.InOrderOf(each => each.Name))
        {
            AddJunction(junction);
        }

        var rails = survey.Rails.DistinctBy(rail => rail.Id).ToDictionary(rail => rail.Id);
        foreach (var rail in survey.Rails.InOrderOf(each => each.Id).Where(each => !laid.ContainsKey(each.Id)))
        {
            var offset = 0.0;
            var parts = new List<Laid>();
            var first = Chain(new(rail.Id, IsFar: false))[^1];
            foreach (var exit in Chain(first with { IsFar = !first.IsFar }))
            {
                parts.Add(new(rails[exit.Rail], offset, IsReversed: !exit.IsFar));
                offset += parts[^1].Rail.Length;
            }

            Stretches.Add(new(parts));
            parts.ForEach(part => laid[part.Rail.Id] = (Stretches[^1], part));
        }

        Ties = [.. survey.Diamonds.Select(spots => spots.Select(Locate).ToList())];
    }

    public List<Stretch> Stretches { get; } = [];

    /// <summary>Places that are in one track although no junction joins them.</summary>
    public List<List<(Stretch Stretch, double Position)>> Ties { get; }

    public IEnumerable<Piece> Pieces => Stretches.SelectMany(stretch => stretch.Pieces);

    public (Stretch Stretch, double Position) Locate(Spot spot)
    {
        var (stretch, part) = laid[spot.Rail];
        return (stretch, part.Offset + (part.IsReversed ? part.Rail.Length - spot.Position : spot.Position));
    }

    /// <summary>Turns a direction along a rail into one along its stretch.</summary>
    public bool TowardsFar(string rail, bool towardsFar) => towardsFar != laid[rail].Laid.IsReversed;

    public Junction? JunctionAt(Port port) =>
        port.Joint is null ? junctions.GetValueOrDefault(port.Piece.Stretch.End(port.IsFar)) : null;

    public bool IsDeadEnd(Port port) => port.Joint is null && JunctionAt(port) is null;

    /// <summary>The ports that a train which leaves by this one can come in at, over a junction.</summary>
    public IEnumerable<(Port Entry, IReadOnlyList<Setting> Needs)> Onward(Port port)
    {
        var end = port.Piece.Stretch.End(port.IsFar);
        return (JunctionAt(port)?.Passages ?? [])
            .Where(passage => passage.Touches(end))
            .Select(passage => (PortAt(passage.Beyond(end)), passage.Needs));
    }

    /// <summary>
    /// The joint at this place, which is made if need be. Null at a dead end, where there is nothing to divide.
    /// </summary>
    public Joint? Divide(Stretch stretch, double position)
    {
        var isAtNearEnd = position < Stretch.Tolerance && IsDeadEnd(stretch.Port(isFar: false));
        var isAtFarEnd = position > stretch.Length - Stretch.Tolerance && IsDeadEnd(stretch.Port(isFar: true));
        if (isAtNearEnd || isAtFarEnd)
        {
            return null;
        }

        return stretch.JointAt(position) ?? stretch.Cut(stretch.PieceAt(position), position);
    }

    /// <summary>The pieces of each track, as the joints now stand.</summary>
    public List<List<Piece>> Zones()
    {
        var zones = new DisjointSets<Piece>();
        var atJunctions = Pieces.SelectMany(piece => piece.Ports).Where(port => JunctionAt(port) is not null);
        foreach (var junction in atJunctions.GroupBy(JunctionAt))
        {
            zones.Join(junction.Select(port => port.Piece));
        }

        Ties.ForEach(tie => zones.Join(tie.Select(place => place.Stretch.PieceAt(place.Position))));
        return [.. Pieces.GroupBy(zones.Of).Select(zone => zone.ToList())];
    }

    private void AddJunction(Junction junction)
    {
        foreach (var end in junction.Ends)
        {
            var isNew = junctions.TryAdd(end, junction);
            var joinsItself = junction.Passages.Any(passage => passage.One == end && passage.Other == end);
            if (!isNew || joinsItself)
            {
                throw new BadInputException(
                    junction.Place,
                    $"{Spelling.Quote(junction.Name)} joins an end of {Spelling.Quote(end.Rail)} "
                        + $"that {Spelling.Quote(junctions[end].Name)} joins already"
                );
            }
        }
    }

    private Port PortAt(RailEnd end) => laid[end.Rail].Stretch.Port(TowardsFar(end.Rail, end.IsFar));

    /// <summary>
    /// The ends by which a train leaves each rail, from this one up to a real junction or a dead end. A circle is gone
    /// round once.
    /// </summary>
    private List<RailEnd> Chain(RailEnd start)
    {
        List<RailEnd> exits = [start];
        while (junctions.GetValueOrDefault(exits[^1]) is { Passages: [{ Needs: [] } plain] })
        {
            var entry = plain.Beyond(exits[^1]);
            if (entry.Rail == start.Rail)
            {
                break;
            }

            exits.Add(entry with { IsFar = !entry.IsFar });
        }

        return exits;
    }
}
