using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>
/// A node's own folder, locked against other processes, with a journal that is sound and belongs to its railway.
/// </summary>
internal sealed class DataFolder : IJournalReader, IDisposable
{
    private const string LockName = "lock";
    private const long FullSync = 2;

    private readonly string folder;
    private readonly FileStream held;

    /// <summary>
    /// SQLite folds its log into the file when the last connection closes, which must not happen just because the node
    /// is idle.
    /// </summary>
    private readonly SqliteConnection keeper;

    private DataFolder(string folder, FileStream held)
    {
        this.folder = folder;
        this.held = held;
        keeper = new(SqliteStore.ConnectionString(folder));
    }

    /// <summary>A file that has been deleted can still be written through a connection that is open.</summary>
    public string? Loss =>
        File.Exists(JournalPath) && File.Exists(JournalPath + "-wal")
            ? null
            : $"The journal has been removed from {folder}.";

    private string JournalPath => Path.Combine(folder, JournalFile.Name);

    /// <summary>What opening it did to its journal, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; private set; } = [];

    /// <summary>
    /// Opens a folder, making it and its journal if they are not there, and upgrading a journal that needs it.
    /// </summary>
    /// <param name="migrations">Null is all that there are.</param>
    /// <exception cref="JournalException">It cannot be used. If it had a journal, that is as it was.</exception>
    public static DataFolder Open(string folder, Edition edition, IReadOnlyList<Migration>? migrations = null)
    {
        DataFolder? data = null;
        try
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(Path.Combine(folder, JournalFile.Name)) && !File.Exists(Path.Combine(folder, LockName)))
            {
                // A backup, or a folder that is not Tappet's, is refused before it is given a lock file.
                using var file = JournalFile.Open(folder);
                Examine(file, edition, migrations);
            }

            data = new DataFolder(folder, Lock(folder));
            data.Prepare(edition, migrations);
            return data;
        }
        catch (Exception error) when (error is JournalException || IsFileProblem(error))
        {
            data?.Dispose();
            throw error as JournalException
                ?? new JournalException($"The data folder {folder} cannot be used: {error.Message}", error);
        }
    }

    public IEnumerable<JournalRow> Rows(bool latestFirst) =>
        Read(file => latestFirst ? file.RowsBackwards() : file.Rows());

    public IEnumerable<JournalRow> KeyedRows() => Read(file => file.KeyedRows());

    public void Dispose()
    {
        keeper.Dispose();
        SqliteConnection.ClearPool(keeper);
        held.Dispose();
    }

    private static bool IsFileProblem(Exception error) =>
        error is IOException or UnauthorizedAccessException or SqliteException or ArgumentException;

    private static JournalUpgrade Examine(JournalFile file, Edition edition, IReadOnlyList<Migration>? migrations)
    {
        file.CheckForStart();
        return new(file, edition, migrations);
    }

    /// <summary>The system drops the lock when the process ends, however it ends, so it is never stale.</summary>
    private static FileStream Lock(string folder)
    {
        string path = Path.Combine(folder, LockName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new JournalException(
                $"The data folder {folder} is in use by another Tappet. "
                    + "Stop that one, or give another folder with --data.",
                error
            );
        }
    }

    private IEnumerable<JournalRow> Read(Func<JournalFile, IEnumerable<JournalRow>> rows)
    {
        using var file = JournalFile.Open(folder);
        foreach (var row in rows(file))
        {
            yield return row;
        }
    }

    private void Prepare(Edition edition, IReadOnlyList<Migration>? migrations)
    {
        JournalUpgrade? upgrade = null;
        if (File.Exists(JournalPath))
        {
            upgrade = PlanUpgrade(edition, migrations);
        }
        else if (File.Exists(JournalPath + "-wal"))
        {
            throw new JournalException(
                $"The journal in {folder} is damaged: {JournalFile.Name} is missing, but its log is there. "
                    + "Nothing has been changed."
            );
        }
        else
        {
            SqliteStore.Create(JournalPath, edition);
        }

        // The log comes first, since a write that is killed without one would leave the file half changed.
        OpenLog();
        if (upgrade is { IsNeeded: true })
        {
            upgrade.Write(keeper, TimeProvider.System.GetUtcNow());
        }
    }

    private JournalUpgrade PlanUpgrade(Edition edition, IReadOnlyList<Migration>? migrations)
    {
        using var file = JournalFile.Open(folder);
        var upgrade = Examine(file, edition, migrations);
        Notes = upgrade.Notes;
        if (!file.Header.IsOfThisVersion)
        {
            Notes = [.. Notes, $"The journal as it was is in {UpgradeCopies.Keep(file, folder)}."];
        }

        return upgrade;
    }

    private void OpenLog()
    {
        // Akka's connections cannot be given settings, so they rely on the defaults that this one finds.
        keeper.Open();
        using var settings = new SqliteCommand("PRAGMA journal_mode = WAL", keeper);
        string? mode = settings.ExecuteScalar() as string;
        settings.CommandText = "SELECT synchronous FROM pragma_synchronous, railway";
        if (mode != "wal" || settings.ExecuteScalar() is not (long and >= FullSync))
        {
            throw new JournalException(
                $"SQLite cannot keep a write-ahead log with full sync in {folder}. "
                    + "Give a folder on a local disk with --data."
            );
        }
    }
}
