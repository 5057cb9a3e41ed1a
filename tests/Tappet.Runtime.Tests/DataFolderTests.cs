namespace Tappet.Runtime.Tests;

public sealed class DataFolderTests : IClassFixture<DataFolderTests.Written>, IDisposable
{
    private const string Box =
        "persistence_id = (SELECT persistence_id FROM journal WHERE instr(message, CAST('reverse lever 3' AS BLOB)))";

    /// <summary>Repeats the field's first entry until the journal is too long to be read whole at a start.</summary>
    private const string Lengthen = """
        WITH RECURSIVE more(n) AS (SELECT max(sequence_number) + 1 FROM journal WHERE persistence_id = 'field' UNION ALL SELECT n + 1 FROM more WHERE n < 20010)
        INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, identifier, manifest)
          SELECT 0, 'field', n, 0, message, identifier, manifest FROM more, journal WHERE ordering = 1;
        INSERT INTO snapshot SELECT 'field', 20000, 0, message, manifest, identifier FROM journal WHERE ordering = 1
        """;

    private readonly Scratch scratch = new();

    /// <summary>Each test has a copy of a folder as a crash would leave it, with entries still in its log.</summary>
    public DataFolderTests(Written written) => Copy(written.Crashed, scratch.Folder);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("PRAGMA user_version = 3", "newer version of Tappet: it is of format 3")]
    [InlineData("PRAGMA user_version = 3; DROP TABLE railway", "newer version")]
    [InlineData("PRAGMA user_version = 0", "never been a format 0")]
    [InlineData("UPDATE railway SET rules = 1000", "newer version of Tappet: it has version 1000 of the rules")]
    [InlineData("UPDATE railway SET rules = NULL", "does not say which rules")]
    [InlineData("UPDATE railway SET source = substr(source, 1, 500)", "text of its railway cannot be read")]
    [InlineData("PRAGMA application_id = 1", "not a Tappet journal")]
    [InlineData("DROP TABLE snapshot", "no such table")]
    [InlineData("DELETE FROM railway", "names no railway")]
    [InlineData($"DELETE FROM journal WHERE sequence_number = 1 AND {Box}", "entry 1 of lithgow-yard/box/")]
    [InlineData("DELETE FROM journal WHERE ordering = (SELECT max(ordering) FROM journal)", "lost 1 of its entries")]
    [InlineData(
        "UPDATE journal SET message = CAST(replace(message, 'reverse', 'normal ') AS BLOB)",
        "checksum is wrong"
    )]
    [InlineData("UPDATE journal SET message = 5 WHERE ordering = 9", "is damaged")]
    [InlineData("UPDATE journal SET manifest = NULL WHERE ordering = 9", "is damaged")]
    [InlineData("UPDATE journal SET manifest = 'entry.v2' WHERE ordering = 9", "newer version of Tappet: entry")]
    [InlineData("UPDATE journal SET manifest = 'entrx.v1' WHERE ordering = 9", "unknown kind")]
    [InlineData("UPDATE journal SET deleted = 1 WHERE ordering = 9", "marked as deleted")]
    [InlineData(
        $"UPDATE journal SET message = (SELECT message FROM journal WHERE {Box} AND sequence_number = 2) WHERE persistence_id = 'field'",
        "a fact that this version of Tappet does not know"
    )]
    [InlineData(
        "UPDATE journal SET persistence_id = persistence_id || 'x' WHERE persistence_id LIKE '%/points/12'",
        "has an actor lithgow-yard/points/12x"
    )]
    [InlineData(
        "INSERT INTO snapshot SELECT persistence_id, 200, 0, message, manifest, identifier FROM journal WHERE ordering = 1",
        "entry 200 of field is missing"
    )]
    [InlineData(
        "INSERT INTO snapshot VALUES ('field', 1, 0, x'00', 'entry.v1', 7401)",
        "snapshot 1 of field cannot be read"
    )]
    public void Spoilt_contents_are_reported_and_left_untouched(string spoil, string message)
    {
        scratch.Sql(spoil);
        AssertRefused(message);
    }

    [Theory]
    [InlineData($"DELETE FROM journal WHERE sequence_number = 1 AND {Box}", "entry 1 of lithgow-yard/box/")]
    [InlineData(
        $"DELETE FROM journal WHERE ordering = (SELECT max(ordering) FROM journal WHERE {Box})",
        "lost 1 of its entries"
    )]
    [InlineData("DELETE FROM journal WHERE persistence_id LIKE '%/points/12'", "of its entries")]
    [InlineData("DELETE FROM journal WHERE sequence_number = 20005", "entry 20005 of field is missing")]
    [InlineData("DELETE FROM journal WHERE sequence_number >= 20000", "entry 20000 of field is missing")]
    [InlineData(
        "UPDATE journal SET message = x'00' WHERE sequence_number = 20005",
        "entry 20005 of field cannot be read"
    )]
    [InlineData("UPDATE snapshot SET snapshot = x'00'", "snapshot 20000 of field cannot be read")]
    [InlineData(
        "UPDATE journal SET persistence_id = persistence_id || 'x' WHERE persistence_id LIKE '%/points/12'",
        "has an actor lithgow-yard/points/12x"
    )]
    public void Damage_to_what_a_long_journal_starts_from_is_reported(string spoil, string message)
    {
        scratch.Sql($"{Lengthen}; {spoil}");
        AssertRefused(message);
    }

    [Fact]
    public void Damage_to_the_past_of_a_long_journal_is_found_by_reading_it_and_does_not_stop_a_start()
    {
        scratch.Sql($"{Lengthen}; UPDATE journal SET message = x'00' WHERE sequence_number = 10000");
        using var data = DataFolder.Open(scratch.Folder, Lithgow.Edition);
        Assert.Equal("key", Assert.Single(data.KeyedRows()).Entry.Command.IdempotencyKey);
        Assert.Contains(
            "entry 10000 of field cannot be read",
            Assert.Throws<JournalException>(() => data.Rows(latestFirst: false).Count()).Message
        );
    }

    [Theory]
    [InlineData("-wal", 0.0)]
    [InlineData("-wal", 0.5)]
    [InlineData("", 0.0)]
    [InlineData("", 0.5)]
    public void A_corrupt_file_is_reported_and_left_untouched(string suffix, double where)
    {
        if (suffix == "")
        {
            scratch.Sql("PRAGMA wal_checkpoint(TRUNCATE)");
        }

        using (var file = File.OpenWrite(scratch.Journal + suffix))
        {
            file.Position = (long)(file.Length * where);
            file.Write(Enumerable.Repeat((byte)0x5A, 5000).ToArray());
        }

        AssertRefused("is damaged");
    }

    [Fact]
    public void An_emptied_or_missing_file_is_not_taken_for_a_fresh_start()
    {
        File.WriteAllBytes(scratch.Journal, []);
        AssertRefused("is damaged");
        File.Delete(scratch.Journal);
        AssertRefused("is damaged");
    }

    [Fact]
    public void A_journal_for_other_railway_data_is_left_untouched() =>
        AssertRefused("written for other railway data", Layout.Railways.Load("west-tamworth"));

    [Fact]
    public void A_write_that_a_crash_cut_short_is_not_damage()
    {
        using (var log = File.OpenWrite(scratch.Journal + "-wal"))
        {
            log.Position = log.Length - 100;
            log.Write(Enumerable.Repeat((byte)0x5A, 100).ToArray());
        }

        using var data = DataFolder.Open(scratch.Folder, Lithgow.Edition);
        Assert.Equal(
            "reverse lever 3",
            Assert
                .Single(data.Rows(latestFirst: true), row => row.Entry.Command is { IdempotencyKey.Length: > 0 })
                .Entry.Command.Text
        );
    }

    [Fact]
    public void A_folder_has_one_user_at_a_time()
    {
        using (DataFolder.Open(scratch.Folder, Lithgow.Edition))
        {
            Assert.Contains(
                "in use by another Tappet",
                Assert.Throws<JournalException>(() => DataFolder.Open(scratch.Folder, Lithgow.Edition)).Message
            );
        }

        DataFolder.Open(scratch.Folder, Lithgow.Edition).Dispose();
    }

    [Fact]
    public void Reading_the_register_changes_nothing()
    {
        string[] before = scratch.Fingerprint();
        using (var file = JournalFile.Open(scratch.Folder))
        {
            Assert.Equal(
                [
                    ("CommandGiven", "reverse lever 3"),
                    ("LeverMoved", "reverse"),
                    ("CommandGiven", "occupy track 96.3A"),
                ],
                Register
                    .Lines(file.Rows())
                    .Where(line => line.Kind is "CommandGiven" or "LeverMoved")
                    .Select(line => (line.Kind, line.Value))
            );
        }

        Assert.Equal(before, scratch.Fingerprint());
    }

    private static void Copy(string from, string to)
    {
        foreach (string file in Directory.GetFiles(from, JournalFile.Name + "*"))
        {
            File.Copy(file, Path.Combine(to, Path.GetFileName(file)));
        }

        File.WriteAllBytes(Path.Combine(to, "lock"), []);
    }

    private void AssertRefused(string message, Layout.Railway? railway = null)
    {
        string[] before = scratch.Fingerprint();
        Assert.Contains(
            message,
            Assert
                .Throws<JournalException>(() =>
                    DataFolder.Open(scratch.Folder, railway is null ? Lithgow.Edition : Edition.Of(railway))
                )
                .Message
        );
        Assert.Equal(before, scratch.Fingerprint());
    }

    public sealed class Written : IAsyncLifetime, IDisposable
    {
        private readonly Scratch copy = new();

        public string Crashed => copy.Folder;

        public async Task InitializeAsync()
        {
            using var original = new Scratch();
            await using var live = await LiveLithgow.StartAsync(original);
            await live.TryAsync("reverse lever 3", "key");
            await live.DoAsync("occupy track 96.3A");
            Copy(original.Folder, Crashed);
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => copy.Dispose();
    }
}
