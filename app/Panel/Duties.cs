namespace Tappet.App.Panel;

/// <summary>What each item works or stands for on the ground, and so what colour a lever is painted.</summary>
internal sealed class Duties
{
    private readonly ILookup<Item, Item> worked;
    private readonly HashSet<Item> accepting;
    private readonly HashSet<Item> freeing;

    public Duties(Scheme scheme)
    {
        IEnumerable<(Item? By, Item What)> all =
        [
            .. scheme.Routes.Select(route => (route.WorkedBy, route.Signal)),
            .. scheme.Points.Select(points => (points.WorkedBy, points.Id)),
            .. scheme.Keys.Select(key => (key.ReleasedBy, key.Id)),
            .. scheme.Frames.Select(frame => (frame.ReleasedBy, frame.Id)),
            .. scheme.Frames.SelectMany(frame => frame.Holds).Select(hold => (hold.Id, hold.Track)),
            .. scheme.Routes.SelectMany(route => route.Tracks.Prepend(route.Signal).Select(item => (route.Id, item))),
            .. scheme.Sections.SelectMany(section => section.Tracks.Select(track => (section.Id, track))),
        ];
        worked = all.Where(each => each.By is { Kind: not Kinds.Box })
            .Distinct()
            .ToLookup(each => each.By!, each => each.What);
        accepting = [.. scheme.Routes.SelectMany(route => route.AcceptedBy)];
        freeing = [.. scheme.Frames.SelectMany(frame => frame.Levers).SelectMany(NamedInLockingOf)];
    }

    public IEnumerable<Item> Of(Item item) => worked[item];

    /// <summary>
    /// Red for signals, black for points, blue for locks and releases, brown to accept a train, and white for a spare.
    /// </summary>
    public string? PaintOf(Item item) =>
        item switch
        {
            { Kind: not Kinds.Lever } => null,
            _ when worked[item].Any(each => each.Kind == Kinds.Points) => "black",
            _ when worked[item].Any(each => each.Kind == Kinds.Signal) => "red",
            _ when accepting.Contains(item) => "brown",
            _ when worked[item].Any() || freeing.Contains(item) => "blue",
            _ => "white",
        };

    private static IEnumerable<Item> NamedInLockingOf(Lever lever)
    {
        Condition?[] locking = [lever.Needs, lever.LockedNormalWhile, lever.LockedReverseWhile];
        return locking.OfType<Condition>().SelectMany(condition => condition.Atoms()).Select(atom => atom.Item);
    }
}
