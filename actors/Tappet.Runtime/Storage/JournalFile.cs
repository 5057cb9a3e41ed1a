using System.Data;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tappet.Runtime;

/// <summary>
/// Reads a data folder's journal without changing a byte of the folder, whether or not a node is running on it.
/// </summary>
internal sealed class JournalFile : IJournalContents, IDisposable
{
    public const string Name = "journal.db";

    /// <summary>
    /// Of a longer journal, only what the actors start from is read, so that starting takes no longer as it grows.
    /// </summary>
    public const int MostReadWhole = 20_000;

    /// <summary>"TPPT", in the place that SQLite keeps for saying whose file it is.</summary>
    public const int ApplicationId = 0x54505054;

    private const int SmallestPage = 512;
    private const string AllRows =
        "SELECT persistence_id, sequence_number, message, manifest, identifier, deleted FROM journal";

    private readonly SqliteConnection connection;
    private readonly string path;
    private readonly bool lacksLogIndex;

    private JournalFile(string path)
    {
        // Even a read-only connection would create the log and its index, or rebuild the index after a crash.
        bool hasLog = File.Exists(path + "-wal");
        lacksLogIndex = hasLog && !File.Exists(path + "-shm");
        string how = (hasLog, lacksLogIndex) switch
        {
            (false, _) => "immutable=1",
            (true, false) => "readonly_shm=1",
            (true, true) => OperatingSystem.IsWindows() ? "vfs=win32-none" : "vfs=unix-none",
        };
        string uri = string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        this.path = path;
        connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = $"file:{uri}?{how}",
                Mode = SqliteOpenMode.ReadOnly,
                Pooling = false,
            }.ToString()
        );
    }

    public string Description => $"The journal in {Path.GetDirectoryName(path)}";

    public JournalHeader Header => field ??= ReadHeader();

    /// <summary>
    /// How many entries have been written. SQLite keeps the highest row number that it has given out, whatever is lost
    /// later.
    /// </summary>
    public long Written => Number("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'journal'");

    /// <exception cref="JournalException">It is missing or damaged, or a newer version wrote it.</exception>
    public static JournalFile Open(string folder)
    {
        string path = Path.GetFullPath(Path.Combine(folder, Name));
        if (!File.Exists(path))
        {
            throw new JournalException($"There is no {Name} in {folder}.");
        }

        var file = new JournalFile(path);
        try
        {
            _ = file.Header;
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Every entry, in the order written. Each is checked, and so is each actor's numbering.</summary>
    public IEnumerable<JournalRow> Rows()
    {
        Dictionary<string, long> last = [];
        foreach (var row in Query($"{AllRows} ORDER BY ordering", row => Read(row, "entry")))
        {
            long expected = last.GetValueOrDefault(row.Actor) + 1;
            if (row.Number != expected)
            {
                throw Damaged($"entry {expected} of {row.Actor} is missing");
            }

            last[row.Actor] = expected;
            yield return row;
        }
    }

    /// <summary>The entries, latest first.</summary>
    public IEnumerable<JournalRow> RowsBackwards() =>
        Query($"{AllRows} ORDER BY ordering DESC", row => Read(row, "entry"));

    /// <inheritdoc cref="IJournalReader.KeyedRows"/>
    public IEnumerable<JournalRow> KeyedRows() =>
        Query($"{AllRows} INDEXED BY keyed WHERE {KeyedCommands.Condition} ORDER BY ordering DESC", row =>
            Read(row, "entry")
        );

    public IEnumerable<ActorHistory> Histories() =>
        Query(Sql.EveryActor, row => row.GetString(0)).ToList().Select(HistoryOf);

    public ActorHistory HistoryOf(string actor)
    {
        const string Latest =
            "SELECT persistence_id, sequence_number, snapshot, manifest, serializer_id, 0 FROM snapshot "
            + "WHERE persistence_id = $actor ORDER BY 2 DESC LIMIT 1";
        List<JournalRow> RowsFrom(long first)
        {
            string sql =
                $"{AllRows} WHERE persistence_id = $actor AND sequence_number >= {first} ORDER BY sequence_number";
            return [.. Query(sql, row => Read(row, "entry"), actor)];
        }

        return ActorHistory.Read(
            this,
            actor,
            Query(Latest, row => Read(row, "snapshot"), actor).FirstOrDefault(),
            RowsFrom
        );
    }

    /// <summary>What was journalled before the railway's data was last amended, oldest first.</summary>
    public IEnumerable<JournalRow> PastRows() =>
        Number("SELECT count(*) FROM sqlite_schema WHERE name = 'history'") == 0
            ? []
            : Query(
                $"SELECT persistence_id, sequence_number, message, manifest, {EntrySerializer.Id}, 0 "
                    + "FROM history ORDER BY ordering",
                row => Read(row, "past entry")
            );

    /// <summary>
    /// Writes it into another folder as it is at one instant. It has its name only once it is whole and on disk.
    /// </summary>
    public void CopyTo(string folder)
    {
        string copy = Path.GetFullPath(Path.Combine(folder, Name));
        string draft = copy + ".new";
        try
        {
            // An earlier attempt may have been killed.
            RemoveDraft();
            try
            {
                connection.Execute("VACUUM INTO $1", draft);
                using (var written = new FileStream(draft, FileMode.Open, FileAccess.ReadWrite))
                {
                    written.Flush(flushToDisk: true);
                }

                File.Move(draft, copy);
            }
            finally
            {
                RemoveDraft();
            }
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new JournalException($"{path} cannot be copied to {folder}: {error.Message}", error);
        }

        void RemoveDraft()
        {
            File.Delete(draft);
            File.Delete(draft + "-journal");
        }
    }

    /// <summary>
    /// Finds damage, as far as that takes no longer for a long journal. No node may be writing to it.
    /// </summary>
    public void CheckForStart()
    {
        if (Guard(() => WriteAheadLog.HidesCommits(path + "-wal")))
        {
            throw Damaged($"{Name}-wal is corrupt before its end, so entries that were durable cannot be read");
        }

        if (Written <= MostReadWhole)
        {
            CheckStructure();
            _ = Rows().Count();
        }

        const string Last = "(SELECT max(sequence_number) FROM journal WHERE persistence_id = actor)";
        CheckCount(Number($"SELECT coalesce(sum({Last}), 0) FROM ({Sql.EveryActor})"));
    }

    /// <summary>
    /// Checks every page of the file, its indexes included, and that no entry is lost. No node may be writing to it.
    /// </summary>
    public void CheckStructure()
    {
        string problem = Query("PRAGMA integrity_check(1)", row => row.GetString(0)).First();
        if (problem != "ok")
        {
            throw Damaged(problem.ReplaceLineEndings(" "));
        }

        CheckCount(Number("SELECT count(*) FROM journal"));
    }

    public JournalException Damaged(string how) =>
        new(
            $"{path} is damaged: {how.TrimEnd('.')}. Nothing has been changed. "
                + "Restore the folder from a backup, or give another folder with --data."
        );

    public void Dispose() => connection.Dispose();

    /// <summary>Shows up a loss that leaves no gap in any actor's numbering.</summary>
    private void CheckCount(long found)
    {
        long missing = Written - found;
        if (missing > 0)
        {
            // Reading every row names the entry, if the loss did leave a gap.
            _ = Histories().Count() + Rows().Count();
            throw Damaged($"it has lost {missing} of its entries");
        }
    }

    private JournalHeader ReadHeader()
    {
        // SQLite would take an empty file for a new one, and delete the log beside it.
        if (new FileInfo(path).Length < SmallestPage || Number("PRAGMA application_id") != ApplicationId)
        {
            throw Damaged("it is not a Tappet journal");
        }

        return JournalHeader.Read(this, Number("PRAGMA user_version"), columns =>
            Query($"SELECT {columns} FROM railway", Sql.Texts).FirstOrDefault()
        );
    }

    private JournalRow Read(SqliteDataReader row, string kind)
    {
        string actor = row.GetString(0);
        long number = row.GetInt64(1);
        string what = $"{kind} {number} of {actor}";
        if (row.GetInt64(4) != EntrySerializer.Id || row.GetInt64(5) != 0)
        {
            throw Damaged($"{what} cannot be read, because it is marked as deleted, or as another program's");
        }

        return new(actor, number, this.Decode(what, row.GetFieldValue<byte[]>(2), row.GetString(3)));
    }

    private void Connect()
    {
        if (connection.State == ConnectionState.Open)
        {
            return;
        }

        connection.Open();
        if (lacksLogIndex)
        {
            // No node is running, so the index can be built in memory. The log must outlive the connection.
            raw.sqlite3_db_config(connection.Handle, raw.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, out _);
            connection.Execute("PRAGMA locking_mode = EXCLUSIVE");
        }
    }

    private long Number(string sql) => Query(sql, row => row.GetInt64(0)).First();

    private IEnumerable<T> Query<T>(string sql, Func<SqliteDataReader, T> read, string actor = "")
    {
        using var command = new SqliteCommand(sql, connection) { Parameters = { new("$actor", actor) } };
        using var rows = Guard(() =>
        {
            Connect();
            return command.ExecuteReader();
        });
        while (Guard(rows.Read))
        {
            yield return Guard(() => read(rows));
        }
    }

    private T Guard<T>(Func<T> read)
    {
        const int CannotOpen = 14;
        static bool IsUnreachable(Exception error) =>
            error is IOException or UnauthorizedAccessException or SqliteException { SqliteErrorCode: CannotOpen };
        try
        {
            return read();
        }
        catch (Exception error) when (IsUnreachable(error))
        {
            throw new JournalException($"{path} cannot be read: {error.Message}", error);
        }
        catch (Exception error) when (error is SqliteException or InvalidOperationException or InvalidCastException)
        {
            throw Damaged(error.Message);
        }
    }
}

/// <param name="Actor">The path of its item, or <see cref="FieldCore.JournalPath"/>.</param>
/// <param name="Number">Its place among that actor's entries, from 1.</param>
internal sealed record JournalRow(string Actor, long Number, Entry Entry);
