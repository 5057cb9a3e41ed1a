using System.Runtime.InteropServices;

namespace Tappet.Layout.Commands;

/// <summary>A form that a line fits, with the optional clauses that were taken out to make it fit.</summary>
internal sealed record FormMatch(Form Form, IReadOnlyList<Blank> Blanks)
{
    /// <summary>The name in "from LOCATION".</summary>
    public Word? From { get; init; }

    /// <summary>The name in "in area NAME".</summary>
    public Word? Area { get; init; }

    public Blank? BlankWith(Word word) => Blanks.FirstOrDefault(blank => blank.Holds(word));
}

/// <summary>
/// Finds the form of a line. "from LOCATION" and "in area NAME" are in no form's pattern, because they may follow any
/// blank. They are clauses only where they name a real place, and never in the middle of a blank.
/// </summary>
internal sealed class FormMatcher(Catalogue catalogue, IReadOnlyList<Form> forms)
{
    public FormMatch? Match(List<Word> words)
    {
        // In "delay messages from A to B" the word belongs to the form itself.
        if (words.Count > 1 && words[1].Is("messages"))
        {
            return MatchPattern(words);
        }

        var clauses = Clauses(words, ["from"], name => catalogue.LocationOrNull(name) is not null);
        foreach (var clause in clauses.Reverse())
        {
            if (MatchWithoutFrom(clause.Others) is not { } match || !clause.IsBetweenBlanksOf(match))
            {
                continue;
            }

            // Only an authority can be both named in free text and ordered from a place.
            if (clause.Next is null || match.Form.Takes(Filling.Number))
            {
                return match with { From = clause.Name };
            }
        }

        return MatchWithoutFrom(words);
    }

    /// <summary>Each run of words that is the keywords and then a known name, with longer names first.</summary>
    private static IEnumerable<Clause> Clauses(List<Word> words, string[] keywords, Func<string, bool> isKnown)
    {
        // Every command that takes a clause has at least two keywords before it, and usually a name.
        for (int start = 2; start + keywords.Length < words.Count; start++)
        {
            if (!words[start].Is(keywords[0]) || !words[start + keywords.Length - 1].Is(keywords[^1]))
            {
                continue;
            }

            for (int end = words.Count; end > start + keywords.Length; end--)
            {
                var name = Words.Join(words[(start + keywords.Length)..end]);
                if (isKnown(name.Text))
                {
                    yield return new(name, [.. words[..start], .. words[end..]], end < words.Count ? words[end] : null);
                }
            }
        }
    }

    private FormMatch? MatchWithoutFrom(List<Word> words)
    {
        foreach (var clause in Clauses(words, ["in", "area"], name => catalogue.Has(Kinds.Area, name)))
        {
            var match = MatchPattern(clause.Others);
            if (match is not null && match.Form.Takes(Filling.Number) && clause.IsBetweenBlanksOf(match))
            {
                return match with { Area = clause.Name };
            }
        }

        return MatchPattern(words);
    }

    private FormMatch? MatchPattern(List<Word> words)
    {
        foreach (var form in forms)
        {
            if (form.Fit(CollectionsMarshal.AsSpan(words)) is { } blanks)
            {
                return new(form, blanks);
            }
        }

        return null;
    }

    /// <param name="Others">The line without the clause.</param>
    /// <param name="Next">The word after the clause.</param>
    private sealed record Clause(Word Name, List<Word> Others, Word? Next)
    {
        public bool IsBetweenBlanksOf(FormMatch match) => Next is not { } next || match.BlankWith(next) is null;
    }
}
