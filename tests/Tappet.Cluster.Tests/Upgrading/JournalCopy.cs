using System.Data.Common;
using System.IO.Compression;
using System.Text.Json;
using Akka.Configuration;
using Tappet.Layout;

namespace Tappet.Cluster.Tests;

/// <summary>A copy, in either database, of the journal that version 0.1.0 left on Lithgow when it was killed.</summary>
internal abstract class JournalCopy : IDisposable
{
    private readonly Scratch settingsFolder = new();

    protected JournalCopy()
    {
        using var packed = File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Stored", "lithgow.db.gz"));
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        using var file = File.Create(Scratch.Journal);
        unpacked.CopyTo(file);
    }

    public static Edition Lithgow { get; } = Edition.Of(Railways.Load("lithgow"));

    /// <summary>The SQLite file's folder.</summary>
    public Scratch Scratch { get; } = new();

    /// <summary>The settings of a node that has all of Lithgow, and this journal.</summary>
    public string SettingsFile => field ??= WriteSettings();

    /// <summary>The arguments of each command that would use it.</summary>
    public virtual IEnumerable<string[]> Commands =>
        [
            ["node", "--config", SettingsFile],
            ["journal", "--config", SettingsFile],
            ["amend", "--to", SettingsFile],
        ];

    /// <summary>The line of a node's settings that names it.</summary>
    protected abstract string Setting { get; }

    public abstract DbConnection Connect();

    /// <summary>A connection that may write, and that calls something before each statement.</summary>
    public abstract DbConnection ConnectToWrite(Action<DbConnection> beforeStatement);

    /// <summary>It differs if anything stored does.</summary>
    public abstract string[] Fingerprint();

    public abstract void SetFormat(int format);

    /// <summary>Opens it as a node would. The reader may need disposing.</summary>
    public abstract (IJournalReader Reader, ILease Lease, Config Store) Open(
        IReadOnlyList<Migration> migrations,
        Action<string> say
    );

    public T Read<T>(Func<IJournalContents, T> read)
    {
        using var stored = new StoredJournal(SettingsReader.Read(SettingsFile, new Dictionary<string, string>()));
        return stored.Read(read);
    }

    public List<RegisterLine> ReadRegister() => Read(journal => Register.Lines(journal.Rows()).ToList());

    public void Execute(string sql, params object[] values)
    {
        using var connection = Connect();
        connection.Execute(sql, values);
    }

    /// <summary>Changes each of an actor's entries and snapshots, as if another version had written them.</summary>
    public void Rewrite(string actor, Action<Entry> change)
    {
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        foreach (var (table, column) in new[] { ("journal", "message"), ("snapshot", "snapshot") })
        {
            string select = $"SELECT sequence_number, {column} FROM {table} WHERE persistence_id = $1";
            string update = $"UPDATE {table} SET {column} = $1 WHERE persistence_id = $2 AND sequence_number = $3";
            var rows = connection.Query(select, [actor], row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)));
            foreach (var (number, bytes) in rows)
            {
                var entry = Entries.Decode(bytes, Entries.Manifest);
                change(entry);
                connection.Execute(update, Entries.Encode(entry), actor, number);
            }
        }

        transaction.Commit();
    }

    /// <summary>Upgrades it without starting any actor.</summary>
    public void Upgrade()
    {
        var (reader, lease, _) = Open(Migration.All, _ => { });
        using var owner = reader as IDisposable;
        Assert.Null(lease?.Take());
        lease?.GiveUp();
    }

    public virtual void Dispose()
    {
        settingsFolder.Dispose();
        Scratch.Dispose();
    }

    protected static string Quoted(string text) => JsonSerializer.Serialize(text);

    private string WriteSettings()
    {
        string file = Path.Combine(settingsFolder.Folder, "node.conf");
        string text = $$"""
            railway = lithgow
            node = a
            nodes.a { address = "127.0.0.1:5181", locations = [{{string.Join(", ", Lithgow.Locations)}}] }
            urls = "http://127.0.0.1:0"
            {{Setting}}
            """;
        File.WriteAllText(file, text);
        return file;
    }
}
