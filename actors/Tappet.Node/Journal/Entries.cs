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

    private static readonly MessageParser<Entry> KnownFields = Entry.Parser.WithDiscardUnknownFields(true);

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

    /// <summary>
    /// Those of an actor's entries that still count: from the last that restates everything, or else all.
    /// </summary>
    public static IEnumerable<Entry> SinceRestated(IReadOnlyList<Entry> entries)
    {
        int first = entries.Count - 1;
        while (first > 0 && !entries[first].Restates)
        {
            first--;
        }

        return entries.Skip(first);
    }

    public static byte[] Encode(Entry entry)
    {
        byte[] bytes = new byte[entry.CalculateSize() + ChecksumLength];
        var body = bytes.AsSpan(..^ChecksumLength);
        entry.WriteTo(body);
        bytes[^ChecksumLength] = ChecksumTag;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^sizeof(uint)), Checksum(body));
        return bytes;
    }

    /// <exception cref="InvalidDataException">These are not the bytes that were written.</exception>
    /// <exception cref="UnknownEntryException">A newer version wrote them.</exception>
    public static Entry Decode(ReadOnlySpan<byte> bytes, string manifest)
    {
        if (manifest != Manifest && IsLaterManifest(manifest))
        {
            throw new UnknownEntryException($"is of kind \"{manifest}\"");
        }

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
            var entry = KnownFields.ParseFrom(bytes[..^ChecksumLength]);
            bool isWhole = entry.CalculateSize() == bytes.Length - ChecksumLength;
            return isWhole ? entry : throw new UnknownEntryException("has a part that this version does not know");
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("it is not an entry", error);
        }
    }

    private static bool IsLaterManifest(string manifest) =>
        manifest.Split(".v") is ["entry", var digits] && int.TryParse(digits, out int version) && version > 1;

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
