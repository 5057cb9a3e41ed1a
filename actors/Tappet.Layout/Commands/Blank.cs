using System.Text;

namespace Tappet.Layout.Commands;

/// <summary>What a part of a form stands for.</summary>
internal enum Filling
{
    Keyword,

    /// <summary>Something that is looked up or measured, so a mistake in it is noticed.</summary>
    Name,

    Holder,
    Reason,
    Number,
    Train,
}

/// <summary>The words that fill one part of a form.</summary>
internal sealed record Blank(Filling Filling, Word[] Parts)
{
    /// <summary>It takes people's own words, whatever they are.</summary>
    public bool IsFreeText => Filling is not (Filling.Keyword or Filling.Name);

    /// <summary>One pair of quotes is round all of it.</summary>
    public bool IsQuoted => Parts is [{ IsQuoted: true }];

    /// <summary>
    /// Its words as one. Free text loses only quotes that are round all of it, and extra spaces outside quotes.
    /// </summary>
    public Word Whole => IsFreeText && !IsQuoted ? new(AsTyped(), Parts[0].Column) : Words.Join(Parts);

    public bool Holds(Word word) => Parts.Contains(word);

    /// <summary>Where these keywords first stand together outside quotes, or -1.</summary>
    public int IndexOf(string keywords)
    {
        string[] wanted = keywords.Split(' ');
        for (int start = 0; start + wanted.Length <= Parts.Length; start++)
        {
            if (wanted.Index().All(keyword => Parts[start + keyword.Index].Is(keyword.Item)))
            {
                return start;
            }
        }

        return -1;
    }

    /// <summary>Refuses text that has taken in a clause which was meant for the command.</summary>
    public void RefuseClause(string keywords, string fix)
    {
        int at = IndexOf(keywords);
        if (at >= 0 && Parts.Length > 1)
        {
            string what = Filling == Filling.Train ? "train's name" : $"{Filling}".ToLowerInvariant();
            throw Parts[at]
                .Fault(
                    $"\"{keywords}\" would become part of the {what}",
                    $"{fix} If it is part of the {what}, write {Words.InQuotes(Whole.Text)}."
                );
        }
    }

    private string AsTyped()
    {
        var text = new StringBuilder(Parts[0].Typed);
        foreach (var (before, word) in Parts.Zip(Parts.Skip(1)))
        {
            text.Append(word.Column > before.End ? " " : string.Empty).Append(word.Typed);
        }

        return text.ToString();
    }
}
