using FsCheck.Xunit;
using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Text;

public class QuantitiesTests
{
    [Theory]
    [InlineData("120s", 120_000, "2m")]
    [InlineData("4m59s", 299_000, "4m59s")]
    [InlineData(" 4 Min\u00A059 S ", 299_000, "4m59s")]
    [InlineData("5 minutes", 300_000, "5m")]
    [InlineData("250ms", 250, "250ms")]
    [InlineData("1.5s", 1500, "1s500ms")]
    [InlineData("1H", 3_600_000, "1h")]
    [InlineData("0s", 0, "0s")]
    public void Durations_are_read_and_written(string text, long milliseconds, string written)
    {
        Assert.True(Quantities.TryDuration(text, out var value, out var problem), problem);
        Assert.Equal(TimeSpan.FromMilliseconds(milliseconds), value);
        Assert.Equal(written, Quantities.Format(value));
    }

    [Theory]
    [InlineData("120", "needs a unit")]
    [InlineData("4m59", "needs a unit")]
    [InlineData("-5s", "negative")]
    [InlineData("31d", "limit of 30 days")]
    [InlineData("9999999999999999999999999999d", "limit of 30 days")]
    [InlineData("5 weeks", "not a unit of duration")]
    [InlineData("5s5s", "not a duration")]
    [InlineData("1.2.3s", "not a duration")]
    [InlineData("1,5s", "not a duration")]
    [InlineData("", "not a duration")]
    public void A_bad_duration_says_why(string text, string expected)
    {
        Assert.False(Quantities.TryDuration(text, out _, out var problem));
        Assert.Contains(expected, problem);
    }

    [Theory]
    [InlineData("600m", 600)]
    [InlineData("1.1km", 1100)]
    [InlineData("155.260KM", 155_260)]
    [InlineData("591 m", 591)]
    public void Lengths_are_exact_metres(string text, double metres)
    {
        Assert.True(Quantities.TryLength(text, out var value, out var problem), problem);
        Assert.Equal(metres, value);
    }

    [Theory]
    [InlineData("600", "needs a unit")]
    [InlineData("-1m", "negative")]
    [InlineData("600s", "not a unit of length")]
    [InlineData("1 200m", "not a length")]
    [InlineData("99999km", "limit")]
    public void A_bad_length_says_why(string text, string expected)
    {
        Assert.False(Quantities.TryLength(text, out _, out var problem));
        Assert.Contains(expected, problem);
    }

    [Theory]
    [InlineData("72km/h", true, 20)]
    [InlineData("20 M/S", true, 20)]
    [InlineData("80", false, 0)]
    [InlineData("8000km/h", false, 0)]
    public void Speeds_are_metres_per_second(string text, bool valid, double expected) =>
        Assert.Equal((valid, expected), (Quantities.TrySpeed(text, out var value, out _), value));

    [Property(Replay = "(20,1023)", MaxTest = 500)]
    public bool Any_duration_survives_being_written(ushort minutes, ushort milliseconds, byte ticks)
    {
        var duration = TimeSpan.FromMinutes(minutes % 40_000, milliseconds: milliseconds) + TimeSpan.FromTicks(ticks);
        return Quantities.TryDuration(Quantities.Format(duration), out var read, out _) && read == duration;
    }
}
