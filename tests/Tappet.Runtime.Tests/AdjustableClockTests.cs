using Microsoft.Extensions.Time.Testing;

namespace Tappet.Runtime.Tests;

public sealed class AdjustableClockTests
{
    private readonly FakeTimeProvider real = new();

    [Theory]
    [InlineData(1, true, 60)]
    [InlineData(10, true, 6)]
    [InlineData(AdjustableClock.Fastest, true, 2)]
    [InlineData(10, false, 60)]
    public void A_minute_is_shorter_only_while_no_message_waits(int speed, bool isQuiet, int realSeconds)
    {
        using var clock = new AdjustableClock(real, () => isQuiet) { Speed = speed };
        var start = real.GetUtcNow();
        var origin = clock.GetTimestamp();
        var rings = 0;
        using var timer = clock.CreateTimer(_ => rings++, null, TimeSpan.FromMinutes(1), Timeout.InfiniteTimeSpan);
        while (rings == 0)
        {
            real.Advance(TimeSpan.FromMilliseconds(10));
        }

        Assert.Equal(60, clock.GetElapsedTime(origin).TotalSeconds, 0.3);
        Assert.Equal(realSeconds, (clock.GetUtcNow() - start).TotalSeconds, 0.02);
        Assert.Equal(60 - realSeconds, clock.GainedBy(real.GetUtcNow()).TotalSeconds, 0.3);
        real.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(1, rings);
    }
}
