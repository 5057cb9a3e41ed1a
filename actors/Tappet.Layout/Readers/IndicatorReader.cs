using Tappet.Layout.Loading;

namespace Tappet.Layout.Readers;

/// <summary>Main line indicators. They share their names with signals.</summary>
internal sealed class IndicatorReader
{
    private readonly List<Declaration> declared;
    private readonly Dictionary<(Item, Side), Item> standing = [];

    public IndicatorReader(List<ConfigObject> locations)
    {
        declared = Declaration.In(locations, "indicators", Kinds.Signal, "on", "facing", "held-while");
        declared.ForEach(each => each.Data.Draft.Indicators.Add(each.Id));
    }

    /// <param name="emergencies">What crossings add to the conditions that hold each.</param>
    public List<Indicator> Read(TrackPlan plan, ILookup<Item, Condition> emergencies) =>
        [.. declared.Select(each => Read(each, plan, emergencies[each.Id])).OfType<Indicator>()];

    private Indicator? Read(Declaration declaration, TrackPlan plan, IEnumerable<Condition> emergency)
    {
        var (id, data) = declaration;
        var heldWhile = emergency.Aggregate(WorkingReader.HeldWhile(id, data), Condition.Either);
        if (SignalReader.ReadBerth(data, plan) is not ({ } berth, { } side))
        {
            return null;
        }

        var ends = berth.Ends.Where(end => end.Side == side).ToList();
        if (ends is not [{ Neighbour: not null }])
        {
            data.Fault(
                data.PlaceOf("facing"),
                $"{id} is an indicator, and needs just one track beyond the {side.Word()} end of {berth.Id}",
                "Turn it round, or put it on a track that has one."
            );
        }
        else if (!standing.TryAdd((berth.Id, side), id))
        {
            data.Fault(
                data.Place,
                $"{id} stands at the same end of {berth.Id} as {standing[(berth.Id, side)].SeenFrom(id)}",
                "An end has one indicator: move one of them, or divide the track."
            );
        }

        declaration.List(
            Wording.Clauses(
                ("", $"{side.Word()} indicator on {berth.Id.SeenFrom(id)}{Wording.At(berth.Kilometrage(side))}"),
                ("held while", heldWhile?.ToString())
            )
        );
        return new Indicator(id, berth.Id, side, heldWhile);
    }
}
