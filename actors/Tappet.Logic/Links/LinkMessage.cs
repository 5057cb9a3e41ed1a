using System.Numerics;

namespace Tappet.Logic;

/// <summary>The values of all the wires from one machine to another. It is never changed once made.</summary>
internal sealed class Payload(ReadOnlySpan<byte> values) : IEquatable<Payload>
{
    private readonly byte[] values = values.ToArray();

    public ReadOnlySpan<byte> Values => values;

    public bool Equals(Payload? other) => other is not null && Values.SequenceEqual(other.Values);

    public override bool Equals(object? obj) => Equals(obj as Payload);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(values);
        return hash.ToHashCode();
    }

    public override string ToString() => Convert.ToHexString(values);
}

/// <summary>What one end of a link tells the other.</summary>
/// <param name="Session">The sender's session. It rises with each restart.</param>
/// <param name="PeerSession">The receiver's session, as far as the sender knows it.</param>
/// <param name="Greeting">The sender has not yet been told that its session is known.</param>
/// <param name="Sequence">The number of <paramref name="Value"/>.</param>
/// <param name="Acknowledged">The number of the last value that the sender took in.</param>
internal readonly record struct LinkState(
    long Session,
    long PeerSession,
    bool Greeting,
    long Sequence,
    long Acknowledged,
    Payload? Value
);

/// <summary>
/// A link message in its envelope. The addresses and data hash answer insertion and masquerade, the time answers delay,
/// and the safety code answers corruption. <see cref="LinkEnd"/> answers repetition, deletion and resequencing.
/// </summary>
internal sealed record LinkMessage(int From, int To, ulong DataHash, TimeSpan SentAt, LinkState State, uint SafetyCode)
    : Stimulus
{
    /// <summary>A message older than this is dropped. Its sender repeats the value in a new one.</summary>
    public static TimeSpan AgeLimit { get; } = TimeSpan.FromSeconds(1);

    public static LinkMessage Seal(int from, int to, ulong dataHash, TimeSpan now, LinkState state) =>
        new(from, to, dataHash, now, state, Code(from, to, dataHash, now, state));

    public bool IsAcceptable(int receiver, ulong dataHash, TimeSpan now) =>
        To == receiver
        && DataHash == dataHash
        && (now - SentAt).Duration() <= AgeLimit
        && SafetyCode == Code(From, To, DataHash, SentAt, State);

    private static uint Code(int from, int to, ulong dataHash, TimeSpan sentAt, LinkState state)
    {
        ReadOnlySpan<long> fields =
        [
            from,
            to,
            (long)dataHash,
            sentAt.Ticks,
            state.Session,
            state.PeerSession,
            state.Greeting ? 1 : 0,
            state.Sequence,
            state.Acknowledged,
            state.Value?.Values.Length ?? -1,
        ];
        uint crc = uint.MaxValue;
        foreach (long field in fields)
        {
            crc = BitOperations.Crc32C(crc, (ulong)field);
        }

        foreach (byte value in state.Value is null ? [] : state.Value.Values)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }
}
