using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using Tappet.Runtime;

namespace Tappet.TestSupport;

/// <summary>A temporary data folder, and the ways that tests look into it and spoil it.</summary>
internal sealed class Scratch : IDisposable
{
    private const string Failure =
        "CREATE TRIGGER failure BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'the disk is full'); END";

    /// <summary>Its name has characters that a connection string, a URI and HOCON would each misread.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("tappet é #%41;${x} ").FullName;

    public string Journal => Path.Combine(Folder, JournalFile.Name);

    public long Entries => (long)Sql("SELECT count(*) FROM journal");

    public string[] Fingerprint() =>
        [.. Directory.GetFiles(Folder).Order().Select(file => $"{Path.GetFileName(file)} {Hash(file)}")];

    public SqliteConnection Connect()
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = Journal, Pooling = false }.ToString()
        );
        connection.Open();
        return connection;
    }

    public object Sql(string text)
    {
        using var connection = Connect();
        using var command = new SqliteCommand(text, connection);
        return command.ExecuteScalar();
    }

    /// <summary>
    /// File permissions would not do: they do not bind the superuser, or a file that is already open.
    /// </summary>
    public void FailWrites(bool fail) => Sql(fail ? Failure : "DROP TRIGGER failure");

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string Hash(string file) =>
        new FileInfo(file).Length == 0 ? "" : Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)));
}
