using Superpower.Model;
using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

internal enum TokenKind
{
    End,
    Newline,
    Comma,
    Separator,
    Append,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    OpenSubstitution,
    CloseSubstitution,
    Word,
    Quoted,
    TripleQuoted,

    /// <summary>A string with faulty quotes, or a character that needs quotes. It has been reported already.</summary>
    Faulty,

    /// <summary>A triple-quoted string that takes the rest of the file. It has been reported already.</summary>
    Runaway,
}

/// <summary>A token and the file it is in.</summary>
internal readonly record struct Lexeme(TokenKind Kind, TextSpan Span, string File)
{
    public Place Place => new(File, Span.Position.Line, Span.Position.Column);

    public string Text => Span.ToStringValue();

    public bool IsText => Kind is TokenKind.Word or TokenKind.Quoted or TokenKind.TripleQuoted || IsFaulty;

    public bool IsFaulty => Kind is TokenKind.Faulty or TokenKind.Runaway;

    public bool Opens => Kind is TokenKind.OpenBrace or TokenKind.OpenBracket;

    public bool Closes => Kind is TokenKind.CloseBrace or TokenKind.CloseBracket;

    /// <summary>The white space since an earlier token on the line, with tabs and no-break spaces made plain.</summary>
    public string GapAfter(Lexeme earlier) =>
        new(' ', Math.Max(0, Span.Position.Absolute - earlier.Span.Position.Absolute - earlier.Span.Length));
}
