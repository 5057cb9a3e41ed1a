namespace Tappet.Field;

/// <summary>
/// Something that takes time to travel between two ends: point blades, or booms. It can turn back part of the way.
/// </summary>
internal struct Mechanism(TimeSpan travelTime)
{
    private TimeSpan travelled;
    private TimeSpan since;
    private bool hasBeenDriven;

    /// <summary>It is driven towards its far end: reverse, or down.</summary>
    public bool Outward { get; private set; }

    /// <summary>It does not move, whichever way it is driven.</summary>
    public bool Jammed { get; private set; }

    /// <summary>The end that it rests at, true being the far one, or null while it is between them.</summary>
    public bool? RestsAt { get; private set; } = false;

    public readonly TimeSpan? ArrivesAt =>
        Jammed || RestsAt == Outward ? null : since + (Outward ? travelTime - travelled : travelled);

    /// <summary>The first drive finds it already there, as equipment is found when an interlocking starts.</summary>
    public void Drive(bool outward, TimeSpan now)
    {
        Advance(now);
        if (!hasBeenDriven)
        {
            hasBeenDriven = true;
            RestsAt = outward;
            travelled = outward ? travelTime : TimeSpan.Zero;
        }

        Outward = outward;
        Start();
    }

    public void Jam(bool jammed, TimeSpan now)
    {
        Advance(now);
        Jammed = jammed;
        Start();
    }

    public void Advance(TimeSpan now)
    {
        if (ArrivesAt is { } arrival)
        {
            var moved = (now < arrival ? now : arrival) - since;
            travelled += Outward ? moved : -moved;
            RestsAt = now >= arrival ? Outward : null;
        }

        since = now;
    }

    private void Start() => RestsAt = Jammed || RestsAt == Outward ? RestsAt : null;
}
