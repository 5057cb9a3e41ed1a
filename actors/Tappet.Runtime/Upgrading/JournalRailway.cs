using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>Finds the railway data that a journal was written for.</summary>
internal static class JournalRailway
{
    /// <summary>Null if it is of format 1, and not of a built-in railway.</summary>
    /// <exception cref="JournalException">The text that it holds is not that of its railway.</exception>
    public static Railway? Of(IJournalContents journal)
    {
        var header = journal.Header;
        if (header.Source is null)
        {
            return ReleasedRailways.Find(header.Canonical);
        }

        try
        {
            var railway = header.Source.Load();
            return header.IsOf(railway)
                ? railway
                : throw journal.Damaged("the text of its railway is not that of its entries");
        }
        catch (BadInputException bad)
        {
            throw journal.Damaged($"the text of its railway has a fault ({bad.Faults[0].Message})");
        }
    }

    /// <summary>
    /// If a built-in railway is asked for and its data has changed since the journal was begun, the data as it was.
    /// Nobody chose that change, so the journal goes on without it until it is amended. Otherwise null.
    /// </summary>
    public static Railway? EarlierEdition(IJournalContents journal, Railway wanted)
    {
        if (wanted.Source.BuiltIn is not { } name || journal.Header.IsOf(wanted))
        {
            return null;
        }

        var earlier =
            journal.Header.Source?.BuiltIn == name ? Of(journal) : ReleasedRailways.Find(journal.Header.Canonical);
        return earlier?.Source.BuiltIn == name ? earlier : null;
    }

    /// <param name="to">What "amend" is to be given: the built-in name, or a node's settings.</param>
    /// <param name="folder">The data folder, unless those settings name the journal.</param>
    public static string Advice(Railway earlier, string to, string? folder = null)
    {
        string data = folder is null ? string.Empty : $" --data {ForShell(folder)}";
        return $"The built-in data of {earlier.Name} has changed since this journal was begun, "
            + "so it goes on with the earlier data. To move to the new, stop it when the railway is at rest, "
            + $"and run: tappet amend --to {ForShell(to)}{data}";
    }

    private static string ForShell(string word)
    {
        if (word.All(letter => char.IsLetterOrDigit(letter) || "/.-_:".Contains(letter)))
        {
            return word;
        }

        return OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", "'\\''")}'";
    }
}
