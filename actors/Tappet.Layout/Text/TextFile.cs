using System.Text;
using System.Text.Unicode;

namespace Tappet.Layout.Text;

/// <summary>The one place where input becomes text. Every failure is a <see cref="BadInputException"/>.</summary>
internal static class TextFile
{
    public const int MaxBytes = 8 * 1024 * 1024;

    private static readonly Encoding Utf16Little = new UnicodeEncoding(
        bigEndian: false,
        byteOrderMark: true,
        throwOnInvalidBytes: true
    );
    private static readonly Encoding Utf16Big = new UnicodeEncoding(
        bigEndian: true,
        byteOrderMark: true,
        throwOnInvalidBytes: true
    );
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // UTF-32 comes first because its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true),
        Utf16Little,
        Utf16Big,
    ];

    public static string Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw Refused(path, "this is a folder, not a file", "Name a file inside it.");
        }

        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return Read(stream, path);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            var nearest = Spelling.Nearest(Path.GetFileName(path), FilesBeside(path));
            var hint = nearest is null ? null : Spelling.DidYouMean(nearest, [nearest]);
            throw Refused(path, "the file does not exist", hint);
        }
        catch (UnauthorizedAccessException)
        {
            throw Refused(path, "the file cannot be read: permission denied");
        }
        catch (IOException e)
        {
            throw Refused(path, $"the file cannot be read: {e.Message}");
        }
        catch (ArgumentException)
        {
            throw Refused(path, $"{Spelling.Quote(path)} is not a file name");
        }
    }

    /// <summary>
    /// Reads no further than the limit, because a pipe or a device has no length and may have no end.
    /// </summary>
    public static string Read(Stream stream, string name)
    {
        using var bytes = new MemoryStream();
        Span<byte> block = stackalloc byte[16 * 1024];
        while (bytes.Length <= MaxBytes)
        {
            var count = stream.Read(block);
            if (count == 0)
            {
                break;
            }

            bytes.Write(block[..count]);
        }

        return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), name);
    }

    /// <summary>The text, without a byte order mark and with LF for every line ending.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        if (bytes.Length > MaxBytes)
        {
            throw Refused(name, $"the file is larger than the limit of {MaxBytes / (1024 * 1024)} MB");
        }

        var (encoding, markLength) = Detect(bytes);
        string text;
        try
        {
            text = encoding.GetString(bytes[markLength..]);
        }
        catch (DecoderFallbackException)
        {
            throw Refused(
                name,
                $"the file is binary, or damaged {encoding.WebName.ToUpperInvariant()} text",
                "Save it as UTF-8 text."
            );
        }

        if (LooksBinary(text))
        {
            throw Refused(name, "the file is binary, not text", "Save it as UTF-8 text.");
        }

        if (ReferenceEquals(encoding, Windows1252) && Misencoding.Find(bytes, name) is { } fault)
        {
            throw new BadInputException([fault]);
        }

        return text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    private static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return (encoding, encoding.Preamble.Length);
            }
        }

        if (!bytes.Contains((byte)0))
        {
            return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252, 0);
        }

        // In UTF-16 every ASCII character has a zero byte, and always on the same side.
        var zerosFirst = 0;
        var zerosSecond = 0;
        for (var i = 0; i + 1 < bytes.Length; i += 2)
        {
            zerosFirst += bytes[i] == 0 ? 1 : 0;
            zerosSecond += bytes[i + 1] == 0 ? 1 : 0;
        }

        if (Math.Abs(zerosFirst - zerosSecond) <= bytes.Length / 8)
        {
            return (Windows1252, 0);
        }

        return (zerosFirst > zerosSecond ? Utf16Big : Utf16Little, 0);
    }

    /// <summary>A stray control character is left for the reader of the text, which can say where it is.</summary>
    private static bool LooksBinary(string text) =>
        text.Contains('\0') || text.Count(c => char.IsControl(c) && !char.IsWhiteSpace(c)) > 1 + (text.Length / 20);

    private static List<string> FilesBeside(string path)
    {
        const int MostLookedAt = 1000;
        try
        {
            var folder = new FileInfo(path).Directory;
            var alike = folder
                ?.EnumerateFiles()
                .Take(MostLookedAt)
                .Where(file => file.Extension == Path.GetExtension(path));
            return [.. (alike ?? []).Select(file => file.Name).Order(StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static BadInputException Refused(string name, string message, string? suggestion = null) =>
        new(Place.StartOf(name), message, suggestion);
}
