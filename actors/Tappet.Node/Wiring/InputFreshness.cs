namespace Tappet.Node;

/// <summary>
/// What real equipment last said, and for how long that may be believed. A broker gives no time with a message, so the
/// node sends itself marks through it: whatever arrives after a mark was passed on after the mark was sent.
/// </summary>
/// <param name="patience">How long an input may go unrepeated.</param>
internal sealed class InputFreshness(int count, TimeSpan patience)
{
    private readonly byte[] values = new byte[count];
    private readonly TimeSpan[] believedUntil = new TimeSpan[count];

    /// <summary>For each input, what is believed. That is the value which restricts until something is heard.</summary>
    public ReadOnlySpan<byte> Values => values;

    /// <summary>The last moment at which what arrives can be believed, unless another mark comes back.</summary>
    public TimeSpan CurrentUntil { get; private set; } = TimeSpan.MinValue;

    /// <summary>A mark that was sent at this time has come back.</summary>
    public void Mark(TimeSpan sentAt) =>
        CurrentUntil = CurrentUntil > sentAt + patience ? CurrentUntil : sentAt + patience;

    public bool IsCurrent(TimeSpan now) => now <= CurrentUntil;

    /// <summary>
    /// Says whether what is believed has changed. A value that may have lain in a buffer counts as silence.
    /// </summary>
    public bool Take(int input, byte value, TimeSpan now)
    {
        byte before = values[input];
        values[input] = IsCurrent(now) ? value : Telemetry.Safe;
        believedUntil[input] = CurrentUntil;
        return values[input] != before;
    }

    /// <summary>Stops believing the inputs that have fallen silent, and gives them.</summary>
    /// <param name="nextUntil">The last moment at which all the others are still believed.</param>
    public List<int> Expire(TimeSpan now, out TimeSpan nextUntil)
    {
        List<int> silent = [];
        nextUntil = TimeSpan.MaxValue;
        for (int input = 0; input < values.Length; input++)
        {
            if (values[input] == Telemetry.Safe)
            {
                continue;
            }

            if (now > believedUntil[input])
            {
                values[input] = Telemetry.Safe;
                silent.Add(input);
            }
            else if (believedUntil[input] < nextUntil)
            {
                nextUntil = believedUntil[input];
            }
        }

        return silent;
    }
}
