using Akka.Configuration;
using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>The tables of a journal in SQLite, and the settings with which Akka.Persistence.Sql uses them.</summary>
internal static class SqliteStore
{
    /// <summary>How long a write waits for another program to unlock the file.</summary>
    private const int BusySeconds = 2;

    /// <summary>
    /// The plugin's default tables, made here so that they and the railway's data appear together or not at all.
    /// </summary>
    private const string Schema = $"""
        CREATE TABLE railway (name TEXT NOT NULL, canonical TEXT NOT NULL, rules INTEGER, source TEXT);
        CREATE TABLE journal (
          ordering INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, deleted BIT NOT NULL, persistence_id TEXT NOT NULL,
          sequence_number INTEGER NOT NULL, created INTEGER NOT NULL, tags TEXT, message BLOB NOT NULL,
          identifier INTEGER, manifest TEXT, writer_uuid TEXT, UNIQUE (persistence_id, sequence_number));
        {KeyedCommands.Index};
        CREATE TABLE snapshot (
          persistence_id TEXT NOT NULL, sequence_number INTEGER NOT NULL, created INTEGER NOT NULL, snapshot BLOB,
          manifest TEXT, serializer_id INTEGER, PRIMARY KEY (persistence_id, sequence_number));
        """;

    /// <summary>
    /// It never creates the file, so a journal that has been removed is a failure and not a fresh start.
    /// </summary>
    public static string ConnectionString(string folder) =>
        new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(Path.Combine(folder, JournalFile.Name)),
            Mode = SqliteOpenMode.ReadWrite,
            DefaultTimeout = BusySeconds,
        }.ToString();

    public static void Create(string path, Edition edition)
    {
        // Made under another name, so that a crash cannot leave half a journal.
        string draft = path + ".new";
        File.Delete(draft);
        var file = new SqliteConnectionStringBuilder { DataSource = draft, Pooling = false };
        using (var connection = new SqliteConnection(file.ToString()))
        {
            connection.Open();
            connection.Execute(
                $"PRAGMA journal_mode = OFF; BEGIN; PRAGMA application_id = {JournalFile.ApplicationId}; {Schema}"
            );
            connection.Execute("INSERT INTO railway (name, canonical) VALUES ('', '')");
            JournalWriter.SetHeader(connection, edition);
            connection.Execute("COMMIT");
        }

        File.Move(draft, path);
    }

    public static Config Settings(string folder) => SqlPlugins.Settings(ConnectionString(folder), SqlPlugins.Sqlite);
}
