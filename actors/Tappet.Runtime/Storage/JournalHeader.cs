using Tappet.Layout;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>What a journal says of itself, in either database.</summary>
/// <param name="Rules">See <see cref="RulesVersion"/>.</param>
/// <param name="Binding">See <see cref="Edition.Binding"/>.</param>
/// <param name="Source">Null in format 1.</param>
internal sealed record JournalHeader(int Format, int Rules, string RailwayName, string Binding, RailwaySource? Source)
{
    /// <summary>Rises with any change to the tables or entries that an earlier version would misread.</summary>
    public const int CurrentFormat = 2;

    public string Canonical => Binding.Split('\n')[0];

    /// <summary>The locations that it holds, with spaces between, or null if it holds the whole railway.</summary>
    public string? Part => Binding.Split('\n').ElementAtOrDefault(1);

    public bool IsOfThisVersion => Format == CurrentFormat && Rules == RulesVersion.Current;

    /// <summary>
    /// Reads the header of a journal, whose format is read first because a later one may have other columns.
    /// </summary>
    /// <param name="row">Gives those columns of the table "railway" as text, or null if it has no row.</param>
    /// <exception cref="JournalException">It is damaged, or a newer version wrote it.</exception>
    public static JournalHeader Read(IJournalContents journal, long format, Func<string, string?[]?> row)
    {
        if (format > CurrentFormat)
        {
            throw journal.Newer($"it is of format {format}, and this version reads formats up to {CurrentFormat}");
        }

        if (format < 1)
        {
            throw journal.Damaged($"there has never been a format {format}");
        }

        string columns =
            format == 1
                ? $"name, canonical, '{RulesVersion.First}', NULL"
                : "name, canonical, CAST(rules AS TEXT), source";
        if (row(columns) is not [{ } name, { } binding, var rulesText, var json])
        {
            throw journal.Damaged("it names no railway");
        }

        if (!int.TryParse(rulesText, out int rules) || rules < RulesVersion.First)
        {
            throw journal.Damaged("it does not say which rules wrote it");
        }

        if (rules > RulesVersion.Current)
        {
            throw journal.Newer($"it has version {rules} of the rules, and this version has {RulesVersion.Current}");
        }

        var source = json is null ? null : RailwaySource.FromJson(json);
        return format == 1 || source is not null
            ? new((int)format, rules, name, binding, source)
            : throw journal.Damaged("the text of its railway cannot be read");
    }

    /// <summary>Whether it is just as this version would write it for an edition.</summary>
    public bool IsExactly(Edition edition) =>
        IsOfThisVersion && Binding == edition.Binding && edition.Railway.Source.ReadsAs(Source);

    /// <summary>Whether a railway's data is its own, however that is spelt.</summary>
    public bool IsOf(Railway railway) => Canonical == railway.Canonical || railway.Meaning.IsSameAs(Canonical);

    /// <summary>Whether it holds a location, however that is spelt.</summary>
    public bool Holds(string location) => Part is null || Phrases(Part).Contains(Spelling.Key(location));

    /// <summary>Whether it holds the locations that an edition does, however they are spelt.</summary>
    public bool HoldsLocationsOf(Edition edition) =>
        Spelling.Key(Part ?? string.Empty).Length == Spelling.Key(string.Concat(edition.Part ?? [])).Length
        && (edition.Part ?? []).All(Holds);

    /// <summary>
    /// A location's name may itself have spaces, so any run of words that is short enough may be one.
    /// </summary>
    private static IEnumerable<string> Phrases(string locations)
    {
        string[] words = [.. locations.Split(' ').Select(Spelling.Key)];
        for (int first = 0; first < words.Length; first++)
        {
            string phrase = string.Empty;
            for (int last = first; last < words.Length && phrase.Length < NameTable.LongestName; last++)
            {
                phrase += words[last];
                yield return phrase;
            }
        }
    }
}
