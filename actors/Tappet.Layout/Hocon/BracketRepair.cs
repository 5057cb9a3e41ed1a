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

    private readonly List<Lexeme> tokens;
    private readonly Faults faults;
    private readonly SyntaxDamage damage;
    private readonly List<Lexeme> repaired;
    private readonly Stack<Block> open = new();

    // For each kind of closer, how many too few the file has. Negative when it has too many.
    private readonly Dictionary<TokenKind, int> lacking = new()
    {
        [TokenKind.CloseBrace] = 0,
        [TokenKind.CloseBracket] = 0,
    };

    // A runaway string has swallowed the remaining closers, and is the only fault worth reporting.
    private readonly bool cutShort;

    private BracketRepair(List<Lexeme> tokens, Faults faults, SyntaxDamage damage)
    {
        this.damage = damage;
        this.tokens = tokens;
        this.faults = faults;
        repaired = new List<Lexeme>(tokens.Count);
        cutShort = tokens is [.., { Kind: TokenKind.Runaway }, _];
        foreach (var token in tokens.Where(token => !cutShort && (token.Opens || token.Closes)))
        {
            lacking[CloserOf(token)] += token.Opens ? 1 : -1;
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
        var line = LineFrom(0);
        while (line is not null)
        {
            var next = LineFrom(line.End);
            CloseOutdentedBlocks(line);
            for (var i = line.Start; i < line.End; i++)
            {
                var token = tokens[i];
                if (token.Closes)
                {
                    var aligned = i == line.Start && open.TryPeek(out var block) && block.Indent == line.Indent;
                    Close(token, aligned, next);
                    continue;
                }

                if (token.Opens)
                {
                    var flat = tokens[i + 1].Kind == TokenKind.Newline && next?.Indent <= line.Indent;
                    open.Push(new Block(token, line.Indent, flat));
                    HoconLimits.CheckNesting(open.Count - 1, token.Place);
                }

                repaired.Add(token);
            }

            line = next;
        }

        while (open.Count > 0)
        {
            SupplyCloser(tokens[^1], "at the end of its block");
        }

        repaired.Add(tokens[^1]);
        return repaired;
    }

    /// <summary>The next line that has anything on it, up to and including its line end.</summary>
    private Line? LineFrom(int index)
    {
        var start = tokens.FindIndex(index, token => token.Kind != TokenKind.Newline);
        var first = tokens[start];
        if (first.Kind == TokenKind.End)
        {
            return null;
        }

        var newline = tokens.FindIndex(start, token => token.Kind == TokenKind.Newline);
        var width = first.Place.Column - 1;
        var tabs = first.Span.Source.AsSpan(first.Span.Position.Absolute - width, width).Count('\t');
        var end = newline < 0 ? tokens.Count - 1 : newline + 1;
        return new Line(first, start, end, Indent: width + (tabs * (TabWidth - 1)));
    }

    private void CloseOutdentedBlocks(Line line)
    {
        while (open.TryPeek(out var block) && !block.Flat && lacking[block.Closer] > 0 && !block.Holds(line))
        {
            SupplyCloser(line.First, $"before line {line.First.Place.Line}");
            repaired.Add(line.First with { Kind = TokenKind.Newline });
        }
    }

    private void Close(Lexeme closer, bool aligned, Line? next)
    {
        bool LacksOtherCloser(Block inner) => inner.Closer != closer.Kind && lacking[inner.Closer] > 0;
        while (open.TryPeek(out var inner) && LacksOtherCloser(inner) && lacking[closer.Kind] >= 0)
        {
            SupplyCloser(closer, $"before the {Closing(closer)} on line {closer.Place.Line}");
        }

        if (!open.TryPeek(out var block) || IsStray(closer, block, aligned, next))
        {
            Report(
                closer.Place,
                $"this {Closing(closer)} has no matching {Opening(closer)}",
                $"Remove it, or add the {Opening(closer)} that it should close."
            );
            lacking[closer.Kind]++;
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
            lacking[closer.Kind]++;
            lacking[block.Closer]--;
        }

        repaired.Add(closer with { Kind = open.Pop().Closer });
    }

    private bool IsStray(Lexeme closer, Block block, bool aligned, Line? next)
    {
        if (lacking[closer.Kind] >= 0)
        {
            return false;
        }

        if (block.Closer != closer.Kind)
        {
            return lacking[block.Closer] <= 0;
        }

        var blockGoesOn = next is not null && (aligned ? next.Indent > block.Indent : block.Holds(next));
        return blockGoesOn && block.Opener.Place.Line != closer.Place.Line;
    }

    private void SupplyCloser(Lexeme before, string where)
    {
        var block = open.Pop();
        if (!cutShort)
        {
            Report(
                block.Opener.Place,
                $"this {Opening(block.Opener)} is never closed",
                $"Add {Closing(block.Opener)} {where}."
            );
        }

        lacking[block.Closer]--;
        repaired.Add(before with { Kind = block.Closer });
    }

    private void Report(Place place, string message, string suggestion)
    {
        faults.Add(place, message, suggestion);
        damage.GuessNesting();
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
