using Tappet.Field;
using Tappet.Layout.Commands;

namespace Tappet.Node;

/// <summary>
/// Passes simulated trains between one territory's field and its neighbours'. A train is driven by the field that has
/// its head. It is offered under a ticket until the next field has journalled it, and each field behind keeps its own
/// tracks occupied until told that the tail has gone. All of that is durable, so no crash loses, doubles or hides a
/// train.
/// </summary>
internal sealed class TrainHandover(Division division, Territory own, FieldMemory memory)
{
    private readonly SortedDictionary<string, Borders> heard = new(StringComparer.Ordinal);
    private int tickets;

    /// <summary>Each train and ticket in it is marked with the neighbour that it concerns.</summary>
    public Borders Kept { get; private set; } = new();

    public IEnumerable<Train> Leaving => Kept.Leaving.Select(each => memory.TrainAt(each.Train));

    public bool IsForeign(Item item) => division.Keeper(item) != own;

    public void Recover(Entry entry) => Kept = entry.Borders ?? Kept;

    /// <param name="report">The part of that neighbour's <see cref="Report"/> which concerns this territory.</param>
    public void Hear(string neighbour, Borders report) => heard[neighbour] = report;

    /// <summary>Why a command cannot be carried out at a border, or null if it can.</summary>
    public string? Refusal(FieldCommand command, Traffic traffic) =>
        command switch
        {
            FieldCommand.Drive drive
                when Kept.Leaving.FirstOrDefault(each => each.Train.Name == drive.Train) is { } leaving =>
                $"train {drive.Train} is waiting to be taken over by the node of {leaving.Neighbour}",

            // The field in the middle would hear that the old head had gone before it heard of the new one.
            FieldCommand.Drive { Action: Driving.Reverse } drive when TerritoriesUnder(traffic.Find(drive.Train)) > 2 =>
                $"train {drive.Train} cannot do that: it stands on the tracks of three nodes",
            FieldCommand.Divide divide => Astride(traffic, divide.Train),
            FieldCommand.Couple couple => Astride(traffic, couple.Train) ?? Astride(traffic, couple.Standing),
            _ => null,
        };

    /// <summary>
    /// Acts on what has been heard and on where trains now are. Gives <see cref="Kept"/> if it has changed.
    /// </summary>
    public Borders? Settle(SimulatedField field, int incarnation)
    {
        var next = Outstanding();
        OfferTrains(next, field, incarnation);
        TakeOffers(next, field);
        OfferTrains(next, field, incarnation);
        field.AdvanceTo(field.Now);
        if (next.Equals(Kept))
        {
            return null;
        }

        Kept = next;
        return next;
    }

    /// <summary>
    /// What the neighbours are to be told, once it is durable. A tail is passed back from field to field, and never
    /// forward.
    /// </summary>
    public Borders Report(Traffic traffic) =>
        new()
        {
            Leaving = { Kept.Leaving },
            Taken = { Kept.Taken },
            Tails =
            {
                from train in traffic.Trains.Concat(traffic.Border.Visitors)
                let keepers = train.Ways.Select(way => division.Keeper(way.Track)).ToList()
                from keeper in keepers.Distinct()
                where keeper != own && keepers.ElementAtOrDefault(keepers.LastIndexOf(keeper) + 1) == own
                select new BorderTrain
                {
                    Neighbour = keeper.Name,
                    Train = FieldMemory.PositionOf(train with { Head = 0, Seen = null }),
                },
            },
        };

    /// <summary>
    /// What is kept, less what the neighbours have dealt with, and with the tails that they last gave.
    /// </summary>
    private Borders Outstanding()
    {
        var heardTails = heard.SelectMany(each =>
            each.Value.Tails.Select(tail => new BorderTrain { Neighbour = each.Key, Train = tail.Train })
        );
        return new()
        {
            Leaving = { Kept.Leaving.Where(offer => !IsTaken(offer)) },
            Taken = { Kept.Taken.Where(MayStillBeOffered) },
            Tails = { Kept.Tails.Where(tail => !heard.ContainsKey(tail.Neighbour)), heardTails },
        };
    }

    private bool IsTaken(BorderTrain offer) =>
        heard.TryGetValue(offer.Neighbour, out var report) && report.Taken.Any(taken => taken.Ticket == offer.Ticket);

    private bool MayStillBeOffered(BorderTrain taken) =>
        !heard.TryGetValue(taken.Neighbour, out var report)
        || report.Leaving.Any(offer => offer.Ticket == taken.Ticket);

    /// <summary>Offers each train whose head has left, and keeps the tracks under all border trains occupied.</summary>
    private void OfferTrains(Borders next, SimulatedField field, int incarnation)
    {
        foreach (var (train, track) in field.Traffic.Border.GiveUp())
        {
            tickets++;
            var offer = new BorderTrain
            {
                Neighbour = division.Keeper(track).Name,
                Ticket = ((long)incarnation << 32) + tickets,
                Train = FieldMemory.PositionOf(train),
            };
            next.Leaving.Add(offer);
        }

        var visitors = next.Leaving.Concat(next.Tails).Select(each => memory.TrainAt(each.Train));
        field.Traffic.Border.Visit([.. visitors]);
    }

    /// <summary>A train that cannot be taken over yet occupies its tracks all the same, as a tail does.</summary>
    private void TakeOffers(Borders next, SimulatedField field)
    {
        foreach (var (neighbour, report) in heard)
        {
            foreach (var offer in report.Leaving)
            {
                var ticket = new BorderTrain { Neighbour = neighbour, Ticket = offer.Ticket };
                if (next.Taken.Contains(ticket))
                {
                    continue;
                }

                if (field.Traffic.Border.TakeOver(memory.TrainAt(offer.Train), field.Now))
                {
                    next.Taken.Add(ticket);
                }
                else
                {
                    next.Tails.Add(new BorderTrain { Neighbour = neighbour, Train = offer.Train });
                }
            }
        }
    }

    private int TerritoriesUnder(Train? train) =>
        train?.Ways.Select(way => division.Keeper(way.Track)).Distinct().Count() ?? 0;

    private string? Astride(Traffic traffic, string name) =>
        traffic.Find(name) is { } train && train.Ways.Exists(way => IsForeign(way.Track))
            ? $"train {train.Name} cannot do that: it stands on the tracks of two nodes"
            : null;
}
