using Tappet.Field;
using Tappet.Layout.Commands;

namespace Tappet.Node;

/// <summary>
/// What the journal knows of the simulated field. A real train is still there after a restart. If a simulated one
/// were not, its tracks would read clear, and the locks that it holds would be released.
/// </summary>
internal sealed class FieldMemory(Scheme scheme)
{
    public const string IncidentKind = "Incident";

    private const int IncidentsKept = 100;

    private static readonly Flag Shunt = new("TrackShunted", Off: "not shunted", On: "shunted");
    private static readonly Flag Failure = new("EquipmentFailed", Off: "repaired", On: "failed");
    private static readonly Flag Blade = new("BladesLay", Off: "normal", On: "reverse");

    private readonly Dictionary<string, Track> tracks = scheme.Tracks.ToDictionary(track => track.Id.Path);
    private readonly Dictionary<string, Item> items = EquipmentKinds.Failable(scheme).ToDictionary(item => item.Path);

    private readonly Dictionary<Flag, HashSet<Item>> on = new()
    {
        [Shunt] = [],
        [Failure] = [],
        [Blade] = [],
    };
    private readonly OrderedDictionary<string, Train> trains = [];
    private readonly Dictionary<string, TrainPosition> lastCompared = [];
    private readonly Queue<Fact> incidents = [];
    private int incidentsSeen;

    /// <summary>The latest accidents, oldest first.</summary>
    public IEnumerable<string> Incidents => incidents.Select(fact => fact.Value);

    /// <summary>Whether a fact says that a track is shunted or that something has failed.</summary>
    public static bool IsDisturbance(Fact fact) => fact.Kind == Shunt.Kind || fact.Kind == Failure.Kind;

    /// <exception cref="InvalidDataException">The entry names something that this railway does not have.</exception>
    public void Recover(Entry entry)
    {
        foreach (var fact in entry.AllFacts)
        {
            Recover(fact);
        }

        foreach (var position in entry.Trains)
        {
            if (position.Passages.Count == 0)
            {
                trains.Remove(position.Name);
                lastCompared.Remove(position.Name);
            }
            else
            {
                trains[position.Name] = TrainAt(position);
            }
        }
    }

    public Entry Everything()
    {
        var flags = on.SelectMany(each => each.Value.Select(item => each.Key.Fact(item, true)));
        var entry = Entries.Of(flags.Concat(incidents));
        entry.Trains.AddRange(trains.Values.Select(PositionOf));
        return entry;
    }

    /// <summary>Puts a new field into the remembered state.</summary>
    public void Restore(SimulatedField field)
    {
        // Blades first, since a failure jams them.
        foreach (var points in scheme.Points)
        {
            field.Drive(points.Id, (byte)(on[Blade].Contains(points.Id) ? Lie.Reverse : Lie.Normal));
        }

        foreach (var item in on[Failure])
        {
            field.Apply(new FieldCommand.Fail(item, Failed: true));
        }

        foreach (var track in on[Shunt])
        {
            field.Apply(new FieldCommand.Occupy(track, Occupied: true));
        }

        foreach (var train in trains.Values)
        {
            field.Traffic.Add(train);
        }
    }

    /// <summary>Takes note of what has changed, and gives it as an entry.</summary>
    public Entry Changes(SimulatedField field)
    {
        var newIncidents = field
            .Traffic.Incidents.Skip(incidentsSeen)
            .Select(incident => new Fact(IncidentKind, incident.Where.Path, incident.Text));
        var entry = Entries.Of([
            .. Differences(Shunt, field.Shunted),
            .. Differences(Failure, field.Lineside.Failed),
            .. Differences(Blade, LyingReverse(field)),
            .. newIncidents,
        ]);
        incidentsSeen = field.Traffic.Incidents.Count;
        AddTrainChanges(entry, field.Traffic);
        Recover(entry);
        return entry;
    }

