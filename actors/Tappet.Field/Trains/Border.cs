namespace Tappet.Field;

/// <summary>
/// Where a field that has only part of a railway meets the others. A whole railway's field has no use for it.
/// </summary>
internal sealed class Border(Topology topology, Lineside lineside, Traffic traffic)
{
    private readonly List<(Train Train, Item Track)> leaving = [];

    /// <summary>
    /// Tells the tracks that another field has. A train stops being driven here when its head comes to one.
    /// </summary>
    public Func<Item, bool> IsForeign { get; set; } = _ => false;

    /// <summary>Trains that stand on this field's tracks and are not driven by it.</summary>
    public IReadOnlyList<Train> Visitors { get; private set; } = [];

    public Train? VisitorOn(Item track) =>
        Visitors.Count == 0 ? null : Visitors.FirstOrDefault(train => train.IsOn(track));

    public void Visit(IReadOnlyList<Train> visitors)
    {
        traffic.Touched.AddRange(visitors.Concat(Visitors).SelectMany(train => train.Ways).Select(way => way.Track));
        Visitors = visitors;
    }

    /// <param name="track">The foreign track that its head has come to.</param>
    public void Leave(Train train, Item track)
    {
        leaving.Add((train, track));
        Visitors = [.. Visitors, train];
        traffic.Remove(train);
    }

    /// <summary>Gives the trains that another field must now drive, each with a track of that field.</summary>
    public List<(Train Train, Item Track)> GiveUp()
    {
        while (traffic.Trains.FirstOrDefault(train => IsForeign(train.Front.Track)) is { } turned)
        {
            Leave(turned, turned.Front.Track);
        }

        List<(Train, Item)> given = [.. leaving];
        leaving.Clear();
        return given;
    }

    /// <summary>
    /// Takes a train that another field has given up, if it can yet. The offer may have waited
    /// for any length of time, so what its driver saw of the signal at the joint no longer counts.
    /// </summary>
    public bool TakeOver(Train train, TimeSpan now)
    {
        bool isAtJoint = IsForeign(train.Front.Track);
        var signal = isAtJoint ? topology.SignalAt(train.Front.Out) : null;
        bool isHeld = signal is not null && !lineside.ShowsProceed(signal.Id);
        if (isHeld || traffic.Find(train.Name) is not null)
        {
            return false;
        }

        traffic.Add(train);
        if (isAtJoint)
        {
            traffic.Cross(train, now);
        }

        return true;
    }
}
