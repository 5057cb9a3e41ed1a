namespace Tappet.Logic;

/// <summary>
/// The variables in which two states differ, for a foreach. A step changes few, so it looks only at what reads them.
/// </summary>
internal ref struct Differences(ReadOnlySpan<byte> state, ReadOnlySpan<byte> before)
{
    private readonly ReadOnlySpan<byte> state = state;
    private readonly ReadOnlySpan<byte> before = before;

    public int Current { get; private set; } = -1;

    public readonly Differences GetEnumerator() => this;

    public bool MoveNext()
    {
        int next = Current + 1;
        Current = next + state[next..].CommonPrefixLength(before[next..]);
        return Current < state.Length;
    }
}
