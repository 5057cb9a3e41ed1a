namespace Tappet.Runtime.Tests;

public sealed class RegisterTests
{
    [Theory]
    [InlineData(new[] { 2, 1, 3, 100 }, new[] { 1, 2, 3, 100 })]
    [InlineData(new[] { 3600, 3601, 1, 2 }, new[] { 3600, 3601, 1, 2 })]
    public void It_is_in_time_order_unless_the_clock_was_set_back(int[] written, int[] printed)
    {
        var rows = written.Select(second => new JournalRow(
            "field",
            second,
            new Entry { When = DateTimeOffset.UnixEpoch.AddSeconds(second), Incarnation = 1 }
        ));

        Assert.Equal(printed, Register.Lines(rows).Select(line => (int)line.Time.ToUnixTimeSeconds()));
    }
}
