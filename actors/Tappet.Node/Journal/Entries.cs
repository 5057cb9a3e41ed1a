using System.Buffers.Binary;
using System.Numerics;
using Google.Protobuf;

namespace Tappet.Node;

/// <summary>Turns journal entries into bytes and facts, and back.</summary>
internal static class Entries
{
    public const string Manifest = "entry.v1";

    /// <summary>Field 15, fixed32. The checksum is a field so that any Protobuf reader can read an entry.</summary>
    private const byte ChecksumTag = (15 << 3) | 5;
    private const int ChecksumLength = 1 + sizeof(uint);

    extension(Entry entry)
    {
        public DateTimeOffset When
        {
            get => DateTimeOffset.UnixEpoch.AddTicks(entry.Time * TimeSpan.TicksPerMicrosecond);
            set => entry.Time = (value - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
        }

        public IEnumerable<Fact> AllFacts => entry.Facts.Select(fact => new Fact(fact.Kind, fact.Subject, fact.Value));
    }

    public static Entry Of(IEnumerable<Fact> facts) =>
        new()
        {
            Facts =
            {
                facts.Select(fact => new StoredFact
                {
                    Kind = fact.Kind,
                    Subject = fact.Subject,
                    Value = fact.Value,
                }),
            },
        };

    public static byte[] Encode(Entry entry)
    {
        byte[] bytes = new byte[entry.CalculateSize() + ChecksumLength];
        var body = bytes.AsSpan(..^ChecksumLength);
        entry.WriteTo(body);
        bytes[^ChecksumLength] = ChecksumTag;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^sizeof(uint)), Checksum(body));
        return bytes;
    }

    /// <exception cref="InvalidDataException">
    /// These are not the bytes that were written, or a later version wrote them.
    /// </exception>
    public static Entry Decode(ReadOnlySpan<byte> bytes, string manifest)
    {
        if (manifest != Manifest)
        {
            throw new InvalidDataException($"it is of an unknown kind, \"{manifest}\"");
        }

        if (
            bytes.Length < ChecksumLength
            || bytes[^ChecksumLength] != ChecksumTag
            || BinaryPrimitives.ReadUInt32LittleEndian(bytes[^sizeof(uint)..]) != Checksum(bytes[..^ChecksumLength])
        )
        {
            throw new InvalidDataException("its checksum is wrong");
        }

        try
        {
            return Entry.Parser.ParseFrom(bytes[..^ChecksumLength]);
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("it is not an entry", error);
        }
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }
}
