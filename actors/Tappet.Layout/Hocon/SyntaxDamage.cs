using System.Text;
using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// What faults of syntax have done to the tree as a whole, so that its reader can tell which further faults are real.
/// Harm to one value is marked in the tree itself, by <see cref="HoconFaulty"/> and
/// <see cref="HoconObject.IsPartial"/>.
/// </summary>
internal sealed class SyntaxDamage
{
    // Every unknown name is looked for in the skipped text, so that must stay short.
    private const int MostSkipped = 10_000;

    private readonly StringBuilder skipped = new();
    private bool isTextLost;

    /// <summary>Brackets were repaired, so a field may be in the wrong object.</summary>
    public bool IsNestingGuessed { get; private set; }

    /// <summary>Any object may lack a field that was written for it.</summary>
    public bool Any => IsNestingGuessed || isTextLost || skipped.Length > 0;

    public void GuessNesting() => IsNestingGuessed = true;

    /// <summary>Some text was never seen, and could have said anything.</summary>
    public void LoseText() => isTextLost = true;

    public void Skip(Lexeme token)
    {
        isTextLost |= skipped.Length + token.Span.Length > MostSkipped;
        if (!isTextLost)
        {
            skipped.Append(Spelling.Key(token.Text));
        }
    }

    public bool MayHide(string name) =>
        isTextLost || skipped.ToString().Contains(Spelling.Key(name), StringComparison.Ordinal);
}
