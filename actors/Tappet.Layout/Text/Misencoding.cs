using System.Buffers;
using System.Text;

namespace Tappet.Layout.Text;

/// <summary>
/// Any bytes can be read as Windows-1252, so this looks for signs that reading them so would garble names.
/// </summary>
internal static class Misencoding
{
    /// <summary>Western text does not have this many different accented letters and signs in a row.</summary>
    private const int ForeignRun = 4;

    /// <param name="bytes">Text without a byte order mark that is not valid UTF-8.</param>
    public static Fault? Find(ReadOnlySpan<byte> bytes, string name)
    {
        const string Advice = "Save it as UTF-8 text.";
        if (FindDamageInUtf8(bytes) is { } damaged)
        {
            return new Fault(
                PlaceOf(bytes, damaged, name),
                "the file is UTF-8 except for this character",
                $"Type it again. {Advice}"
            );
        }

        if (FindForeignRun(bytes) is { } run)
        {
            return new Fault(PlaceOf(bytes, run, name), "this text is in a code page other than Windows-1252", Advice);
        }

        return null;
    }

    /// <summary>The first bad byte, if at least half of the characters beyond ASCII are good UTF-8.</summary>
    private static int? FindDamageInUtf8(ReadOnlySpan<byte> bytes)
    {
        int good = 0;
        int bad = 0;
        int? firstBad = null;
        int at = 0;
        while (at < bytes.Length)
        {
            var status = Rune.DecodeFromUtf8(bytes[at..], out _, out int length);
            if (status != OperationStatus.Done)
            {
                bad++;
                firstBad ??= at;
            }
            else if (length > 1)
            {
                good++;
            }

            at += length;
        }

        return good >= bad ? firstBad : null;
    }

    private static int? FindForeignRun(ReadOnlySpan<byte> bytes)
    {
        HashSet<byte> run = [];
        for (int at = 0, start = 0; at < bytes.Length; at++)
        {
            if (Ascii.IsValid(bytes[at]))
            {
                run.Clear();
                start = at + 1;
            }
            else if (run.Add(bytes[at]) && run.Count == ForeignRun)
            {
                return start;
            }
        }

        return null;
    }

    private static Place PlaceOf(ReadOnlySpan<byte> bytes, int at, string name)
    {
        var before = bytes[..at];
        var line = before[(before.LastIndexOf((byte)'\n') + 1)..];
        return new Place(name, before.Count((byte)'\n') + 1, Encoding.UTF8.GetCharCount(line) + 1);
    }
}
