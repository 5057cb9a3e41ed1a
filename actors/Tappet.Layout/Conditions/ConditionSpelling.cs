using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Conditions;

/// <summary>
/// Recognises a condition whose names are written in other ways: with or without their locations, quotes or "is". The
/// canonical form has lost its spaces and cannot be parsed, so it is matched against the text that has been.
/// </summary>
internal sealed class ConditionSpelling(ConfigObject data, string text)
{
    private static readonly string[] Quotes = ["", "'", "\""];
    private static readonly string[] Verbs = ["is", "are"];

    private readonly List<(Range Written, Item Item)> names = [];

    /// <summary>Notes the next name, which runs up to the state or the "not" that follows it.</summary>
    public void Add(Range written, Item item) => names.Add((written, item));

    /// <param name="other">A <see cref="Spelling.Key"/>.</param>
    public bool Matches(string other)
    {
        // One spelling may be the start of another, so every place that the match could have reached is kept.
        HashSet<int> reached = [0];
        Index next = 0;
        foreach (var (written, item) in names)
        {
            reached = Past(other, reached, [Spelling.Key(text[next..written.Start])]);
            reached = Past(other, reached, [.. SpellingsOf(item)]);
            next = written.End;
        }

        return Past(other, reached, [Spelling.Key(text[next..])]).Contains(other.Length);
    }

    private static HashSet<int> Past(string other, HashSet<int> starts, string[] choices) =>
        [
            .. from start in starts
            from choice in choices
            where other.AsSpan(start).StartsWith(choice, StringComparison.Ordinal)
            select start + choice.Length,
        ];

    private IEnumerable<string> SpellingsOf(Item item)
    {
        var table = data.Draft.Names;
        string name = Spelling.Key(item.Name);
        string[] prefixes = ["", $"{Spelling.Key(item.Location)}/"];
        var spellings =
            from prefix in prefixes
            where table.Resolve(item.Kind, prefix + name, data.Location) == item
            from quote in Quotes
            from spelling in new[] { quote + prefix + name + quote, prefix + quote + name + quote }
            select spelling;
        foreach (string spelling in spellings.Distinct())
        {
            yield return spelling;

            // "Track A is" cannot be told from a track that is called "Ais".
            foreach (string verb in Verbs.Where(verb => !table.Knows(item.Kind, spelling + verb)))
            {
                yield return spelling + verb;
            }
        }
    }
}
