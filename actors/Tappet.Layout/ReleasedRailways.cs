using System.Globalization;
using Tappet.Layout.Text;

namespace Tappet.Layout;

/// <summary>
/// The built-in railways as each release had them. A journal of format 1 holds only the canonical form of its railway,
/// which cannot be read again, so its data is found here by hash.
/// </summary>
internal static class ReleasedRailways
{
    private const string Folder = "released/";

    private static readonly ResourceFiles Embedded = new(typeof(ReleasedRailways).Assembly, Folder);

    /// <summary>Each line of the index has a <see cref="Railway.DataHash"/> and a file.</summary>
    private static readonly (ulong Hash, string File)[] Index =
    [
        .. from line in Embedded
            .Read($"{Folder}index.txt")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        let words = line.Split(' ')
        select (ulong.Parse(words[0], NumberStyles.HexNumber, CultureInfo.InvariantCulture), Folder + words[1]),
    ];

    /// <summary>The released railway that has this <see cref="Railway.Canonical"/> form, if any.</summary>
    public static Railway? Find(string canonical)
    {
        ulong hash = Railway.HashOf(canonical);
        return Index
            .Where(each => each.Hash == hash)
            .Select(each => Load(each.File))
            .FirstOrDefault(railway => railway.Canonical == canonical);
    }

    /// <summary>Every released edition of a built-in railway. Each is read only when it is reached.</summary>
    public static IEnumerable<Railway> EditionsOf(string builtIn) =>
        Index.Where(each => Spelling.Key(NameOf(each.File)) == Spelling.Key(builtIn)).Select(each => Load(each.File));

    private static string NameOf(string file) => Path.GetFileNameWithoutExtension(file);

    private static Railway Load(string file) => Railways.Read(file, Embedded, NameOf(file));
}
