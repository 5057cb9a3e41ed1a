namespace Tappet.Field;

/// <summary>What a variable of the world says of a train.</summary>
/// <param name="Track">The track that the train's head must come to.</param>
/// <param name="Leads">Which of the ways through that track will do.</param>
/// <param name="Sees">The signal that it must see at proceed there.</param>
internal sealed record Sighting(Func<Train, bool> Is, Item Track, Func<Way, bool> Leads, Item? Sees = null);

/// <summary>Reads the model's variables from a running simulation, so that a hazard means the same in both.</summary>
internal sealed class WorldReader
{
    private readonly Dictionary<Variable, Sighting> sightings = [];

    public WorldReader(Interlocking interlocking)
    {
        var world = interlocking.World;
        var topology = interlocking.Topology;
        foreach (var track in interlocking.Scheme.Tracks)
        {
            sightings[world.Occupied(track.Id).Variable] = new(train => train.IsOn(track.Id), track.Id, _ => true);
            foreach (var end in track.Ends)
            {
                if (interlocking.AuthorityToPass(end) is { } authority)
                {
                    var signal = topology.SignalAt(end)?.Id;
                    sightings[authority.Variable] = new(
                        train => train.Front.Out == end && !train.IsWrecked && train.Seen == signal,
                        track.Id,
                        way => way.Out == end,
                        signal
                    );
                }

                if (world.Span(end) is { } span && end.Neighbour is { } beyond)
                {
                    sightings[span.Variable] = new(
                        train => train.IsOn(track.Id) && train.IsOn(beyond),
                        track.Id,
                        way => way.In == end
                    );
                }
            }
        }

        foreach (var (envelope, track, side, fouled, _) in world.Fringes)
        {
            Item[] tracks = [track];
            bool IsInside(Train train) => train.IsInside(envelope, tracks, topology);
            sightings[fouled.Variable] = new(IsInside, track, way => way.In.Side == side);
        }
    }

    public Sighting? SightingOf(Variable variable) => sightings.GetValueOrDefault(variable);

    /// <summary>It cannot read what a link is carrying.</summary>
    public bool CanRead(Simulation simulation, Expr expr) =>
        expr.Variables().All(variable => sightings.ContainsKey(variable) || simulation.CanRead(variable));

    public byte Read(Simulation simulation, Variable variable)
    {
        if (variable.Role != Role.World || !sightings.TryGetValue(variable, out var sighting))
        {
            return simulation.Read(variable);
        }

        return simulation.Field.Traffic.Trains.Any(sighting.Is) ? (byte)1 : (byte)0;
    }
}
