using System.Collections.Immutable;
using Tappet.Layout.Commands;
using Tappet.Layout.Text;

namespace Tappet.Field;

/// <summary>All the trains in the simulated field, and the accidents that they have.</summary>
internal sealed class Traffic(Scheme scheme, Topology topology, Lineside lineside, Traffic? original = null)
{
    public const int MostTrains = 1000;

    private readonly Driver driver = new(scheme, topology, lineside);
    private readonly List<Train> trains = [];
    private readonly List<Incident> incidents = [];
    private readonly HashSet<Item> inConflict = [];
    private readonly Roads roads = original?.roads ?? new(scheme, topology);
    private readonly Dictionary<End, Item> sectionsByEntry = original?.sectionsByEntry
        ?? scheme
            .Sections.SelectMany(section => topology.WaysInto(section.Tracks).Select(entry => (entry, section.Id)))
            .ToDictionary();

    private ImmutableDictionary<Item, Side> admitted = original?.admitted ?? [];

    public IReadOnlyList<Train> Trains => trains;

    public Shunter Shunter => field ??= new(scheme, topology, lineside, driver, this);

    public Cab Cab => field ??= new(topology, driver, this);

    public Border Border => field ??= new(topology, lineside, this);

    public IReadOnlyList<Incident> Incidents => incidents;

    /// <summary>Tracks that a train has come onto or left, for the field to take.</summary>
    public List<Item> Touched { get; } = [];

    /// <summary>How many trains have run out over a boundary.</summary>
    public int Departed { get; private set; }

    /// <summary>How many times a crossing's warning has been judged.</summary>
    public int RoadsPassed { get; private set; }

    public Traffic CopyOnto(Lineside copy)
    {
        var other = new Traffic(scheme, topology, copy, this) { Departed = Departed, RoadsPassed = RoadsPassed };
        other.trains.AddRange(trains);
        other.incidents.AddRange(incidents);
        other.inConflict.UnionWith(inConflict);
        return other;
    }

    public Train? Find(string name) =>
        trains.Find(train => train.Name == name)
        ?? trains.Find(train => Spelling.Key(train.Name) == Spelling.Key(name));

    public Train? On(Item track) => trains.Find(train => train.IsOn(track)) ?? Border.VisitorOn(track);

    /// <summary>A train that operates track circuits is on this track.</summary>
    public bool Shunts(Item track) =>
        (Border.Visitors.Count == 0 ? trains : trains.Concat(Border.Visitors)).Any(train =>
            train.IsOn(track) && !train.Attributes.Contains(Catalogue.Unseen)
        );

    /// <summary>Which way the last train to come into a section was going.</summary>
    public Side LastAdmitted(Item section) => admitted.GetValueOrDefault(section);

    public bool IsMoving(Train train) => driver.IsMoving(train);

    /// <summary>Any signal and indicator that a train is standing at.</summary>
    public List<Item> StandsAt(Train train) =>
        !driver.IsMoving(train) && train.Head >= driver.StopOn(train.Front) - Driver.Tolerance
            ? driver.SignalsAt(train.Front.Out)
            : [];

    public TimeSpan? NextEvent(TimeSpan now)
    {
        TimeSpan? next = null;
        foreach (var train in trains)
        {
            var arrives = driver.IsMoving(train) ? now + RunningTime(train) : TimeSpan.MaxValue;
            var stops =
                train is { Seen: not null, CannotStop: false } && train.MayPassUntil > now
                    ? train.MayPassUntil
                    : TimeSpan.MaxValue;
            var first = arrives < stops ? arrives : stops;
            next = first < (next ?? TimeSpan.MaxValue) ? first : next;
        }

        return next;
    }

    /// <summary>Lets time pass, no further than <see cref="NextEvent"/>.</summary>
    public void Advance(TimeSpan elapsed, TimeSpan now)
    {
        foreach (var train in trains.Where(train => elapsed > TimeSpan.Zero && driver.IsMoving(train)).ToList())
        {
            double run = Math.Min(train.Speed * elapsed.TotalSeconds, driver.ClearRun(train));
            var judged = roads.Passed(train, train.Head, train.Head + run, lineside, now).ToList();
            RoadsPassed += judged.Count;
            incidents.AddRange(judged.OfType<Incident>());
            var moved = Replace(train, driver.Run(train, run));
            if (moved is not null && IsAtJoint(moved) && driver.Obstacle(moved) is null)
            {
                Cross(moved, now);
            }
        }

        Review(now);
    }

    /// <summary>Carries out a command, and gives the reason if it cannot be.</summary>
    public string? Enter(FieldCommand.Enter command, double speed, TimeSpan now)
    {
        if (trains.Count == MostTrains)
        {
            return $"there are already {MostTrains} trains";
        }

        if (Find(command.Train) is not null)
        {
            return $"there is already a train {command.Train}";
        }

        var end = scheme.Signals.FirstOrDefault(signal => signal.Id == command.Signal)?.At
            ?? topology.EndOf(scheme.Indicators.First(indicator => indicator.Id == command.Signal));
        if (driver.Place(command.Train, end, command.Length, speed) is not { } train)
        {
            return $"a train of {command.Length}m does not fit behind {command.Signal} as the points lie";
        }

        if (train.Ways.Find(way => Border.IsForeign(way.Track)) is { } foreign)
        {
            return $"it would stand on {foreign.Track}, which another node has";
        }

        foreach (var way in train.Ways)
        {
            if (On(way.Track) is { } other)
            {
                return $"train {other.Name} is on {way.Track}";
            }
        }

        Add(train);
        Review(now);
        return null;
    }

