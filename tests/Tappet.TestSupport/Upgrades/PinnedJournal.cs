using System.Collections.Concurrent;
using System.IO.Compression;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.TestSupport;

/// <summary>A journal that an earlier version left, kept in a folder under Stored with the text about it.</summary>
/// <param name="Name">Its folder, such as "format-1/lithgow".</param>
internal sealed record PinnedJournal(string Name)
{
    private const string Packed = "journal.db.gz";

    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "Stored");
    private static readonly ConcurrentDictionary<string, Lazy<Edition>> Editions = [];

    public static IEnumerable<string> Names =>
        Directory
            .EnumerateFiles(Root, Packed, SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Root, Path.GetDirectoryName(file)).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    /// <summary>
    /// This version's rules for the data that the journal was written for, whatever the built-in data is now. Journals
    /// of the same data share one, and so can share its proof.
    /// </summary>
    public Edition ReadEdition()
    {
        using var scratch = new Scratch();
        UnpackInto(scratch);
        using var journal = new StoredJournal(scratch.Folder);

        // A user's journal of format 1 does not hold its railway.
        var railway = journal.Read(JournalRailway.Of) ?? Railways.Load(PathOf("railway.conf"));
        return Editions.GetOrAdd(railway.Canonical, _ => new(() => Edition.Of(railway))).Value;
    }

    public string[] ReadLines(string file) => File.ReadAllLines(PathOf(file));

    public void UnpackInto(Scratch scratch)
    {
        using var packed = File.OpenRead(PathOf(Packed));
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        using var journal = File.Create(scratch.Journal);
        unpacked.CopyTo(journal);
    }

    /// <summary>Upgrades a copy as a node would, and restarts every actor from what was written.</summary>
    /// <param name="migrations">Null is all that there are.</param>
    public RestartedRailway Upgrade(IReadOnlyList<Migration> migrations = null)
    {
        var edition = ReadEdition();
        using var scratch = new Scratch();
        UnpackInto(scratch);
        DataFolder.Open(scratch.Folder, edition, migrations).Dispose();
        return new(scratch, edition);
    }

    /// <summary>
    /// The lines of held.txt: all that was held when it was written, in the words of <see cref="Holdings"/>.
    /// </summary>
    public string[] ReadHeld() =>
        File.Exists(PathOf("held.txt")) ? [.. ReadLines("held.txt").Where(line => line is not ("" or ['#', ..]))] : [];

    private string PathOf(string file) => Path.Combine(Root, Name, file);
}
