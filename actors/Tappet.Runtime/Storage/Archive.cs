using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>
/// Moves a journal's entries, and the data that they were written for, into its history. It is the same in either
/// database.
/// </summary>
internal static class Archive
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
        VALUES (FALSE, $1, 1, $2, $3, $4, $5, 'amend')
        """;

    /// <summary>Makes the journal that of a new edition, all at once or not at all.</summary>
    /// <exception cref="JournalException">It could not be done.</exception>
    public static void BeginAgain(
        DbConnection connection,
        Edition edition,
        IEnumerable<(string Actor, Entry Entry)> opening,
        DateTimeOffset now
    )
    {
        try
        {
            using var transaction = connection.BeginTransaction();
            connection.Execute(connection is SqliteConnection ? $"{PutAway}; DELETE FROM sqlite_sequence" : PutAway);
            connection.Execute("UPDATE railway SET name = $1, canonical = $2", edition.Railway.Name, edition.Binding);
            foreach (var (actor, entry) in opening)
            {
                entry.When = now;
                connection.Execute(
                    Insert,
                    actor,
                    now.UtcTicks,
                    Entries.Encode(entry),
                    EntrySerializer.Id,
                    Entries.Manifest
                );
            }

            transaction.Commit();
        }
        catch (DbException error)
        {
            throw new JournalException($"The journal cannot be amended: {error.Message.TrimEnd('.')}.", error);
        }
    }
}
