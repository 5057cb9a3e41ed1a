using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>A word of a line, or several joined into a name.</summary>
/// <param name="IsQuoted">It was in quotes, so it is a name even if it is spelt like a keyword.</param>
internal readonly record struct Word(string Text, int Column, bool IsQuoted = false)
{
    /// <summary>The word as it stands in the line, with any quotes round it.</summary>
    public string Typed { get; init; } = Text;

    /// <summary>The column just after it.</summary>
    public int End => Column + Typed.Length;

    public bool Is(string keyword) => !IsQuoted && Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>Splits "signal WG 1023" at its first space. Null if it has none.</summary>
    public (string Kind, Word Name)? AsKindAndName() =>
        Text.Split(' ', 2) is [var kind, var name] ? (Spelling.Key(kind), this with { Text = name }) : null;

    public NotUnderstoodException Fault(string message, string? suggestion = null) => new(Column, message, suggestion);
}

/// <summary>Splits a line into words, and puts text in quotes so that it is one word.</summary>
internal static class Words
{
    /// <summary>
    /// The limit of each free text, and of the rest of a command. They are counted apart, so that text which one
    /// command takes also fits in every other that must name it, and in the line that is written for it.
    /// </summary>
    public const int LongestText = 1000;

    public const int MostWords = 40;

    /// <summary>Has room for three texts, even if they are all quotes and so doubled.</summary>
    private const int LongestLine = 8 * LongestText;

    private const char Straight = '"';
    private const char LeftCurly = '\u201C';
    private const char RightCurly = '\u201D';

    /// <summary>Word processors curl quotes, and there is no doubt what they mean here.</summary>
    private static readonly char[] Quotes = [Straight, LeftCurly, RightCurly];

    /// <param name="startsComment">
    /// Is asked about each # outside quotes, given the words before it and its index. By default the first one does.
    /// </param>
    public static List<Word> Of(string line, Func<List<Word>, int, bool>? startsComment = null)
    {
        // A comment or a free text would take in the second line.
        if (line.AsSpan().Trim().ContainsAny('\r', '\n'))
        {
            throw new NotUnderstoodException(1, "a command is one line", "Give each command by itself.");
        }

        List<Word> words = [];
        for (int at = 0; at < line.Length; )
        {
            if (Spelling.IsSpace(line[at]))
            {
                at++;
                continue;
            }

            if (line[at] == '#' && (startsComment is null || startsComment(words, at)))
            {
                break;
            }

            var word = IsQuote(line[at]) ? QuotedWord(line, at) : PlainWord(line, at);
            words.Add(word);
            at += word.Typed.Length;
            if (at > LongestLine || words.Count > MostWords)
            {
                throw TooLong(word);
            }
        }

        return words;
    }

    public static Word Join(IReadOnlyList<Word> words) =>
        new(string.Join(' ', words.Select(word => word.Text)), words[0].Column);

    /// <summary>
    /// Any text as one word. A backslash is an ordinary letter, so a quote is escaped by doubling it.
    /// </summary>
    public static string InQuotes(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static bool IsQuote(char letter) => letter is Straight or LeftCurly or RightCurly;

    public static NotUnderstoodException TooLong(Word blamed) =>
        blamed.Fault(
            $"a command is at most {LongestText} characters and {MostWords} words",
            $"Text in quotes counts as one word, and a holder, number or reason may have {LongestText} characters more."
        );

    private static Word PlainWord(string line, int start)
    {
        int end = start;
        while (end < line.Length && line[end] == '#')
        {
            end++;
        }

        while (!EndsWord(line, end) && !OpensInsideWord(line, end))
        {
            end++;
        }

        return new Word(line[start..end], start + 1);
    }

    private static Word QuotedWord(string line, int start)
    {
        // Quotes that do not match, or have no space after them, are taken in pairs as they come.
        int closing = MatchingQuote(line, start) ?? line.IndexOfAny(Quotes, start + 1);
        if (closing < 0)
        {
            throw new NotUnderstoodException(
                start + 1,
                "this quote is never closed",
                "Close it. If it is part of the text, put all the text in quotes and write this one twice."
            );
        }

        string inside = line[(start + 1)..closing];
        string text = line[start] == Straight ? inside.Replace("\"\"", "\"", StringComparison.Ordinal) : inside;
        return new Word(text, start + 1, IsQuoted: true) { Typed = line[start..(closing + 1)] };
    }

    /// <summary>The next quote of the same kind, if it ends a word.</summary>
    private static int? MatchingQuote(string line, int opening)
    {
        bool isStraight = line[opening] == Straight;
        for (int at = opening + 1; at < line.Length; at++)
        {
            if (isStraight && line.AsSpan(at).StartsWith("\"\""))
            {
                at++;
            }
            else if (IsQuote(line[at]) && (line[at] == Straight) == isStraight)
            {
                return EndsWord(line, at + 1) ? at : null;
            }
        }

        return null;
    }

    /// <summary>
    /// The quote in <c>west/"Up siding"</c> opens a name. The one in <c>6" nail</c> is only a letter.
    /// </summary>
    private static bool OpensInsideWord(string line, int at) =>
        IsQuote(line[at])
        && !char.IsDigit(line[at - 1])
        && !EndsWord(line, at + 1)
        && MatchingQuote(line, at) is not null;

    private static bool EndsWord(string line, int at) =>
        at == line.Length || Spelling.IsSpace(line[at]) || line[at] == '#';
}
