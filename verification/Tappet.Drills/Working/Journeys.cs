using System.Collections.Concurrent;

namespace Tappet.Drills;

/// <summary>
/// The journeys that a drill's trains can make, from the entrances of the prover's model. Threads may share it.
/// </summary>
/// <param name="rehearse">Says whether a train makes a journey when it is alone and nothing goes wrong.</param>
internal sealed class Journeys(OperatingGuide guide, Func<Journey, bool> rehearse)
{
    private const int Attempts = 12;

    /// <summary>Most trains go no further than this, in metres, which keeps a run short.</summary>
    private const double Usual = 6000;

    /// <summary>Each journey costs a rehearsal, so an entrance offers only this many.</summary>
    private const int MostFromAnEntrance = 8;

    private readonly Interlocking interlocking = guide.Index.Interlocking;
    private readonly ConcurrentDictionary<Item, List<Journey>> reachable = [];
    private readonly ConcurrentDictionary<Journey, bool> workable = [];

    public IReadOnlyList<Item> Entrances { get; } = [.. guide.Index.Entrances.Values];

    /// <summary>Those that were drawn and could not be made even with no fault.</summary>
    public IEnumerable<Journey> Unworkable => workable.Where(each => !each.Value).Select(each => each.Key);

    /// <summary>To each track at which a route can end, by the fewest routes, nearest first.</summary>
    public IReadOnlyList<Journey> From(Item entrance) => reachable.GetOrAdd(entrance, Search);

    public Journey? Find(Item entrance, Item track) => From(entrance).FirstOrDefault(journey => journey.To == track);

    public bool IsWorkable(Journey journey) => workable.GetOrAdd(journey, rehearse);

    /// <param name="other">A journey that it should be likely to meet.</param>
    public Journey? Draw(SeededRandom random, Journey? other)
    {
        bool isFar = random.Chance(0.1);
        for (int attempt = 0; attempt < Attempts && Entrances.Count > 0; attempt++)
        {
            if (DrawFrom(random.Pick(Entrances), random, isFar) is not { } journey)
            {
                continue;
            }

            bool isApart = attempt < Attempts / 2 && other is not null && !SharesALocation(journey, other);
            if (!isApart && IsWorkable(journey))
            {
                return journey;
            }
        }

        return null;
    }

    private static bool SharesALocation(Journey one, Journey other) =>
        one.Tracks.Exists(track => other.Tracks.Exists(its => its.Location == track.Location));

    private Journey? DrawFrom(Item entrance, SeededRandom random, bool isFar)
    {
        var all = From(entrance);
        if (all.Count == 0)
        {
            return null;
        }

        int within = isFar ? all.Count : Math.Max(all.Count(journey => journey.Metres <= Usual), 1);
        return all[within - 1 - (random.Below(MostFromAnEntrance) * within / MostFromAnEntrance)];
    }

    private List<Journey> Search(Item entrance)
    {
        List<Journey> found = [];
        HashSet<Item> ends = [];
        HashSet<Item> signals = [entrance];
        Queue<(Item Signal, Route[] Before)> open = new([(entrance, [])]);
        while (open.TryDequeue(out var at))
        {
            foreach (var route in interlocking.Works.RoutesBySignal[at.Signal].OrderBy(route => route.IsShunt))
            {
                if (ends.Add(route.Tracks[^1]))
                {
                    found.Add(new(interlocking, [.. at.Before, route]));
                }

                if (route.Exit is { } exit && signals.Add(exit))
                {
                    open.Enqueue((exit, [.. at.Before, route]));
                }
            }
        }

        return [.. found.OrderBy(journey => journey.Metres)];
    }
}
