namespace Tappet.Node;

/// <summary>
/// A holder's own view of its lease. It is counted from before the store was asked, and ends early, so it ends before
/// the store's does.
/// </summary>
internal sealed record LeaseTerm(long Epoch, TimeSpan AskedAt)
{
    /// <summary>How long the store keeps a lease that is not renewed.</summary>
    public static TimeSpan Term { get; } = TimeSpan.FromSeconds(3);

    public static TimeSpan BetweenRenewals { get; } = TimeSpan.FromMilliseconds(250);

    /// <summary>It covers the life of an output that was sent at the last moment.</summary>
    private static TimeSpan Margin => WiredField.OutputLife;

    public TimeSpan EndsAt => AskedAt + Term - Margin;

    public bool Holds(TimeSpan now) => now < EndsAt;

    /// <summary>
    /// A lease that has lapsed for a moment stays lapsed, since the holder has already acted on that.
    /// </summary>
    public LeaseTerm Renewed(TimeSpan askedAt, TimeSpan now) => Holds(now) ? this with { AskedAt = askedAt } : this;
}
