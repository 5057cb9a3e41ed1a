namespace Tappet.Drills;

internal enum Lane
{
    Fault,
    Train,
    Signal,
}

/// <summary>
/// A stretch of time in which a fault was on, a train was on one track, or a signal showed one aspect.
/// </summary>
/// <param name="Until">Null if it lasted to the end.</param>
internal sealed record TimelineSpan(Lane Lane, string Name, string State, TimeSpan From, TimeSpan? Until);

/// <summary>The history of one run, for people to look at. A long run keeps only its latest part.</summary>
internal sealed class Timeline
{
    public const int MostKept = 20_000;

    private readonly Queue<TimelineSpan> past = [];
    private readonly Dictionary<(Lane, string), TimelineSpan> open = [];

    public IEnumerable<TimelineSpan> Spans => past.Concat(open.Values).OrderBy(span => span.From);

    /// <param name="state">Null ends the present span, and starts none.</param>
    public void Note(Lane lane, string name, string? state, TimeSpan now)
    {
        if (open.GetValueOrDefault((lane, name))?.State == state)
        {
            return;
        }

        if (open.Remove((lane, name), out var ended))
        {
            Add(ended with { Until = now });
        }

        if (state is not null)
        {
            open[(lane, name)] = new(lane, name, state, now, null);
        }
    }

    public void Add(TimelineSpan span)
    {
        past.Enqueue(span);
        if (past.Count > MostKept)
        {
            past.Dequeue();
        }
    }
}