    public void Add(Train train)
    {
        trains.Add(train);
        Touched.AddRange(train.Ways.Select(way => way.Track));
    }

    public void Remove(Train train)
    {
        trains.Remove(train);
        Touched.AddRange(train.Ways.Select(way => way.Track));
    }

    /// <summary>
    /// Takes some trains off and puts others on, with no moment between in which their tracks are clear.
    /// </summary>
    public void Exchange(IEnumerable<Train> before, IEnumerable<Train> after, TimeSpan now)
    {
        foreach (var train in before)
        {
            Remove(train);
        }

        foreach (var train in after)
        {
            Add(train);
        }

        Review(now);
    }

    /// <inheritdoc cref="Enter"/>
    public string? Describe(FieldCommand.Describe command)
    {
        if (Find(command.Train) is not { } train)
        {
            return $"there is no train {command.Train}";
        }

        var others = train.Attributes.Remove(command.Attribute);
        Replace(train, train with { Attributes = command.Has ? others.Add(command.Attribute) : others });
        Touched.AddRange(train.Ways.Select(way => way.Track));
        return null;
    }

    /// <summary>Lets drivers see the signals, and looks for trains too close together.</summary>
    public void Review(TimeSpan now)
    {
        for (int i = 0; i < trains.Count; i++)
        {
            // The signal is for the portion that stands in front.
            var train = trains[i].Since is null ? trains[i] with { Since = now } : trains[i];
            trains[i] = train.IsByHand && Shunter.Ahead(train) is not null ? train : driver.Look(train, now);
        }

        if (trains.Count > 1 || inConflict.Count > 0)
        {
            ReviewEnvelopes(now);
        }
    }

    /// <summary>A ladder track holds several sets of points, and a train on it stands over only some of them.</summary>
    public void NotePointsMoving(Item points, TimeSpan now)
    {
        bool StandsOver(Train train) => train.Ways.SelectMany(way => way.Needs).Any(need => need.Points == points);

        var over = trains.Concat(Border.Visitors).Where(train => !train.IsWrecked && StandsOver(train)).ToList();
        foreach (var train in over)
        {
            string text = $"{points} moved under train {train.Name}";
            Wreck(train, new(IncidentKind.PointsMovedUnderTrain, points, now, text));
        }
    }

    /// <summary>Takes the head of a train over a joint. Two trains on one track count as a collision.</summary>
    public void Cross(Train train, TimeSpan now)
    {
        if (topology.Beyond(train.Front.Out) is not { } entry)
        {
            return;
        }

        if (Border.IsForeign(entry.Track))
        {
            Border.Leave(train, entry.Track);
            return;
        }

        var way = driver.WayFrom(entry);
        var other = On(entry.Track);
        if (other is not null)
        {
            string text = $"train {train.Name} collided with train {other.Name} on {entry.Track}";
            Wreck(train, new(IncidentKind.Collision, entry.Track, now, text));
        }

        if (way is null)
        {
            string points = string.Join(" and ", topology[entry.Track].Points);
            string text = $"train {train.Name} derailed on {entry.Track}, where {points} did not lie for it";
            Wreck(Find(train.Name) ?? train, new(IncidentKind.Derailment, entry.Track, now, text));
        }
        else if (other is null)
        {
            var across = train with
            {
                Ways = train.Ways.Add(way),
                Head = Driver.OntoTrack,
                Seen = null,
                PassesIndicator = false,
            };
            Replace(train, across);
            if (sectionsByEntry.TryGetValue(entry, out var section))
            {
                admitted = admitted.SetItem(section, way.Out.Side);
            }

            Touched.Add(way.Track);
        }
    }

    /// <summary>Gives null if the train has run out over a boundary.</summary>
    public Train? Replace(Train before, Train after)
    {
        Touched.AddRange(before.Ways.Select(way => way.Track).Where(track => !after.IsOn(track)));
        if (after.Ways.Count == 0)
        {
            trains.Remove(before);
            Departed++;
            return null;
        }

        trains[trains.FindIndex(train => ReferenceEquals(train, before))] = after;
        return after;
    }

    private bool IsAtJoint(Train train) => train.Head >= topology[train.Front.Track].Length - Driver.Tolerance;

    /// <summary>It is never zero, so a train that stands at a signal does not pass it until time does.</summary>
    private TimeSpan RunningTime(Train train) =>
        TimeSpan.FromTicks(
            Math.Max((long)Math.Ceiling(driver.ClearRun(train) / train.Speed * TimeSpan.TicksPerSecond), 1)
        );

    private void Wreck(Train train, Incident incident)
    {
        incidents.Add(incident);
        if (trains.Contains(train))
        {
            Replace(train, train with { IsWrecked = true });
        }
    }

    private void ReviewEnvelopes(TimeSpan now)
    {
        foreach (var envelope in scheme.Envelopes)
        {
            if (Conflict(envelope) is not { } text)
            {
                inConflict.Remove(envelope.Id);
            }
            else if (inConflict.Add(envelope.Id))
            {
                incidents.Add(new(IncidentKind.EnvelopeConflict, envelope.Id, now, text));
            }
        }
    }

    private string? Conflict(Envelope envelope)
    {
        IEnumerable<Train> Inside(IReadOnlyList<Item> line) =>
            trains.Where(train => train.IsInside(envelope, line, topology));

        return (
            from points in envelope.Points
            where lineside.BladesOf(points) != Blades.Normal
            from one in Inside(envelope.OneLine)
            from other in Inside(envelope.OtherLine)
            where one.Name != other.Name
            select $"trains {one.Name} and {other.Name} were both inside {envelope.Id} with {points} not normal"
        ).FirstOrDefault();
    }
}
