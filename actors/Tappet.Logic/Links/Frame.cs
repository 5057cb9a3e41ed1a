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
internal readonly record struct LinkMessage(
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
internal sealed record Frame(int From, int To, ulong DataHash, TimeSpan SentAt, LinkMessage Message, uint SafetyCode)
    : Stimulus
{
    /// <summary>A frame older than this is dropped. Its sender repeats the value in a new one.</summary>
    public static TimeSpan AgeLimit { get; } = TimeSpan.FromSeconds(1);

    public static Frame Seal(int from, int to, ulong dataHash, TimeSpan now, LinkMessage message) =>
        new(from, to, dataHash, now, message, Code(from, to, dataHash, now, message));

    public bool IsAcceptable(int receiver, ulong dataHash, TimeSpan now) =>
        To == receiver
        && DataHash == dataHash
        && (now - SentAt).Duration() <= AgeLimit
        && SafetyCode == Code(From, To, DataHash, SentAt, Message);

    private static uint Code(int from, int to, ulong dataHash, TimeSpan sentAt, LinkMessage message)
    {
        ReadOnlySpan<long> fields =
        [
            from,
            to,
            (long)dataHash,
            sentAt.Ticks,
            message.Session,
            message.PeerSession,
            message.Greeting ? 1 : 0,
            message.Sequence,
            message.Acknowledged,
            message.Value?.Values.Length ?? -1,
        ];
        uint crc = uint.MaxValue;
        foreach (long field in fields)
        {
            crc = BitOperations.Crc32C(crc, (ulong)field);
        }

        foreach (byte value in message.Value is null ? [] : message.Value.Values)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }
}
