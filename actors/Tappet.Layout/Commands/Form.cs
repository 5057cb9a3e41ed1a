namespace Tappet.Layout.Commands;

/// <summary>One form of line, and how its blanks make a command.</summary>
/// <param name="Pattern">
/// Such as "set signal NAME to EXIT". A part in capitals takes one or more words, and "a|b" takes either and gives
/// which.
/// </param>
internal sealed record Form(string Pattern, Func<MatchedLine, Command> Read)
{
    public string[] Parts { get; } = Pattern.Split(' ');

    /// <summary>What the blanks must also be like, for a pattern that would otherwise take too much.</summary>
    public Func<List<Blank>, bool> OnlyIf { get; init; } = _ => true;

    public bool Has(int part, Word word) => Parts[part].Split('|').Any(word.Is);

    public bool Takes(Filling filling) => Enumerable.Range(0, Parts.Length).Any(part => FillingOf(part) == filling);

    /// <summary>What fills each blank, or null if the words do not fit.</summary>
    public List<Blank>? Fit(ReadOnlySpan<Word> words) => Fit(0, words) is { } blanks && OnlyIf(blanks) ? blanks : null;

    private List<Blank>? Fit(int part, ReadOnlySpan<Word> words)
    {
        if (part == Parts.Length || words.IsEmpty)
        {
            return part == Parts.Length && words.IsEmpty ? [] : null;
        }

        var filling = FillingOf(part);
        if (filling != Filling.Keyword)
        {
            for (int taken = 1; taken <= words.Length; taken++)
            {
                if (Fit(part + 1, words[taken..]) is { } rest)
                {
                    return [new(filling, [.. words[..taken]]), .. rest];
                }
            }

            return null;
        }

        string[] choices = Parts[part].Split('|');
        var first = words[0];
        string? keyword = choices.FirstOrDefault(choice => first.Is(choice));
        if (keyword is null || Fit(part + 1, words[1..]) is not { } others)
        {
            return null;
        }

        return choices.Length > 1 ? [new(filling, [first with { Text = keyword }]), .. others] : others;
    }

    private Filling FillingOf(int part) =>
        Parts[part] switch
        {
            "HOLDER" => Filling.Holder,
            "REASON" => Filling.Reason,
            "NUMBER" => Filling.Number,
            "TRAIN" or "FRONT" or "REAR" => Filling.Train,
            "NAME" when Parts[part - 1] == "train" => Filling.Train,
            var other => char.IsUpper(other[0]) ? Filling.Name : Filling.Keyword,
        };
}
