namespace Tappet.Drills;

/// <summary>Something that a drill on real processes saw or did, by its own clock.</summary>
internal abstract record RecordedEvent(TimeSpan When)
{
    /// <summary>The node in charge of an item showed its state.</summary>
    internal sealed record Shown(TimeSpan When, Item Item, string State) : RecordedEvent(When);

    /// <summary>A territory was left with no running node in charge, or has one again.</summary>
    internal sealed record Down(TimeSpan When, int Territory, bool IsDown) : RecordedEvent(When);

    internal sealed record Cut(TimeSpan When, int From, int To, bool IsCut) : RecordedEvent(When);

    internal sealed record Incident(TimeSpan When, string Text) : RecordedEvent(When);

    internal sealed record Acknowledged(TimeSpan When, string Key, string Command) : RecordedEvent(When);

    /// <summary>
    /// The drill, or a node that it was not harming, was kept from running for a time that ended now.
    /// </summary>
    internal sealed record Stall(TimeSpan When, TimeSpan For) : RecordedEvent(When);
}

/// <summary>Judges a recorded history, with the judge of signals that the simulator uses.</summary>
internal sealed class HistoryJudge(Sightlines sightlines, NodeLayout layout) : IEvidence
{
    private readonly Dictionary<Item, string> shown = [];
    private readonly HashSet<int> down = [];
    private readonly HashSet<(int From, int To)> cut = [];

    /// <summary>Word from different nodes may come in either order.</summary>
    public bool IsExact => false;

    /// <param name="journalled">The keys of the commands that the journals held at the end.</param>
    public Breach? Judge(
        IReadOnlyList<RecordedEvent> history,
        IReadOnlySet<string> journalled,
        DrillStatistics statistics
    )
    {
        HashSet<(BreachKind Kind, TimeSpan When, string Text)> found = [];
        var signals = new SignalJudge(sightlines, this, statistics, breach =>
            found.Add((breach.Kind, breach.When, breach.Text))
        );
        foreach (var recorded in history)
        {
            signals.CheckDeadlines(recorded.When);
            switch (recorded)
            {
                case RecordedEvent.Shown item:
                    shown[item.Item] = item.State;
                    signals.Changed(item.Item, item.When);
                    break;
                case RecordedEvent.Down node:
                    SetMembership(down, node.Territory, node.IsDown);
                    signals.LookAtAll(node.When);
                    break;
                case RecordedEvent.Cut link:
                    SetMembership(cut, (link.From, link.To), link.IsCut);
                    signals.LookAtAll(link.When);
                    break;
                case RecordedEvent.Incident incident:
                    found.Add((BreachKind.Accident, incident.When, incident.Text));
                    break;
                case RecordedEvent.Acknowledged command when !journalled.Contains(command.Key):
                    string text = $"\"{command.Command}\" was acknowledged, and is in no journal";
                    found.Add((BreachKind.Lost, command.When, text));
                    break;
            }
        }

        List<RecordedEvent.Stall> stalls = [.. history.OfType<RecordedEvent.Stall>()];
        bool WasStalledBefore(TimeSpan due) =>
            stalls.Exists(stall => stall.When > due - SignalJudge.Deadline && stall.When - stall.For < due);
        statistics.StopsUntimed += found.RemoveWhere(each =>
            each.Kind == BreachKind.LateStop && WasStalledBefore(each.When)
        );
        return found
            .OrderBy(each => each.When)
            .Select(each => new Breach(each.Kind, each.When, each.Text))
            .FirstOrDefault();
    }

    /// <summary>A node's simulated field stops with it, so no train there can see anything.</summary>
    public bool ShowsProceed(Item signal) =>
        shown.GetValueOrDefault(signal) is "caution" or "clear" && !down.Contains(layout.Keeper(signal));

    public bool Lies(PointsSetting setting) => shown.GetValueOrDefault(setting.Points) == setting.Lie.Word();

    public bool IsObstructed(Item item) => shown.GetValueOrDefault(item) == "occupied";

    public bool IsCutOff(Item item, Item signal) =>
        down.Contains(layout.Keeper(item)) || cut.Contains((layout.Keeper(item), layout.Keeper(signal)));

    private static void SetMembership<T>(HashSet<T> set, T member, bool isIn)
    {
        if (isIn)
        {
            set.Add(member);
        }
        else
        {
            set.Remove(member);
        }
    }
}
