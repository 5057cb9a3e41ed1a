using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Reports stray and missing braces and brackets, and returns tokens in which they all pair up. Counting alone notices
/// such a slip only at the end of the file, so indentation is used to find it. It is consulted only while the counts
/// disagree: a file that pairs up is never judged by its layout.
/// </summary>
internal sealed class BracketRepair
{
    private const int TabWidth = 4;

    private readonly List<Lexeme> _tokens;
    private readonly Faults _faults;
    private readonly SyntaxDamage _damage;
    private readonly List<Lexeme> _repaired;
    private readonly Stack<Block> _open = new();

    // For each kind of closer, how many too few the file has. Negative when it has too many.
    private readonly Dictionary<TokenKind, int> _lacking = new()
    {
        [TokenKind.CloseBrace] = 0,
        [TokenKind.CloseBracket] = 0,
    };

    // A runaway string has swallowed the remaining closers, and is the only fault worth reporting.
    private readonly bool _cutShort;

    private BracketRepair(List<Lexeme> tokens, Faults faults, SyntaxDamage damage)
    {
        _damage = damage;
        _tokens = tokens;
        _faults = faults;
        _repaired = new List<Lexeme>(tokens.Count);
        _cutShort = tokens is [.., { Kind: TokenKind.Runaway }, _];
        foreach (var token in tokens.Where(token => !_cutShort && (token.Opens || token.Closes)))
        {
            _lacking[CloserOf(token)] += token.Opens ? 1 : -1;
        }
    }

    public static List<Lexeme> Apply(List<Lexeme> tokens, Faults faults, SyntaxDamage damage) =>
        new BracketRepair(tokens, faults, damage).Run();

    private static TokenKind CloserOf(Lexeme token) =>
        token.Kind is TokenKind.OpenBrace or TokenKind.CloseBrace ? TokenKind.CloseBrace : TokenKind.CloseBracket;

    private static string Closing(Lexeme token) => CloserOf(token) == TokenKind.CloseBrace ? "\"}\"" : "\"]\"";

    private static string Opening(Lexeme token) => CloserOf(token) == TokenKind.CloseBrace ? "\"{\"" : "\"[\"";

    private List<Lexeme> Run()
    {
        for (var line = LineFrom(0); line is not null; )
        {
            var next = LineFrom(line.End);
            CloseOutdentedBlocks(line);
            for (var i = line.Start; i < line.End; i++)
            {
                var token = _tokens[i];
                if (token.Closes)
                {
                    Close(
                        token,
                        aligned: i == line.Start && _open.TryPeek(out var block) && block.Indent == line.Indent,
                        next
                    );
                    continue;
                }

                if (token.Opens)
                {
                    var flat = _tokens[i + 1].Kind == TokenKind.Newline && next?.Indent <= line.Indent;
                    _open.Push(new Block(token, line.Indent, flat));
                    HoconLimits.CheckNesting(_open.Count - 1, token.Place);
                }

                _repaired.Add(token);
            }

            line = next;
        }

        while (_open.Count > 0)
        {
            SupplyCloser(_tokens[^1], "at the end of its block");
        }

        _repaired.Add(_tokens[^1]);
        return _repaired;
    }

    /// <summary>The next line that has anything on it, up to and including its line end.</summary>
    private Line? LineFrom(int index)
    {
        var start = _tokens.FindIndex(index, token => token.Kind != TokenKind.Newline);
        var first = _tokens[start];
        if (first.Kind == TokenKind.End)
        {
            return null;
        }

        var newline = _tokens.FindIndex(start, token => token.Kind == TokenKind.Newline);
        var width = first.Place.Column - 1;
        var tabs = first.Span.Source.AsSpan(first.Span.Position.Absolute - width, width).Count('\t');
        return new Line(first, start, newline < 0 ? _tokens.Count - 1 : newline + 1, width + (tabs * (TabWidth - 1)));
    }

    private void CloseOutdentedBlocks(Line line)
    {
        while (_open.TryPeek(out var block) && !block.Flat && _lacking[block.Closer] > 0 && !block.Holds(line))
        {
            SupplyCloser(line.First, $"before line {line.First.Place.Line}");
            _repaired.Add(line.First with { Kind = TokenKind.Newline });
        }
    }

    private void Close(Lexeme closer, bool aligned, Line? next)
    {
        while (
            _open.TryPeek(out var inner)
            && inner.Closer != closer.Kind
            && _lacking[inner.Closer] > 0
            && _lacking[closer.Kind] >= 0
        )
        {
            SupplyCloser(closer, $"before the {Closing(closer)} on line {closer.Place.Line}");
        }

        if (!_open.TryPeek(out var block) || IsStray(closer, block, aligned, next))
        {
            Report(
                closer.Place,
                $"this {Closing(closer)} has no matching {Opening(closer)}",
                $"Remove it, or add the {Opening(closer)} that it should close."
            );
            _lacking[closer.Kind]++;
            return;
        }

        if (block.Closer != closer.Kind)
        {
            var opener = block.Opener;
            Report(
                closer.Place,
                $"this {Closing(closer)} cannot close the {Opening(opener)} on line {opener.Place.Line}",
                $"Write {Closing(opener)} instead."
            );
            _lacking[closer.Kind]++;
            _lacking[block.Closer]--;
        }

        _repaired.Add(closer with { Kind = _open.Pop().Closer });
    }

    private bool IsStray(Lexeme closer, Block block, bool aligned, Line? next)
    {
        if (_lacking[closer.Kind] >= 0)
        {
            return false;
        }

        if (block.Closer != closer.Kind)
        {
            return _lacking[block.Closer] <= 0;
        }

        var blockGoesOn = next is not null && (aligned ? next.Indent > block.Indent : block.Holds(next));
        return blockGoesOn && block.Opener.Place.Line != closer.Place.Line;
    }

    private void SupplyCloser(Lexeme before, string where)
    {
        var block = _open.Pop();
        if (!_cutShort)
        {
            Report(
                block.Opener.Place,
                $"this {Opening(block.Opener)} is never closed",
                $"Add {Closing(block.Opener)} {where}."
            );
        }

        _lacking[block.Closer]--;
        _repaired.Add(before with { Kind = block.Closer });
    }

    private void Report(Place place, string message, string suggestion)
    {
        _faults.Add(place, message, suggestion);
        _damage.GuessNesting();
    }

    private sealed record Line(Lexeme First, int Start, int End, int Indent);

    /// <summary>
    /// An open object or list. It is flat if its contents are not indented, and then gives no hint of its end.
    /// </summary>
    private sealed record Block(Lexeme Opener, int Indent, bool Flat)
    {
        public TokenKind Closer => CloserOf(Opener);

        public bool Holds(Line line) => line.Indent > Indent || (line.Indent == Indent && line.First.Closes);
    }
}
