using System.Security.Cryptography;

namespace Tappet.Runtime;

/// <summary>Keeps a SQLite journal as it was before each upgrade, in a numbered data folder inside its own.</summary>
internal static class UpgradeCopies
{
    public const string FolderName = "before-upgrade";

    /// <summary>Gives the copy's folder. No earlier copy is written over, since someone may have run on it.</summary>
    /// <exception cref="JournalException">It cannot be made. Nothing is left of it.</exception>
    public static string Keep(JournalFile file, string dataFolder)
    {
        string copies = Path.GetFullPath(Path.Combine(dataFolder, FolderName));
        int number = 1;
        while (File.Exists(JournalOf(copies, number)))
        {
            number++;
        }

        string folder = FolderOf(copies, number);
        try
        {
            Directory.CreateDirectory(folder);
            file.CopyTo(folder);
        }
        catch (Exception error) when (error is JournalException or IOException or UnauthorizedAccessException)
        {
            RemoveIfEmpty(folder);
            RemoveIfEmpty(copies);
            string cause = error.GetBaseException().Message.TrimEnd('.');
            throw new JournalException(
                $"{file.Description} cannot be upgraded, because a copy of it cannot be kept in {copies}: {cause}. "
                    + "Nothing has been changed.",
                error
            );
        }

        // Otherwise a supervisor that keeps starting an upgrade which fails would fill the disk.
        if (number > 1 && AreAlike(JournalOf(copies, number - 1), JournalOf(copies, number)))
        {
            File.Delete(JournalOf(copies, number));
            RemoveIfEmpty(folder);
            return FolderOf(copies, number - 1);
        }

        return folder;
    }

    private static string FolderOf(string copies, int number) => Path.Combine(copies, $"{number}");

    private static string JournalOf(string copies, int number) =>
        Path.Combine(FolderOf(copies, number), JournalFile.Name);

    private static bool AreAlike(string earlier, string later) =>
        !File.Exists(earlier + "-wal")
        && new FileInfo(earlier).Length == new FileInfo(later).Length
        && HashOf(earlier).SequenceEqual(HashOf(later));

    private static byte[] HashOf(string path)
    {
        using var file = File.OpenRead(path);
        return SHA256.HashData(file);
    }

    private static void RemoveIfEmpty(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It holds something, or was never made.
        }
    }
}
