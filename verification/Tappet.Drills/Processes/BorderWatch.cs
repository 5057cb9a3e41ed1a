namespace Tappet.Drills;

/// <summary>
/// Looks out for a train that is signalled into another territory. That lasts only a moment, and is when a fault
/// matters most.
/// </summary>
internal sealed class BorderWatch(
    Sightlines sightlines,
    NodeLayout layout,
    EventStreamRecorder recorder,
    IWorkplace workplace
)
{
    private readonly HashSet<(string Train, Item Signal)> struck = [];

    /// <summary>One that has not yet met a fault there.</summary>
    public Passage? Waiting =>
        (
            from train in recorder.Trains
            from each in sightlines.Signals.Index()
            let signal = each.Item
            where
                signal.Berth == train.Value.Tracks[^1]
                && workplace.ShowsProceed(signal.Id)
                && !struck.Contains((train.Key, signal.Id))
            from path in sightlines.Paths[each.Index]
            where Array.TrueForAll(path.Points, need => workplace.Shown(need.Points) == need.Lie.Word())
            from track in path.Tracks
            where layout.Keeper(track) != layout.Keeper(signal.Id)
            select new Passage(train.Key, signal.Id, layout.Keeper(signal.Id), layout.Keeper(track))
        ).FirstOrDefault();

    public Passage? Take() => Waiting is { } passage && struck.Add((passage.Train, passage.Signal)) ? passage : null;

    internal sealed record Passage(string Train, Item Signal, int From, int To);
}
