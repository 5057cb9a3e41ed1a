namespace Tappet.Drills;

/// <summary>
/// SplitMix64. A saved drill must replay on any later .NET, and neighbouring seeds must not begin alike, so
/// <see cref="Random"/> will not do.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>From zero up to one.</summary>
    public double Fraction()
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return ((mixed ^ (mixed >> 31)) >> 11) / (double)(1UL << 53);
    }

    public int Below(int limit) => (int)(Fraction() * limit);

    public bool Chance(double rate) => rate > 0 && Fraction() < rate;

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Below(choices.Count)];

    /// <summary>
    /// Whole milliseconds between two times in seconds, with each order of magnitude as likely as the next.
    /// </summary>
    public TimeSpan Time(double least, double most) =>
        TimeSpan.FromMilliseconds((long)(1000 * least * Math.Pow(most / least, Fraction())));
}
