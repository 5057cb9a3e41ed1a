using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>
/// The writes to a journal that no actor makes: those of an upgrade or an amendment, in either database.
/// </summary>
internal static class JournalWriter
{
    private const string PutAway = """
        CREATE TABLE IF NOT EXISTS past_railway (edition INTEGER PRIMARY KEY, name TEXT NOT NULL, canonical TEXT NOT NULL);
        CREATE TABLE IF NOT EXISTS history (
          ordering BIGINT PRIMARY KEY, edition INTEGER NOT NULL, persistence_id TEXT NOT NULL,
          sequence_number BIGINT NOT NULL, message BYTEA NOT NULL, manifest TEXT);
        INSERT INTO past_railway SELECT (SELECT count(*) + 1 FROM past_railway), name, canonical FROM railway;
        INSERT INTO history
          SELECT (SELECT coalesce(max(ordering), 0) FROM history) + ordering, (SELECT count(*) FROM past_railway),
            persistence_id, sequence_number, message, manifest FROM journal;
        DELETE FROM journal;
        DELETE FROM snapshot
        """;

    private const string Insert = """
        INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, identifier, manifest, writer_uuid)
        VALUES (FALSE, $1, $2, $3, $4, $5, $6, $7)
        """;

    /// <summary>
    /// The fence looks even at a write of no rows, and then keeps the lease from being taken until the commit.
    /// </summary>
    private const string HoldLease = "INSERT INTO snapshot SELECT * FROM snapshot WHERE FALSE";

    /// <summary>Makes some writes all at once or not at all.</summary>
    /// <param name="done">What they do to the journal, such as "amended".</param>
    /// <exception cref="JournalException">They could not be made.</exception>
    public static void Transact(DbConnection connection, string done, Action writes)
    {
        try
        {
            using var transaction = connection.BeginTransaction();
            connection.Execute(HoldLease);
            writes();
            transaction.Commit();
        }
        catch (DbException error)
        {
            throw new JournalException($"The journal cannot be {done}: {error.Message.TrimEnd('.')}.", error);
        }
    }

    /// <summary>Gives a journal of an earlier format the columns of the present one.</summary>
    public static void AddColumns(DbConnection connection, int format)
    {
        if (format == 1)
        {
            connection.Execute(
                "ALTER TABLE railway ADD COLUMN rules INTEGER; ALTER TABLE railway ADD COLUMN source TEXT"
            );
        }
    }

    /// <summary>Says that the journal is of this version, and of an edition.</summary>
    public static void SetHeader(DbConnection connection, Edition edition)
    {
        const string Update = "UPDATE railway SET name = $1, canonical = $2, rules = $3, source = $4";
        connection.Execute(
            Update,
            edition.Railway.Name,
            edition.Binding,
            RulesVersion.Current,
            edition.Railway.Source.ToJson()
        );
        connection.Execute(
            connection is SqliteConnection
                ? $"PRAGMA user_version = {JournalHeader.CurrentFormat}"
                : $"UPDATE railway SET format = {JournalHeader.CurrentFormat}"
        );
    }

    /// <summary>Moves every entry, and the data that they were written for, into the journal's history.</summary>
    public static void Archive(DbConnection connection) =>
        connection.Execute(connection is SqliteConnection ? $"{PutAway}; DELETE FROM sqlite_sequence" : PutAway);

    public static void Append(DbConnection connection, IEnumerable<JournalRow> rows, DateTimeOffset now)
    {
        // Akka refuses a journal in which a writer comes back after another, so no two upgrades have the same name.
        string writer = Guid.NewGuid().ToString();
        foreach (var (actor, number, entry) in rows)
        {
            entry.When = now;
            connection.Execute(
                Insert,
                actor,
                number,
                now.UtcTicks,
                Entries.Encode(entry),
                EntrySerializer.Id,
                Entries.Manifest,
                writer
            );
        }
    }
}
