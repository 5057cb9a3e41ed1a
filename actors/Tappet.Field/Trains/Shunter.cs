using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Field;

/// <summary>Divides and couples trains that are moved by hand.</summary>
internal sealed class Shunter(Scheme scheme, Topology topology, Lineside lineside, Driver driver, Traffic traffic)
{
    private const double ShortestPortion = 1;

    /// <summary>
    /// The nearest train in front of this one on the track that its head is on, and how far off it is. Only portions
    /// share a track.
    /// </summary>
    public (Train Train, double Gap)? Ahead(Train train)
    {
        (Train Train, double Gap)? nearest = null;
        foreach (var other in traffic.Trains)
        {
            if (other.Name != train.Name && other.IsOn(train.Front.Track))
            {
                var track = topology[train.Front.Track];
                var (_, from, to) = other.Extent(topology).First(part => part.Track == track.Id);
                double gap = (train.Front.In.Side == Side.Up ? from - track.From : track.To - to) - train.Head;
                nearest = gap > -2 * Driver.Tolerance && !(nearest?.Gap < gap) ? (other, Math.Max(gap, 0)) : nearest;
            }
        }

        return nearest;
    }

    /// <summary>Carries out a command, and gives the reason if it cannot be.</summary>
    public string? Divide(FieldCommand.Divide command, TimeSpan now)
    {
        if (Fit(command.Train, out string? unfit) is not { } train)
        {
            return unfit;
        }

        var front = driver.Run(train with { Name = command.Front, Length = command.FrontLength }, 0);
        var rear = train with
        {
            Name = command.Rear,
            Length = train.Length - command.FrontLength,
            Head = train.Head - command.FrontLength,
            Seen = null,
        };
        while (rear.Head <= Driver.Tolerance && rear.Ways.Count > 1)
        {
            rear = rear with
            {
                Ways = rear.Ways.RemoveAt(rear.Ways.Count - 1),
                Head = rear.Head + topology[rear.Ways[^2].Track].Length,
            };
        }

        string? refusal = WhyNotDivided(train, front, rear);
        if (refusal is null)
        {
            traffic.Exchange([train], [front, rear], now);
        }

        return refusal;
    }

    /// <inheritdoc cref="Divide"/>
    /// <param name="moved">
    /// Is called after each joint, so that the tracks on the way are each seen to be occupied in their turn.
    /// </param>
    public string? Couple(FieldCommand.Couple command, TimeSpan now, Action moved)
    {
        if (Fit(command.Train, out string? unfit) is not { } train)
        {
            return unfit;
        }

        if (Fit(command.Standing, out unfit) is not { } standing)
        {
            return unfit;
        }

        if (Approach(train, standing, now, out var stages) is { } obstacle)
        {
            return $"train {train.Name} cannot be coupled: {obstacle}";
        }

        foreach (var stage in stages)
        {
            var replaced = traffic.Trains.Where(each => each.Name == train.Name || each.Name == stage.Name).ToList();
            traffic.Exchange(replaced, [stage], now);
            moved();
        }

        return null;
    }

    private string? WhyNotDivided(Train train, Train front, Train rear)
    {
        if (rear.Length < ShortestPortion)
        {
            return $"train {train.Name} is only {train.Length:0.###}m long";
        }

        if (rear.Head <= Driver.Tolerance || front.Ways.Count == 0)
        {
            return $"that part of train {train.Name} is beyond the boundary";
        }

        if (Spelling.Key(front.Name) == Spelling.Key(rear.Name))
        {
            return "each portion needs a name of its own";
        }

        if (traffic.Trains.Count == Traffic.MostTrains)
        {
            return $"there are already {Traffic.MostTrains} trains";
        }

        Train?[] namesakes = [traffic.Find(front.Name), traffic.Find(rear.Name)];
        var namesake = namesakes.FirstOrDefault(other => other is not null && other.Name != train.Name);
        return namesake is null ? null : $"there is already a train {namesake.Name}";
    }

    private Train? Fit(string name, out string? unfit)
    {
        var train = traffic.Find(name);
        unfit = train switch
        {
            null => $"there is no train {name}",
            { IsByHand: false } => $"train {train.Name} drives itself",
            { IsWrecked: true } => $"train {train.Name} has had an accident",
            _ => null,
        };
        return unfit is null ? train : null;
    }

    /// <summary>Gives the reason if one train cannot be called on to another.</summary>
    /// <param name="stages">
    /// The train as its head comes onto each track on the way, and last of all the two as one.
    /// </param>
    private string? Approach(Train train, Train standing, TimeSpan now, out List<Train> stages)
    {
        stages = [];
        var moving = train with { Seen = null };
        while (Ahead(moving) is null)
        {
            var end = moving.Front.Out;
            var entry = topology.Beyond(end);
            if (entry is null || train.IsOn(entry.Track) || stages.Exists(stage => stage.Front.Track == entry.Track))
            {
                return $"train {standing.Name} is not ahead of it as the points lie";
            }

            // The hand signal stands in for one signal only: the one that cannot clear into an occupied line.
            if (topology.SignalAt(end) is { } signal && (stages.Count > 0 || signal.Kind == SignalKind.Limit))
            {
                return $"{signal.Id} is in the way";
            }

            if (driver.WayFrom(entry) is not { } way)
            {
                return $"the points on {entry.Track} do not lie for it";
            }

            var atJoint = driver.Run(moving, topology[end.Track].Length - moving.Head);
            moving = atJoint with { Ways = atJoint.Ways.Add(way), Head = 0 };
            stages.Add(moving);
        }

        return Join(train, moving, standing, now, stages);
    }

    /// <summary>Adds the last stage, the two trains as one, and gives the reason if they cannot be joined.</summary>
    /// <param name="moving">The first train, with its head on the track where they meet.</param>
    private string? Join(Train train, Train moving, Train standing, TimeSpan now, List<Train> stages)
    {
        var (met, gap) = Ahead(moving).GetValueOrDefault();
        var onward = met.Ways.Contains(moving.Front) ? met : driver.Turned(met);
        if (met.Name != standing.Name)
        {
            return $"train {met.Name} is in the way";
        }

        if (onward.Ways[0] != moving.Front)
        {
            return $"it would meet the side of train {met.Name}";
        }

        if (Unwarned(stages, now) is { } road)
        {
            return $"{road.Id} has not given its warning";
        }

        var behind = driver.Run(moving, gap).Ways;
        var joined = onward with
        {
            Length = train.Length + standing.Length,
            Ways = [.. behind.SkipLast(1), .. onward.Ways],
            Attributes = [.. standing.Attributes.Union(train.Attributes)],
            Seen = null,
        };
        stages.Add(onward == met ? joined : driver.Turned(joined));
        return joined.Length > CommandReader.LongestTrain
            ? $"a train is at most {CommandReader.LongestTrain}m long"
            : null;
    }

    private Crossing? Unwarned(List<Train> stages, TimeSpan now) =>
        scheme.Crossings.FirstOrDefault(crossing =>
            stages.Exists(stage => crossing.Tracks.Contains(stage.Front.Track))
            && !(now - lineside.WarningSince(crossing.Id) >= crossing.Warning)
        );
}
