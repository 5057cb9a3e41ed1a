using System.Numerics;

namespace Tappet.Logic;

/// <summary>A set of small numbers, a bit for each, in memory that belongs to the caller.</summary>
internal readonly ref struct BitSet(Span<ulong> words)
{
    public const int None = -1;

    private readonly Span<ulong> words = words;

    public static int WordsFor(int count) => (count + 63) >> 6;

    public void Add(int number) => words[number >> 6] |= 1UL << number;

    public void Add(ReadOnlySpan<int> numbers)
    {
        foreach (int number in numbers)
        {
            Add(number);
        }
    }

    public void Remove(int number) => words[number >> 6] &= ~(1UL << number);

    /// <summary>
    /// The lowest member above a number, or <see cref="None"/>. Those added or removed meanwhile count.
    /// </summary>
    public int After(int number)
    {
        ulong wanted = ulong.MaxValue << (number + 1);
        for (int word = (number + 1) >> 6; word < words.Length; word++, wanted = ulong.MaxValue)
        {
            ulong left = words[word] & wanted;
            if (left != 0)
            {
                return (word << 6) + BitOperations.TrailingZeroCount(left);
            }
        }

        return None;
    }
}
