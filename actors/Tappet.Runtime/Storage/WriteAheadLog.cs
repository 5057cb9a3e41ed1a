using System.Buffers.Binary;

namespace Tappet.Runtime;

/// <summary>
/// SQLite takes the first bad checksum in its log for the end of a write that a crash cut short, and silently drops the
/// rest. That is right only at the very end. Anywhere else it would lose locks that were durable.
/// </summary>
internal static class WriteAheadLog
{
    private const int HeaderLength = 32;
    private const int FrameHeaderLength = 24;

    public static bool HidesCommits(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > HeaderLength })
        {
            return false;
        }

        using var log = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] header = new byte[HeaderLength];
        log.ReadExactly(header);
        bool bigEndian = (header[3] & 1) == 1;
        uint pageSize = Word(header, 8);
        var sum = Checksum((0, 0), header.AsSpan(0, 24), bigEndian);
        if (sum != (Word(header, 24), Word(header, 28)) || pageSize is < 512 or > 65536)
        {
            return true;
        }

        byte[] frame = new byte[FrameHeaderLength + pageSize];
        bool intact = true;
        int commitsLost = 0;
        while (log.ReadAtLeast(frame, frame.Length, throwOnEndOfStream: false) == frame.Length)
        {
            // A frame with another salt is left over from before the log was last reused.
            bool isCurrent = frame.AsSpan(8, 8).SequenceEqual(header.AsSpan(16, 8));
            sum = Checksum(Checksum(sum, frame.AsSpan(0, 8), bigEndian), frame.AsSpan(FrameHeaderLength), bigEndian);
            intact &= isCurrent && sum == (Word(frame, 16), Word(frame, 20));
            bool isCommit = Word(frame, 4) != 0;
            if (!intact && isCurrent && isCommit)
            {
                commitsLost++;
            }
        }

        // Each commit is synced before the next begins, so a crash can spoil only one.
        return commitsLost > 1;
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at, bool bigEndian = true) =>
        bigEndian
            ? BinaryPrimitives.ReadUInt32BigEndian(bytes[at..])
            : BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    private static (uint, uint) Checksum((uint First, uint Second) sum, ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        for (int at = 0; at < bytes.Length; at += 8)
        {
            sum.First += Word(bytes, at, bigEndian) + sum.Second;
            sum.Second += Word(bytes, at + 4, bigEndian) + sum.First;
        }

        return sum;
    }
}
