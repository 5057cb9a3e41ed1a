using Tappet.Layout.Text;

namespace Tappet.Drills;

/// <summary>What can be seen from the lineside, and which nodes are cut off from which.</summary>
internal interface IEvidence
{
    /// <summary>
    /// Changes are seen in the order that they happened. If not, a wrong proceed counts only once it has outlasted the
    /// deadline.
    /// </summary>
    bool IsExact { get; }

    bool ShowsProceed(Item signal);

    bool Lies(PointsSetting setting);

    /// <summary>A track reads occupied, or points have lost detection.</summary>
    bool IsObstructed(Item item);

    /// <summary>No word from the node that has an item can reach the node that has a signal.</summary>
    bool IsCutOff(Item item, Item signal);
}

/// <summary>Judges each proceed aspect by what is on the ground beyond it. It reads no lock.</summary>
internal sealed class SignalJudge(
    Sightlines sightlines,
    IEvidence evidence,
    DrillStatistics statistics,
    Action<Breach> report
)
{
    private readonly Sightline?[] offered = new Sightline?[sightlines.Signals.Count];
    private readonly Dictionary<Item, int> offeredBy = [];
    private readonly SortedList<int, (TimeSpan Since, Cause Cause, Item Item)> dueToStop = [];

    private enum Cause
    {
        Obstruction,
        Silence,
        OwnNodeDown,
        PointsNotSet,
        Rival,
    }

    public static TimeSpan Deadline { get; } = TimeSpan.FromSeconds(1);

    /// <summary>A signal that should be at stop is not yet, so <see cref="CheckDeadlines"/> must be called.</summary>
    public bool IsWaiting => dueToStop.Count > 0;

    public void Changed(Item item, TimeSpan now)
    {
        foreach (int signal in sightlines.Concerned(item))
        {
            Look(signal, now);
        }
    }

    public void LookAtAll(TimeSpan now)
    {
        for (int signal = 0; signal < offered.Length; signal++)
        {
            Look(signal, now);
        }
    }

    public void CheckDeadlines(TimeSpan now)
    {
        foreach (var (signal, (since, cause, item)) in dueToStop)
        {
            if (now - since > Deadline)
            {
                string when = $"{Quantities.Format(Deadline)} after {Describe(cause, item)}";
                report(new(BreachKind.LateStop, since + Deadline, $"{Name(signal)} still showed proceed {when}"));
            }
        }
    }

    private static string Describe(Cause cause, Item item) =>
        cause switch
        {
            Cause.Obstruction => item.Kind == Kinds.Track ? $"{item} read occupied" : $"{item} lost detection",
            Cause.Silence => $"the node with {item} was cut off",
            Cause.OwnNodeDown => "its own node stopped",
            Cause.PointsNotSet => "the points beyond it were not set",
            _ => $"{item} at {item.Location} showed proceed onto the same track",
        };

    private string Name(int signal) => $"{sightlines.Signals[signal].Id} at {sightlines.Signals[signal].Id.Location}";

    private void Look(int signal, TimeSpan now)
    {
        var id = sightlines.Signals[signal].Id;
        if (IsWaiting)
        {
            CheckDeadlines(now);
        }

        if (!evidence.ShowsProceed(id))
        {
            NoteAtStop(signal, id, now);
            return;
        }

        if (Objection(signal, id) is not var (cause, item))
        {
            dueToStop.Remove(signal);
        }
        else if (cause >= Cause.PointsNotSet && evidence.IsExact)
        {
            report(new(BreachKind.WrongProceed, now, $"{Name(signal)} showed proceed while {Describe(cause, item)}"));
        }
        else if (StartsDeadline(signal, cause))
        {
            dueToStop[signal] = (now, cause, item);
        }
    }

    private void NoteAtStop(int signal, Item id, TimeSpan now)
    {
        offered[signal] = null;
        if (dueToStop.TryGetValue(signal, out var wait))
        {
            statistics.ToStop.Add(now - wait.Since);
            dueToStop.Remove(signal);
        }

        if (IsWaiting)
        {
            LookAtRivalsOf(id, now);
        }
    }

    private void LookAtRivalsOf(Item id, TimeSpan now)
    {
        var rivals = dueToStop
            .Where(each => each.Value.Cause == Cause.Rival && each.Value.Item == id)
            .Select(each => each.Key)
            .ToList();
        foreach (int rival in rivals)
        {
            Look(rival, now);
        }
    }

    /// <summary>
    /// A node that has stopped can do nothing about an earlier cause. Its outputs expire, counting from when it
    /// stopped.
    /// </summary>
    private bool StartsDeadline(int signal, Cause cause) =>
        !dueToStop.TryGetValue(signal, out var earlier)
        || (earlier.Cause == Cause.OwnNodeDown) != (cause == Cause.OwnNodeDown);

    /// <summary>The gravest reason that a signal at proceed should not be.</summary>
    private (Cause Cause, Item Item)? Objection(int signal, Item id)
    {
        var path = Array.Find(sightlines.Paths[signal], each => Array.TrueForAll(each.Points, evidence.Lies));
        offered[signal] = path;
        if (path is null)
        {
            return (Cause.PointsNotSet, id);
        }

        foreach (var track in path.Tracks)
        {
            bool wasOfferedByOther = offeredBy.TryGetValue(track, out int other) && other != signal;
            if (wasOfferedByOther && offered[other]?.Tracks.Contains(track) == true)
            {
                return (Cause.Rival, sightlines.Signals[other].Id);
            }

            offeredBy[track] = signal;
        }

        if (evidence.IsCutOff(id, id))
        {
            return (Cause.OwnNodeDown, id);
        }

        if (path.Equipment.FirstOrDefault(evidence.IsObstructed) is { } obstacle)
        {
            return (Cause.Obstruction, obstacle);
        }

        var unheard = Array.Find(path.Tracks, track => evidence.IsCutOff(track, id));
        return unheard is null ? null : (Cause.Silence, unheard);
    }
}
