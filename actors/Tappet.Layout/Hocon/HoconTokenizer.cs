using Superpower;
using Superpower.Model;
using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Splits one file into tokens. Faulty text is reported and becomes a token too, so that reading goes on.
/// </summary>
internal sealed class HoconTokenizer(string file, ReadingBudget tokens, Faults faults) : Tokenizer<TokenKind>
{
    private const string TripleQuote = "\"\"\"";
    private const string Reserved = "$\"{}[]:=,+#`^?!@*&\\";
    private const string CurlyDoubleQuotes = "\u201C\u201D\u201E\u00AB\u00BB";
    private const string CurlySingleQuotes = "\u2018\u2019\u201A";

    private bool inSubstitution;

    /// <summary>The last token is always <see cref="TokenKind.End"/>.</summary>
    public List<Lexeme> Split(string text) =>
        [
            .. Tokenize(text).Select(token => new Lexeme(token.Kind, token.Span, file)),
            new Lexeme(TokenKind.End, new TextSpan(text).Skip(text.Length), file),
        ];

    protected override IEnumerable<Result<TokenKind>> Tokenize(TextSpan span)
    {
        for (span = SkipBlank(span); !span.IsAtEnd; span = SkipBlank(span))
        {
            var place = new Place(file, span.Position.Line, span.Position.Column);
            tokens.Spend(1, place);
            var (kind, length) = Next(Characters(span), place);
            inSubstitution =
                kind is TokenKind.OpenSubstitution
                || (inSubstitution && kind is TokenKind.Word or TokenKind.Quoted or TokenKind.Faulty);

            var start = span;
            span = span.Skip(length);
            yield return Result.Value(kind, start, span);
        }
    }

    private static ReadOnlySpan<char> Characters(TextSpan span) =>
        span.Source.AsSpan(span.Position.Absolute, span.Length);

    private static ReadOnlySpan<char> FirstLine(ReadOnlySpan<char> text)
    {
        var end = text.IndexOf('\n');
        return end < 0 ? text : text[..end];
    }

    private static bool StartsComment(ReadOnlySpan<char> text) => text is ['#', ..] or ['/', '/', ..];

    private static TextSpan SkipBlank(TextSpan span)
    {
        var text = Characters(span);
        var length = 0;
        while (length < text.Length && text[length] != '\n' && Spelling.IsSpace(text[length]))
        {
            length++;
        }

        return span.Skip(StartsComment(text[length..]) ? FirstLine(text).Length : length);
    }

    private (TokenKind Kind, int Length) Next(ReadOnlySpan<char> text, Place place) =>
        text switch
        {
            ['\n', ..] => (TokenKind.Newline, 1),
            [',', ..] => (TokenKind.Comma, 1),
            ['=' or ':', ..] => (TokenKind.Separator, 1),
            ['+', '=', ..] => (TokenKind.Append, 2),
            ['{', ..] => (TokenKind.OpenBrace, 1),
            ['}', ..] => (inSubstitution ? TokenKind.CloseSubstitution : TokenKind.CloseBrace, 1),
            ['[', ..] => (TokenKind.OpenBracket, 1),
            [']', ..] => (TokenKind.CloseBracket, 1),
            ['$', '{', '?', ..] => (TokenKind.OpenSubstitution, 3),
            ['$', '{', ..] => (TokenKind.OpenSubstitution, 2),
            ['"', '"', '"', ..] => TripleQuoted(text, place),
            ['"', ..] => Quoted(text, place),
            _ when CurlyDoubleQuotes.Contains(text[0]) => CurlyQuoted(text, CurlyDoubleQuotes + '"', place),
            _ when CurlySingleQuotes.Contains(text[0]) => CurlyQuoted(text, CurlySingleQuotes + '\'', place),
            _ => Word(text, place),
        };

    private (TokenKind, int) TripleQuoted(ReadOnlySpan<char> text, Place place)
    {
        var inside = text[TripleQuote.Length..].IndexOf(TripleQuote);
        if (inside < 0)
        {
            faults.Add(place, "this triple-quoted string is never closed", $"End it with {TripleQuote}.");
            return (TokenKind.Runaway, text.Length);
        }

        // Extra quotes at the end belong to the string.
        var after = text[(inside + TripleQuote.Length)..].TrimStart('"');
        return (TokenKind.TripleQuoted, text.Length - after.Length);
    }

    private (TokenKind, int) Quoted(ReadOnlySpan<char> text, Place place)
    {
        for (var i = 1; i < text.Length && text[i] != '\n'; i++)
        {
            if (text[i] == '"')
            {
                return (TokenKind.Quoted, i + 1);
            }

            if (text[i..] is ['\\', not '\n', ..])
            {
                i++;
            }
        }

        var line = FirstLine(text);
        var curly = line.LastIndexOfAny(CurlyDoubleQuotes);
        if (curly >= 0)
        {
            ReportCurly(line[curly], place with { Column = place.Column + curly });
            return (TokenKind.Faulty, curly + 1);
        }

        faults.Add(
            place,
            "this string is not closed on its line",
            $"End it with \", or use {TripleQuote} for text of several lines."
        );
        return (TokenKind.Faulty, UnclosedLength(text));
    }

    private (TokenKind, int) CurlyQuoted(ReadOnlySpan<char> text, string closers, Place place)
    {
        ReportCurly(text[0], place);
        var end = text[1..].IndexOfAny(closers + '\n') + 1;
        return (TokenKind.Faulty, end > 0 && text[end] != '\n' ? end + 1 : UnclosedLength(text));
    }

    /// <summary>
    /// Brackets that end the line are more likely structure than text, and losing them would raise false faults.
    /// </summary>
    private static int UnclosedLength(ReadOnlySpan<char> text) => FirstLine(text).TrimEnd("{}[], \t\r").Length;

    private void ReportCurly(char quote, Place place) =>
        faults.Add(place, $"{quote} is a typographic quote", "Use the straight quote \" instead.");

    private (TokenKind, int) Word(ReadOnlySpan<char> text, Place place)
    {
        var length = 0;
        while (length < text.Length && ContinuesWord(text, length))
        {
            length++;
        }

        if (length > 0)
        {
            return (TokenKind.Word, length);
        }

        var advice = char.IsControl(text[0]) ? "Remove it." : "Put the whole text in double quotes.";
        faults.Add(place, $"{Spelling.Quote(text[..1].ToString())} is not allowed outside quotes", advice);
        return (TokenKind.Faulty, text.Length - text.TrimStart(text[0]).Length);
    }

    private static bool ContinuesWord(ReadOnlySpan<char> text, int at)
    {
        var c = text[at];
        var isExponentSign = text[..(at + 1)] is [.., >= '0' and <= '9', 'e' or 'E', '+'];
        var isReserved = Reserved.Contains(c) || CurlyDoubleQuotes.Contains(c);
        var endsWord = isReserved || Spelling.IsSpace(c) || char.IsControl(c) || StartsComment(text[at..]);
        return isExponentSign || !endsWord;
    }
}
