namespace Tappet.Node;

/// <summary>
/// A bug that a drill can switch on in a node, to show that it would be caught. No setting of a real node can.
/// </summary>
internal enum PlantedBug
{
    ReplyBeforePersist,

    /// <summary>An actor believes a link message whatever its number and age.</summary>
    AcceptOldFrame,
    ReleaseOnTimeout,
    NoEpochCheck,
    TimerSurvivesRestart,
}

/// <summary>The bugs that are switched on. The default has none.</summary>
internal readonly record struct PlantedBugs
{
    private readonly int bits;

    public PlantedBugs(IEnumerable<PlantedBug> bugs) => bits = bugs.Aggregate(0, (all, bug) => all | (1 << (int)bug));

    public bool Has(PlantedBug bug) => (bits & (1 << (int)bug)) != 0;
}
