namespace Tappet.Field;

/// <summary>The time of day in the field, and the periods that it switches on and off.</summary>
/// <param name="AtZero">What it read when the field's own time was zero.</param>
/// <param name="IsLocal">It follows a real clock, and cannot be set.</param>
internal readonly record struct Clock(IReadOnlyList<Period> Periods, TimeOnly AtZero, bool IsLocal = false)
{
    /// <summary>
    /// Two real clocks always differ a little. To follow that could end a period that had just begun.
    /// </summary>
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(1);

    /// <summary>A real clock may be put forward or back, so it is never left for longer than this.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMinutes(1);

    public static TimeOnly Noon { get; } = new(12, 0);

    public Clock Reading(TimeOnly time, TimeSpan now) => this with { AtZero = time.Add(-now) };

    public Clock Following(TimeOnly local, TimeSpan now)
    {
        bool agrees = local - At(now) < Slack || At(now) - local < Slack;
        return IsLocal && agrees ? this : Reading(local, now) with { IsLocal = true };
    }

    public TimeSwitch Read(Item item, TimeSpan now)
    {
        var period = Periods.First(each => each.Id == item);
        return At(now).IsBetween(period.From, period.To) ? TimeSwitch.On : TimeSwitch.Off;
    }

    /// <summary>When a period may next begin or end, or null if there are none.</summary>
    public TimeSpan? NextChange(TimeSpan now)
    {
        if (Periods.Count == 0)
        {
            return null;
        }

        var time = At(now);
        var wait = Periods.Min(period => (time.IsBetween(period.From, period.To) ? period.To : period.From) - time);
        return now + (IsLocal && wait > BetweenLooks ? BetweenLooks : wait);
    }

    private TimeOnly At(TimeSpan now) => AtZero.Add(now);
}
