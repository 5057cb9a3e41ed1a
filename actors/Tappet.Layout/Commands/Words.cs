using Tappet.Layout.Text;

namespace Tappet.Layout.Commands;

/// <summary>A word of a line, or several joined into a name.</summary>
/// <param name="IsQuoted">It was in quotes, so it is a name even if it is spelt like a keyword.</param>
internal readonly record struct Word(string Text, int Column, bool IsQuoted = false)
{
    public bool Is(string keyword) => !IsQuoted && Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>Splits "signal WG 1023" at its first space. Null if it has none.</summary>
    public (string Kind, Word Name)? AsKindAndName() =>
        Text.Split(' ', 2) is [var kind, var name] ? (Spelling.Key(kind), this with { Text = name }) : null;

    public NotUnderstoodException Fault(string message, string? suggestion = null) => new(Column, message, suggestion);
}

/// <summary>Splits a line into words, and fits the words to a pattern.</summary>
internal static class Words
{
    public const int LongestLine = 1000;
    public const int MostWords = 40;

    public static List<Word> Of(string line)
    {
        List<Word> words = [];
        for (int at = 0; at < line.Length && line[at] != '#'; )
        {
            int start = at;
            if (Spelling.IsSpace(line[at]))
            {
                at++;
                continue;
            }

            if (IsQuote(line[at]))
            {
                int closing = End(line, at + 1, IsQuote);
                if (closing == line.Length)
                {
                    throw new NotUnderstoodException(start + 1, "this quote is never closed");
                }

                words.Add(new Word(line[(start + 1)..closing], start + 1, IsQuoted: true));
                at = closing + 1;
            }
            else
            {
                at = End(line, at, letter => Spelling.IsSpace(letter) || letter == '#' || IsQuote(letter));
                words.Add(new Word(line[start..at], start + 1));
            }

            if (at > LongestLine || words.Count > MostWords)
            {
                throw new NotUnderstoodException(
                    start + 1,
                    $"a command is at most {LongestLine} characters and {MostWords} words"
                );
            }
        }

        return words;
    }

    /// <summary>
    /// Fits words to a pattern such as "set signal NAME to NAME", and gives what fills each blank, or null if they do
    /// not fit. A part in capitals takes one or more words, and "a|b" takes either and gives which.
    /// </summary>
    public static List<Word>? Fit(ReadOnlySpan<string> pattern, ReadOnlySpan<Word> words)
    {
        if (pattern.IsEmpty || words.IsEmpty)
        {
            return pattern.IsEmpty && words.IsEmpty ? [] : null;
        }

        if (char.IsUpper(pattern[0][0]))
        {
            for (int taken = 1; taken <= words.Length; taken++)
            {
                if (Fit(pattern[1..], words[taken..]) is { } rest)
                {
                    return [Join(words[..taken].ToArray()), .. rest];
                }
            }

            return null;
        }

        string[] choices = pattern[0].Split('|');
        var first = words[0];
        string? keyword = choices.FirstOrDefault(choice => first.Is(choice));
        if (keyword is null || Fit(pattern[1..], words[1..]) is not { } others)
        {
            return null;
        }

        return choices.Length > 1 ? [first with { Text = keyword }, .. others] : others;
    }

    public static Word Join(IReadOnlyList<Word> words) =>
        new(string.Join(' ', words.Select(word => word.Text)), words[0].Column);

    /// <summary>Word processors curl quotes, and there is no doubt what they mean here.</summary>
    private static bool IsQuote(char letter) => letter is '"' or '\u201C' or '\u201D';

    private static int End(string line, int from, Func<char, bool> stops)
    {
        while (from < line.Length && !stops(line[from]))
        {
            from++;
        }

        return from;
    }
}
