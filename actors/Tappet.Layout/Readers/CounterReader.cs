using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

/// <summary>Axle counters, each with the reset switch that is named after it.</summary>
internal sealed class CounterReader
{
    private readonly List<Declaration> declared;
    private readonly Dictionary<Item, Item> counterOf = [];

    public CounterReader(List<ConfigObject> locations)
    {
        declared = Declaration.In(locations, "counters", Kinds.Counter, "tracks");
        foreach (var (id, data) in declared)
        {
            var reset = new AxleCounter(id, []).Switch;
            if (data.Draft.Names.DeclareDerived(reset, data.Place))
            {
                data.Draft.Names.GiveStates(reset, AxleCounter.Positions);
                data.List(reset, $"resets {id}");
            }
        }
    }

    public List<AxleCounter> Read() => [.. declared.Select(Read)];

    private AxleCounter Read(Declaration declaration)
    {
        var (id, data) = declaration;
        data.Require("tracks", "[1A, 1B]");
        var tracks = data.Mentions("tracks", Kinds.Track);
        foreach (var (track, place) in tracks)
        {
            if (!counterOf.TryAdd(track, id))
            {
                data.Fault(
                    place,
                    $"{track} already belongs to {counterOf[track].SeenFrom(id)}",
                    "A track has one reset switch: remove it from one of the two."
                );
            }
        }

        var counter = new AxleCounter(id, tracks.Values());
        declaration.List($"counts axles on {Wording.Names(counter.Tracks)}");
        return counter;
    }
}
