using System.Globalization;
using System.Text;
using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>What text tokens mean, as values and as paths.</summary>
internal static class Strings
{
    public static string Value(Lexeme token, Faults faults) =>
        token.Kind switch
        {
            TokenKind.Quoted => Unescape(token, faults),
            TokenKind.TripleQuoted => token.Text[3..^3],
            _ => token.Text,
        };

    /// <summary>
    /// The keys of a path such as <c>tracks.96.3A.from</c>, or null if it is faulty and has been reported.
    /// </summary>
    public static List<Key>? Path(List<Lexeme> tokens, Faults faults)
    {
        if (tokens.Any(token => token.IsFaulty))
        {
            return null;
        }

        var path = new List<Key>();
        var name = new StringBuilder();
        var start = tokens[0].Place;
        var previous = tokens[0];
        foreach (var token in tokens)
        {
            name.Append(token.GapAfter(previous));
            previous = token;
            var text = Value(token, faults);
            for (var i = 0; i < text.Length; i++)
            {
                if (token.Kind != TokenKind.Word || !SeparatesKeys(text, i))
                {
                    name.Append(text[i]);
                    continue;
                }

                path.Add(new Key(name.ToString(), start));
                HoconLimits.CheckNesting(path.Count, start);
                name.Clear();
                start = token.Place with { Column = token.Place.Column + i + 1 };
            }
        }

        path.Add(new Key(name.ToString(), start));
        if (path.Find(key => key.Folded.Length == 0) is { } empty)
        {
            faults.Add(
                empty.Place,
                "a key is empty",
                "Write a name here, or put a key that contains dots in double quotes."
            );
            return null;
        }

        return path;
    }

    /// <summary>Equipment is named by kilometrage, so a dot between two digits is part of the name.</summary>
    private static bool SeparatesKeys(string word, int at)
    {
        var followsDigit = at > 0 && char.IsAsciiDigit(word[at - 1]);
        var precedesDigit = at + 1 < word.Length && char.IsAsciiDigit(word[at + 1]);
        return word[at] == '.' && !(followsDigit && precedesDigit);
    }

    private static string Unescape(Lexeme token, Faults faults)
    {
        var text = token.Text[1..^1];
        var value = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] != '\\')
            {
                value.Append(text[i]);
            }
            else if (Escape(text.AsSpan(i + 1)) is var (meaning, length))
            {
                value.Append(meaning);
                i += length;
            }
            else
            {
                var place = token.Place with { Column = token.Place.Column + 1 + i };
                faults.Add(
                    place,
                    $"{Spelling.Quote(text.Substring(i, 2))} is not a valid escape",
                    text[i + 1] == 'u' ? @"Give four hexadecimal digits, as in \u00E9." : @"Write \\ for a backslash."
                );
                value.Append(text[i]);
            }
        }

        return value.ToString();
    }

    private static (char Meaning, int Length)? Escape(ReadOnlySpan<char> text) =>
        text[0] switch
        {
            '"' or '\\' or '/' => (text[0], 1),
            'b' => ('\b', 1),
            'f' => ('\f', 1),
            'n' => ('\n', 1),
            'r' => ('\r', 1),
            't' => ('\t', 1),
            'u' when text.Length >= 5 && TryHexadecimal(text[1..5], out var code) => ((char)code, 5),
            _ => null,
        };

    private static bool TryHexadecimal(ReadOnlySpan<char> digits, out ushort code) =>
        ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out code);
}
