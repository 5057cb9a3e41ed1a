namespace Tappet.Layout.Commands;

/// <summary>One form of line, and how its blanks make a command.</summary>
internal sealed record Form(string Pattern, Func<MatchedLine, Command> Read)
{
    public string[] Parts { get; } = Pattern.Split(' ');

    public bool Has(int part, Word word) => Parts[part].Split('|').Any(word.Is);
}
