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
        int sound = 0,
            unsound = 0,
            firstUnsound = -1;
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out length) == OperationStatus.Done)
            {
                sound += length > 1 ? 1 : 0;
            }
            else if (unsound++ == 0)
            {
                firstUnsound = at;
            }
        }

        const string Advice = "Save it as UTF-8 text.";
        return unsound > 0 && sound >= unsound
                ? new Fault(
                    PlaceOf(bytes, firstUnsound, name),
                    "the file is UTF-8 except for this character",
                    $"Type it again. {Advice}"
                )
            : FindForeignRun(bytes) is { } run
                ? new Fault(PlaceOf(bytes, run, name), "this text is in a code page other than Windows-1252", Advice)
            : null;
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
        return new Place(
            name,
            before.Count((byte)'\n') + 1,
            Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1
        );
    }
}
