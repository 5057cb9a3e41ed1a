using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Field;

/// <summary>
/// Everything outside the interlocking: trains, point machines, track circuits, booms and lamps. It takes the actors'
/// driven outputs and gives their inputs. It reads no clock, so whatever runs it calls <see cref="AdvanceTo"/>.
/// </summary>
internal sealed class SimulatedField
{
    private readonly HashSet<Item> shunted;
    private readonly Dictionary<Item, byte> reported;
    private readonly List<(Item, byte)> changes = [];
    private readonly Dictionary<Item, Detector> detectors;
    private readonly ILookup<Item?, Item> detectorsByTrack;
    private readonly IReadOnlyList<AxleCounter> counters;
    private readonly HashSet<Item> resetting;
    private Clock clock;

    public SimulatedField(Railway railway, Topology topology, TimeSpan now = default)
    {
        LineSpeed = railway.LineSpeed;
        shunted = [];
        reported = [];
        Now = now;
        Topology = topology;
        detectors = railway.Scheme.Detectors.ToDictionary(detector => detector.Id);
        detectorsByTrack = detectors.Values.ToLookup(detector => detector.Track, detector => detector.Id);
        counters = railway.Scheme.Counters;
        resetting = [];
        clock = new Clock(railway.Scheme.Periods, Clock.Noon).Reading(Clock.Noon, now);
        Lineside = new Lineside(railway.Scheme);
        Traffic = new Traffic(railway.Scheme, topology, Lineside);
    }

    public SimulatedField(SimulatedField other)
    {
        LineSpeed = other.LineSpeed;
        shunted = [.. other.shunted];
        reported = new(other.reported);
        Now = other.Now;
        Topology = other.Topology;
        detectors = other.detectors;
        detectorsByTrack = other.detectorsByTrack;
        counters = other.counters;
        resetting = [.. other.resetting];
        clock = other.clock;
        Lineside = new Lineside(other.Lineside);
        Traffic = other.Traffic.CopyOnto(Lineside);
    }

    public TimeSpan Now { get; private set; }

    /// <summary>In metres a second. No train is faster.</summary>
    public double LineSpeed { get; }

    public Topology Topology { get; }

    public Lineside Lineside { get; }

    public Traffic Traffic { get; }

    /// <summary>The tracks that have been made to read occupied.</summary>
    public IReadOnlySet<Item> Shunted => shunted;

    /// <summary>When something next happens by itself, or null while all is still.</summary>
    public TimeSpan? NextEvent => Earlier(Earlier(Lineside.NextArrival, Traffic.NextEvent(Now)), clock.NextChange(Now));

    /// <summary>
    /// What a piece of equipment reports now. Later changes to it come from <see cref="TakeChanges"/>.
    /// </summary>
    public byte Read(Item item) => reported.TryGetValue(item, out byte value) ? value : reported[item] = Measure(item);

    /// <summary>Every change to an input since the last call, in the order that they happened.</summary>
    public (Item Item, byte Value)[] TakeChanges()
    {
        (Item, byte)[] taken = [.. changes];
        changes.Clear();
        return taken;
    }

    /// <summary>Takes one of an actor's <see cref="OutputUse.Driven"/> outputs.</summary>
    public void Drive(Item item, byte value)
    {
        if (item.Kind != Kinds.Counter)
        {
            Lineside.Drive(item, value, Now);
        }
        else if ((Counting)value == Counting.Count)
        {
            resetting.Remove(item);
        }
        else if (resetting.Add(item))
        {
            ResetCount(counters.First(counter => counter.Id == item));
        }

        Report(item);
    }

    /// <summary>
    /// Has the time of day follow a real clock, which read <paramref name="local"/> at <paramref name="when"/>. Call it
    /// before each <see cref="AdvanceTo"/>.
    /// </summary>
    public void FollowClock(TimeOnly local, TimeSpan when) => clock = clock.Following(local, when);

