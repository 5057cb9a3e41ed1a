using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>How the readers took each value of the data, where that allows it more than one spelling.</summary>
internal sealed class ValueReadings
{
    private readonly Dictionary<object, Func<string, bool>> synonyms = new(ReferenceEqualityComparer.Instance);

    /// <summary>Those that were read as lists, where one value may stand for a list of one.</summary>
    public HashSet<HoconValue> Lists { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The lists whose order means nothing.</summary>
    public HashSet<HoconValue> Sets { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The lists that say how points lie. They are sets unless a route is named after a member.</summary>
    public List<HoconValue> PointsSettings { get; } = [];

    /// <summary>Says what else could be written in place of a text. It replaces what was said of it before.</summary>
    /// <param name="meansTheSame">Is given a <see cref="Spelling.Key"/>, and must report no fault.</param>
    public void Accept(HoconText text, Func<string, bool> meansTheSame) => synonyms[text] = meansTheSame;

    /// <summary>Says what else could be written as the key of a field.</summary>
    public void Accept(HoconField field, Func<string, bool> meansTheSame) => synonyms[field] = meansTheSame;

    /// <summary>A part of a text, to be read by itself. The whole may then have that part in any spelling.</summary>
    public HoconText Excerpt(HoconText whole, Range range)
    {
        string written = whole.Text.Trim();
        var part = whole with { Text = written[range].Trim() };
        string before = Spelling.Key(written[..range.Start]);
        string after = Spelling.Key(written[range.End..]);
        Accept(whole, other =>
            other.Length > before.Length + after.Length
            && other.StartsWith(before, StringComparison.Ordinal)
            && other.EndsWith(after, StringComparison.Ordinal)
            && MeansTheSame(part, other[before.Length..^after.Length])
        );
        return part;
    }

    /// <param name="other">A <see cref="Spelling.Key"/>.</param>
    public bool MeansTheSame(HoconText text, string other) => Spelling.Key(text.Text) == other || Accepts(text, other);

    /// <summary>Whether a key that is spelt differently would name what this field's does.</summary>
    public bool IsOtherKeyFor(HoconField field, string other) => Accepts(field, other);

    private bool Accepts(object written, string other) => synonyms.TryGetValue(written, out var test) && test(other);
}
