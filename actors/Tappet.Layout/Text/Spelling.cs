namespace Tappet.Layout.Text;

/// <summary>How names are compared, suggested and shown.</summary>
internal static class Spelling
{
    private const int MaxListed = 8;
    private const int LongestName = 80;

    /// <summary>The form in which names are compared: <c>WG 1023</c> is <c>wg1023</c>.</summary>
    public static string Key(string name) => string.Concat(name.Where(c => !IsSpace(c))).ToLowerInvariant();

    /// <summary>White space, including the invisible kinds that text pasted from a document brings along.</summary>
    public static bool IsSpace(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';

    /// <summary>The user's text in quotes, made short and printable enough for a one-line message.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(
            text.Take(LongestName).Select(c => char.IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString())
        );
        return text.Length > LongestName ? $"\"{shown}...\"" : $"\"{shown}\"";
    }

    /// <summary>Names the nearest known name, or else lists some. Null when nothing is known.</summary>
    public static string? DidYouMean(string given, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        if (names.Count == 0)
        {
            return null;
        }

        if (Nearest(given, names) is { } nearest)
        {
            return $"Did you mean {Quote(nearest)}?";
        }

        var listed = string.Join(", ", names.Take(MaxListed).Select(Quote));
        return names.Count switch
        {
            1 => $"Expected {listed}.",
            <= MaxListed => $"Expected one of {listed}.",
            _ => $"Expected one of {listed} and {names.Count - MaxListed} more.",
        };
    }

    /// <summary>The name that was most likely meant, or null if none is close.</summary>
    public static string? Nearest(string given, IEnumerable<string> names)
    {
        given = Key(given);
        if (given.Length > LongestName)
        {
            return null;
        }

        // One edit for every three letters: any more, and short names would all resemble each other.
        var allowed = Math.Min(3, (given.Length + 1) / 3);
        string? nearest = null;
        foreach (var name in names)
        {
            var key = Key(name);
            if (Math.Abs(key.Length - given.Length) > allowed)
            {
                continue;
            }

            var edits = EditDistance(given, key);
            if (edits <= allowed)
            {
                nearest = name;
                allowed = edits - 1;
            }
        }

        return nearest;
    }

    /// <summary>A swap of neighbours counts as one edit.</summary>
    private static int EditDistance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var replaced = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replaced, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
