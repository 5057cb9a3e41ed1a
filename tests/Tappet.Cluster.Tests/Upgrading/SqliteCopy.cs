using System.Data.Common;
using System.Security.Cryptography;
using Akka.Configuration;
using Microsoft.Data.Sqlite;

namespace Tappet.Cluster.Tests;

internal sealed class SqliteCopy : JournalCopy
{
    public string Folder => Scratch.Folder;

    public string Copies => Path.Combine(Folder, UpgradeCopies.FolderName);

    public override IEnumerable<string[]> Commands =>
        [
            .. base.Commands,
            ["run", "lithgow", "--data", Folder, "--urls", "http://127.0.0.1:0"],
            ["journal", "--data", Folder],
            ["backup", "--data", Folder, "-o", Path.Combine(Path.GetDirectoryName(SettingsFile), $"{Guid.NewGuid()}")],
            ["amend", "--to", "lithgow", "--data", Folder],
        ];

    protected override string Setting => $"data = {Quoted(Folder)}";

    public override DbConnection Connect() => Scratch.Connect();

    public override DbConnection ConnectToWrite(Action<DbConnection> beforeStatement)
    {
        var file = new SqliteConnectionStringBuilder { DataSource = Scratch.Journal, Pooling = false };
        var connection = new WatchedConnection(file.ToString(), beforeStatement);
        connection.Open();
        return connection;
    }

    public override string[] Fingerprint() =>
        [
            .. Directory
                .GetFileSystemEntries(Folder, "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path => File.Exists(path) ? $"{path} {HashOf(path)}" : path),
        ];

    public override void SetFormat(int format) => Execute($"PRAGMA user_version = {format}");

    public override (IJournalReader Reader, ILease Lease, Config Store) Open(
        IReadOnlyList<Migration> migrations,
        Action<string> say
    )
    {
        var data = DataFolder.Open(Folder, Lithgow, migrations);
        data.Notes.ToList().ForEach(say);
        return (data, null, SqliteStore.Settings(Folder));
    }

    private static string HashOf(string file) => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)));

    private sealed class WatchedConnection(string file, Action<DbConnection> beforeStatement) : SqliteConnection(file)
    {
        protected override DbCommand CreateDbCommand()
        {
            beforeStatement(this);
            return base.CreateDbCommand();
        }
    }
}
