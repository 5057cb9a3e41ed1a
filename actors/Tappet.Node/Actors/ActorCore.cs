namespace Tappet.Node;

/// <summary>
/// The inside of an actor that persists, then acts. A step that changes anything stored gives only an entry, and its
/// report comes from <see cref="Stored"/>. Whatever runs it gives it no other message in between.
/// </summary>
internal abstract class ActorCore(PlantedBugs bugs)
{
    public const int SnapshotEvery = 200;

    private int incarnation;
    private (Entry Entry, ActorReport? Report)? unwritten;

    /// <summary>Names its journal.</summary>
    public abstract string Path { get; }

    protected int NextIncarnation => incarnation + 1;

    /// <summary>Takes its latest snapshot, if it has one, and each entry of its journal since.</summary>
    /// <exception cref="InvalidDataException">They do not fit the railway.</exception>
    public void Recover(IReadOnlyList<Entry> entries)
    {
        foreach (var entry in Entries.SinceRestated(entries))
        {
            incarnation = Math.Max(incarnation, entry.Incarnation);
            Apply(entry);
        }
    }

    /// <param name="now">For timers.</param>
    /// <param name="timeOfDay">With the local offset, for the register and for time switches.</param>
    public (Entry? ToStore, ActorReport? Report) Step(Stimulus message, TimeSpan now, DateTimeOffset timeOfDay)
    {
        var (entry, report) = Decide(message, now, timeOfDay);
        if (entry is null)
        {
            return (null, report);
        }

        entry.When = timeOfDay;
        bool repliesEarly = bugs.Has(PlantedBug.ReplyBeforePersist);
        unwritten = (entry, repliesEarly ? null : report);
        return (entry, repliesEarly ? report : null);
    }

    /// <summary>
    /// The last step's entry is durable. Gives that step's report, and a snapshot to save if one is due.
    /// </summary>
    /// <param name="number">The entry's place in the actor's journal, from one.</param>
    public (ActorReport? Report, Entry? Snapshot) Stored(long number)
    {
        var (entry, report) = unwritten ?? throw new InvalidOperationException($"{Path} is not waiting for a write.");
        unwritten = null;
        incarnation = Math.Max(incarnation, entry.Incarnation);
        if (number % SnapshotEvery != 0)
        {
            return (report, null);
        }

        var snapshot = Everything();
        snapshot.Time = entry.Time;
        snapshot.Incarnation = incarnation;
        return (report, snapshot);
    }

    protected abstract void Apply(Entry entry);

    /// <summary>An entry from which <see cref="Apply"/> gives the present state.</summary>
    protected abstract Entry Everything();

    /// <summary>
    /// Gives what the message changed that is stored, or null if nothing, and all else that comes of it.
    /// </summary>
    protected abstract (Entry? Entry, ActorReport Report) Decide(
        Stimulus message,
        TimeSpan now,
        DateTimeOffset timeOfDay
    );
}

/// <summary>What came of one message to an actor. There is one for each message, in their order.</summary>
/// <param name="WakeAt">When the actor next wants <see cref="Stimulus.Wake"/>. It replaces any earlier request.</param>
internal abstract record ActorReport(TimeSpan? WakeAt);
