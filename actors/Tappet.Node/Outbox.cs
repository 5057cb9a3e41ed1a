namespace Tappet.Node;

/// <summary>
/// What the parts of a node share: the time of the input in hand, and all that they ask for in return.
/// </summary>
internal sealed class Outbox
{
    private readonly List<NodeAction> actions = [];

    public TimeSpan Now { get; set; }

    /// <summary>
    /// No deadline of any part comes before this. When it comes, each part states its next one afresh.
    /// </summary>
    public TimeSpan CheckAt { get; private set; } = TimeSpan.MaxValue;

    /// <summary>What was last shown.</summary>
    public NodeStatus Status { get; private set; } = new(Health.Starting);

    /// <summary>Something has changed that the status may have to mention.</summary>
    public bool IsStatusStale { get; set; }

    public void Add(NodeAction action) => actions.Add(action);

    public void Show(News news) => actions.Add(new NodeAction.Show(news));

    public void ShowStatus(NodeStatus status)
    {
        IsStatusStale = false;
        if (status != Status)
        {
            Status = status;
            Show(status);
        }
    }

    public void CheckBy(TimeSpan deadline) => CheckAt = deadline < CheckAt ? deadline : CheckAt;

    /// <summary>Says whether a deadline has come, and if it has not, asks to be checked again when it does.</summary>
    public bool HasCome(TimeSpan deadline)
    {
        if (deadline > Now)
        {
            CheckBy(deadline);
        }

        return deadline <= Now;
    }

    public void ForgetDeadlines() => CheckAt = TimeSpan.MaxValue;

    public NodeAction[] TakeActions()
    {
        NodeAction[] taken = [.. actions];
        actions.Clear();
        return taken;
    }
}
