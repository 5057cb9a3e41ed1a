using System.Text;
using Tappet.Layout.Readers;
using Tappet.Layout.Text;

namespace Tappet.Formats.Importing.Fitting;

/// <summary>
/// Hands out the names of one kind of item: the file's own, unless a railway file could not hold them or tell them
/// apart.
/// </summary>
internal sealed class Names(string kind, ImportNotes notes)
{
    private const int Longest = 72;

    private readonly HashSet<string> taken = [WayReader.Buffer, WayReader.Boundary];

    /// <param name="id">What tells it from another of the same name.</param>
    public string Take(string wanted, string? id = null)
    {
        var stem = Legal(wanted);
        string[] choices = id is null || id == wanted ? [stem] : [stem, Legal($"{wanted} {id}")];
        var name = choices
            .Concat(Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{stem} ({number})"))
            .First(each => taken.Add(Spelling.Key(each)));
        if (name != wanted)
        {
            notes.Changed(
                "Names that were too long, not unique or not allowed",
                $"{kind} {Spelling.Quote(wanted)} is {Spelling.Quote(name)}"
            );
        }

        return name;
    }

    /// <summary>
    /// A semicolon parts the names in a control table, and a name may not end with "at" and its location.
    /// </summary>
    private string Legal(string name)
    {
        static bool IsAllowed(Rune letter) =>
            letter.Value is not ('"' or ';') && !Rune.IsControl(letter) && letter.IsBmp;

        var letters = name.EnumerateRunes().Select(letter => IsAllowed(letter) ? $"{letter}" : "_");
        var legal = string.Concat(letters.Take(Longest))
            .Replace($" at {HoconWriter.Location}", $" at_{HoconWriter.Location}", StringComparison.Ordinal)
            .Trim();
        return Spelling.Key(legal).Length == 0 ? kind : legal;
    }
}
