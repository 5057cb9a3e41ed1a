namespace Tappet.Runtime;

/// <summary>
/// What real equipment last said, and for how long that may be believed. A broker gives no time with a message, so the
/// node sends itself marks through it: whatever arrives after a mark was passed on after the mark was sent. It does no
/// I/O.
/// </summary>
/// <param name="patience">How long an input may go unrepeated.</param>
internal sealed class InputFreshness(TimeSpan patience)
{
    private readonly Dictionary<Item, (byte Value, TimeSpan Since)> heard = [];
    private TimeSpan? lastMark;

    public IEnumerable<(Item Item, byte Value)> Values => heard.Select(each => (each.Key, each.Value.Value));

    /// <summary>A mark that was sent at this time has come back.</summary>
    public void Mark(TimeSpan sentAt) => lastMark = lastMark > sentAt ? lastMark : sentAt;

    public bool IsCurrent(TimeSpan now) => now - lastMark <= patience;

    /// <summary>
    /// Gives the value that the input now has, or null if it is as it was. One that may have lain in a buffer counts as
    /// silence.
    /// </summary>
    public byte? Take(Item item, byte value, TimeSpan now)
    {
        byte? before = heard.TryGetValue(item, out var last) ? last.Value : Telemetry.Safe;
        heard[item] = (IsCurrent(now) ? value : Telemetry.Safe, lastMark ?? now);
        return heard[item].Value == before ? null : heard[item].Value;
    }

    /// <summary>Forgets the inputs that have fallen silent, and gives them.</summary>
    public List<Item> Expire(TimeSpan now)
    {
        List<Item> silent = [.. heard.Where(each => now - each.Value.Since > patience).Select(each => each.Key)];
        silent.ForEach(item => heard.Remove(item));
        return silent;
    }
}