    /// <summary>Carries out a command, and gives the reason if it cannot be.</summary>
    public string? Apply(FieldCommand command)
    {
        string? refusal = null;
        switch (command)
        {
            case FieldCommand.Occupy { Occupied: false } clear when Traffic.On(clear.Track) is { } train:
                return $"train {train.Name} is on {clear.Track}";
            case FieldCommand.Occupy { Occupied: true } occupy:
                shunted.Add(occupy.Track);
                Report(occupy.Track);
                break;
            case FieldCommand.Occupy clear:
                shunted.Remove(clear.Track);
                Report(clear.Track);
                break;
            case FieldCommand.Fail { Failed: false } repair
                when counters.Any(counter => counter.Tracks.Contains(repair.Item)):
                // Mending an axle counter does not give it back its count.
                break;
            case FieldCommand.Fail fail:
                Lineside.Fail(fail.Item, fail.Failed, Now);
                Report(fail.Item);
                break;
            case FieldCommand.Enter enter when enter.Speed > LineSpeed + 1e-6:
                return $"the line speed is {LineSpeed * 3.6:0.#}km/h, and crossings are timed for no faster train";
            case FieldCommand.Describe describe:
                refusal = Traffic.Describe(describe);
                break;
            case FieldCommand.Enter enter:
                refusal = Traffic.Enter(enter, enter.Speed ?? LineSpeed, Now);
                break;
            case FieldCommand.Drive drive:
                refusal = Traffic.Cab.Drive(drive, Now);
                break;
            case FieldCommand.Divide divide:
                refusal = Traffic.Shunter.Divide(divide, Now);
                break;
            case FieldCommand.Couple couple:
                refusal = Traffic.Shunter.Couple(couple, Now, ReportTracks);
                break;
            case FieldCommand.SetClock when clock.IsLocal:
                return "the clock keeps local time, and only a scenario can set it";
            case FieldCommand.SetClock set:
                clock = clock.Reading(set.Time, Now);
                ReportPeriods();
                break;
        }

        ReportTracks();
        return refusal;
    }

    /// <summary>
    /// Lets time pass, through every event on the way. To have actors react between events, stop at each
    /// <see cref="NextEvent"/>.
    /// </summary>
    public void AdvanceTo(TimeSpan time)
    {
        do
        {
            var next = NextEvent is { } due && due < time ? due : time;
            var elapsed = next > Now ? next - Now : TimeSpan.Zero;
            Now += elapsed;
            Traffic.Advance(elapsed, Now);
            ReportTracks();
            ReportPeriods();
            foreach (var item in Lineside.Advance(Now))
            {
                Report(item);
            }
        } while (Now < time);
    }

    private static TimeSpan? Earlier(TimeSpan? one, TimeSpan? other) => one < other ? one : other ?? one;

    private static bool Trips(Train train, Detector detector) =>
        train.Length > detector.LongerThan
        || (detector.Finds is { } fault && train.Attributes.Contains(fault))
        || (detector.Wants is { } fitting && !train.Attributes.Contains(fitting));

    /// <summary>A reset clears a miscount, but not a track that has a train on it.</summary>
    private void ResetCount(AxleCounter counter)
    {
        foreach (var track in counter.Tracks.Where(track => Traffic.On(track) is null))
        {
            Lineside.Fail(track, failed: false, Now);
            Report(track);
        }
    }

    private void ReportPeriods()
    {
        foreach (var period in clock.Periods)
        {
            Note(period.Id);
        }
    }

    private void ReportTracks()
    {
        foreach (var track in Traffic.Touched)
        {
            Note(track);
            foreach (var detector in detectorsByTrack[track])
            {
                Note(detector);
            }
        }

        Traffic.Touched.Clear();
    }

    private void Report(Item item)
    {
        if (item.Kind == Kinds.Points && Lineside.BladesOf(item) == Blades.Between)
        {
            Traffic.NotePointsMoving(item, Now);
        }

        Traffic.Review(Now);
        Note(item);
    }

    private void Note(Item item)
    {
        byte value = Measure(item);
        if (!reported.TryGetValue(item, out byte last) || last != value)
        {
            reported[item] = value;
            changes.Add((item, value));
        }
    }

    private byte Measure(Item item) =>
        item.Kind switch
        {
            Kinds.Track => (byte)(ReadsOccupied(item) ? Occupancy.Occupied : Occupancy.Clear),
            Kinds.Detector => (byte)(Lineside.Failed.Contains(item) ? Sensing.Tripped : Examine(detectors[item])),
            Kinds.Counter => (byte)(resetting.Contains(item) ? Counting.Reset : Counting.Count),
            Kinds.Period => (byte)clock.Read(item, Now),
            _ => Lineside.Read(item),
        };

    private bool ReadsOccupied(Item track) =>
        shunted.Contains(track) || Lineside.Failed.Contains(track) || Traffic.Shunts(track);

    private Sensing Examine(Detector detector)
    {
        if (detector.Track is not { } track || Traffic.On(track) is null)
        {
            return Sensing.Normal;
        }

        bool isTripped = Traffic.Trains.Any(train => train.IsOn(track) && Trips(train, detector));
        return isTripped ? Sensing.Tripped : Sensing.Passed;
    }
}
