namespace Tappet.Drills;

/// <summary>
/// One territory's database: its actors' journals, and the lease if it has standbys. It keeps true time.
/// </summary>
internal sealed class SimulatedStore(EventQueue events, bool hasLease)
{
    public const string Outage = "The journal cannot be written: a drill has made it fail.";

    private readonly Dictionary<int, SimulatedJournal> journals = [];
    private SimulatedProcess? holder;
    private TimeSpan expiresAt;
    private long epoch;

    public bool IsFailing { get; set; }

    public SimulatedJournal JournalOf(int actor) =>
        journals.TryGetValue(actor, out var journal) ? journal : journals[actor] = new();

    /// <summary>
    /// Like the real journal, it refuses a writer without the lease, and an entry whose number is taken.
    /// </summary>
    public bool TryAppend(SimulatedProcess writer, SimulatedJournal journal, long number, Entry entry)
    {
        bool isAllowed = !IsFailing && (!hasLease || holder == writer) && number == journal.Count + 1;
        if (isAllowed)
        {
            journal.Append(entry);
        }

        return isAllowed;
    }

    public NodeInput Open(SimulatedProcess process)
    {
        if (!hasLease)
        {
            return new NodeInput.JournalOpened(0);
        }

        if (IsFailing)
        {
            return new NodeInput.JournalUnusable(Outage);
        }

        if (holder is not null && holder != process && events.Now <= expiresAt)
        {
            return new NodeInput.LeaseHeldBy(holder.Name);
        }

        holder = process;
        expiresAt = events.Now + LeaseTerm.Term;
        return new NodeInput.JournalOpened(++epoch);
    }

    /// <summary>Makes the lease last for this long from now. Gives what went wrong, if anything did.</summary>
    public string? Extend(SimulatedProcess process, TimeSpan term)
    {
        if (IsFailing || holder != process)
        {
            return IsFailing ? Outage : "Another node has taken the lease on the journal.";
        }

        expiresAt = events.Now + term;
        return null;
    }
}

/// <summary>
/// One actor's journal. Entries before its latest snapshot are dropped, so that a long run does not grow.
/// </summary>
internal sealed class SimulatedJournal
{
    private readonly List<Entry> entries = [];

    public long Count { get; private set; }

    /// <summary>What an actor recovers from: its latest snapshot, if it has one, and each entry since.</summary>
    public IReadOnlyList<Entry> Recovery => entries;

    public void Append(Entry entry)
    {
        entries.Add(entry);
        Count++;
    }

    /// <param name="number">That of the last entry that it includes.</param>
    public void SaveSnapshot(long number, Entry snapshot)
    {
        entries.RemoveRange(0, entries.Count - (int)(Count - number));
        entries.Insert(0, snapshot);
    }
}
