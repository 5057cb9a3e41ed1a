using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Conditions;

/// <summary>A word, a quoted name or a bracket of a condition.</summary>
/// <param name="Keyword">What it is as a keyword. Empty for a quoted name, which never is one.</param>
internal sealed record ConditionToken(string Text, string Keyword, Place Place)
{
    /// <summary>Where it begins in the text of its condition.</summary>
    public int Start { get; init; }

    /// <exception cref="BadInputException">A quote is not closed.</exception>
    public static List<ConditionToken> Split(HoconText condition)
    {
        var text = condition.Text;
        List<ConditionToken> words = [];
        for (var at = 0; at < text.Length; at++)
        {
            var start = at;
            var place = condition.PlaceOf(at);
            if (text[at] is '"' or '\'')
            {
                at = text.IndexOf(text[start], start + 1);
                if (at < 0)
                {
                    throw new BadInputException(
                        place,
                        "this quote is not closed",
                        $"Add {text[start]} after the name."
                    );
                }

                words.Add(new ConditionToken(text[(start + 1)..at], "", place) { Start = start });
            }
            else if (!Spelling.IsSpace(text[at]))
            {
                var isBracket = text[start] is '(' or ')';
                while (!isBracket && at + 1 < text.Length && !EndsWord(text[at], text[at + 1]))
                {
                    at++;
                }

                var word = text[start..(at + 1)];
                words.Add(new ConditionToken(word, Spelling.Key(word), place) { Start = start });
            }
        }

        return words;
    }

    // An apostrophe inside a word is part of it, unless it opens the name in location/'name'.
    private static bool EndsWord(char last, char next) =>
        Spelling.IsSpace(next) || next is '(' or ')' or '"' || (last, next) is ('/', '\'');
}