    public static TrainPosition PositionOf(Train train) =>
        new()
        {
            Name = train.Name,
            Length = train.Length,
            Speed = train.Speed,
            Passages = { train.Ways.Select(PassageOf) },
            Head = train.Head,
            SeesProceed = train.Seen is not null,
            CannotStop = train.CannotStop,
            Wrecked = train.IsWrecked,
            Attributes = { train.Attributes },
        };

    public Train TrainAt(TrainPosition position)
    {
        var train = new Train(
            position.Name,
            position.Length,
            position.Speed,
            [.. position.Passages.Select(WayOf)],
            position.Head
        );
        var signalAhead = position.SeesProceed
            ? scheme.Signals.FirstOrDefault(signal => signal.At == train.Front.Out)
            : null;

        // Its time to stop starts again from zero, as the approach locking that protects it does.
        return train with
        {
            Seen = signalAhead?.Id,
            MayPassUntil = TimeSpan.MaxValue,
            CannotStop = position.CannotStop,
            IsWrecked = position.Wrecked,
            Attributes = [.. position.Attributes],
        };
    }

    private static Passage PassageOf(Way way) =>
        new()
        {
            Track = way.Track.Path,
            TowardsUp = way.Out.Side == Side.Up,
            Entrance = way.In.Number,
            Exit = way.Out.Number,
        };

    /// <summary>Blades that are moving are remembered where they last lay, and set out again from there.</summary>
    private HashSet<Item> LyingReverse(SimulatedField field)
    {
        HashSet<Item> reverse = [];
        foreach (var points in scheme.Points)
        {
            var blades = field.Lineside.BladesOf(points.Id);
            if (blades == Blades.Reverse || (blades == Blades.Between && on[Blade].Contains(points.Id)))
            {
                reverse.Add(points.Id);
            }
        }

        return reverse;
    }

    private void AddTrainChanges(Entry entry, Traffic traffic)
    {
        var gone = trains.Keys.Except(traffic.Trains.Select(train => train.Name));
        entry.Trains.AddRange(gone.Select(name => new TrainPosition { Name = name }));
        foreach (var train in traffic.Trains)
        {
            // Running along within the same tracks changes no input, so it is not worth a write.
            var compared = traffic.IsMoving(train) ? train with { Head = double.PositiveInfinity } : train;
            var position = PositionOf(compared);
            if (!position.Equals(lastCompared.GetValueOrDefault(train.Name)))
            {
                lastCompared[train.Name] = position;
                entry.Trains.Add(PositionOf(train));
            }
        }
    }

    private void Recover(Fact fact)
    {
        if (fact.Kind == IncidentKind)
        {
            incidents.Enqueue(fact);
            if (incidents.Count > IncidentsKept)
            {
                incidents.Dequeue();
            }

            return;
        }

        var kind = on.Keys.FirstOrDefault(each =>
            each.Kind == fact.Kind && (fact.Value == each.On || fact.Value == each.Off)
        );
        if (kind is null || !items.TryGetValue(fact.Subject, out var item))
        {
            throw new InvalidDataException(
                $"The journal says that {fact.Subject} is {fact.Value}, which this railway does not allow."
            );
        }

        if (fact.Value == kind.On)
        {
            on[kind].Add(item);
        }
        else
        {
            on[kind].Remove(item);
        }
    }

    private Way WayOf(Passage passage) =>
        tracks
            .GetValueOrDefault(passage.Track)
            ?.Ways.Select(way => passage.TowardsUp ? way.Reversed : way)
            .FirstOrDefault(way => PassageOf(way).Equals(passage))
        ?? throw new InvalidDataException(
            $"The journal has a train on a way through {passage.Track} that this railway does not have."
        );

    private IEnumerable<Fact> Differences(Flag kind, IReadOnlySet<Item> now) =>
        now.Except(on[kind])
            .Select(item => kind.Fact(item, true))
            .Concat(on[kind].Except(now).Select(item => kind.Fact(item, false)));

    /// <summary>Something that is or is not so of each item, in the journal's words.</summary>
    private sealed record Flag(string Kind, string Off, string On)
    {
        public Fact Fact(Item item, bool isOn) => new(Kind, item.Path, isOn ? On : Off);
    }
}
