namespace Tappet.Cluster.Tests;

/// <summary>
/// Every command that uses a journal refuses one that it cannot wholly read, and leaves it as it was.
/// </summary>
public sealed class RefusalTests
{
    private const int Patience = 300_000;
    private const string Newer = "newer version";
    private const string Box = "lithgow-coal-stage/box/lithgow-coal-stage";
    private const string LastOfField = "ordering = (SELECT max(ordering) FROM journal WHERE persistence_id = 'field')";

    private static readonly Dictionary<string, (Action<JournalCopy> Spoil, string Words)> Cases = new()
    {
        ["later format"] = (journal => journal.SetFormat(JournalHeader.CurrentFormat + 1), Newer),
        ["later rules"] = (GiveLaterRules, Newer),
        ["later kind of entry"] = (Run($"UPDATE journal SET manifest = 'entry.v2' WHERE {LastOfField}"), Newer),
        ["later kind of snapshot"] = (Run("UPDATE snapshot SET manifest = 'entry.v2'"), Newer),
        ["unknown field in an entry"] = (Run($"UPDATE journal SET message = $1 WHERE {LastOfField}", Unknown()), Newer),
        ["unknown field in a snapshot"] = (Run("UPDATE snapshot SET snapshot = $1", Unknown()), Newer),
        ["corrupt entry"] = (Run($"UPDATE journal SET message = $1 WHERE {LastOfField}", new byte[9]), "checksum"),
        ["corrupt snapshot"] = (Run("UPDATE snapshot SET snapshot = $1", new byte[9]), "checksum"),
        ["lost entry"] = (
            Run("DELETE FROM journal WHERE persistence_id = 'field' AND sequence_number = 2"),
            "entry 2 of field is missing"
        ),
        ["another program's tables"] = (Run("ALTER TABLE railway RENAME COLUMN canonical TO gauge"), "canonical"),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory(Timeout = Patience)]
    [MemberData(nameof(CaseNames))]
    [Slow]
    public async Task In_SQLite(string name)
    {
        using var journal = new SqliteCopy();
        Cases[name].Spoil(journal);
        await AssertRefusedAsync(journal, journal.Commands, Cases[name].Words);
    }

    [Needs(Services.PostgreSql, Timeout = Patience)]
    public async Task In_PostgreSQL()
    {
        foreach (var (spoil, words) in Cases.Values)
        {
            using var journal = new PostgresCopy();
            spoil(journal);
            await AssertRefusedAsync(journal, journal.Commands, words);
        }
    }

    [Needs(Services.PostgreSql, Timeout = Patience)]
    public async Task A_node_does_not_wait_for_a_schema_that_waiting_would_not_mend()
    {
        (string Spoil, string Words)[] cases =
        [
            ("DELETE FROM lease", "has no lease"),
            ("DROP TABLE railway", "is not a Tappet journal"),
            ("ALTER TABLE railway ALTER format TYPE TEXT USING 'wide'", "what its format is"),
            ("ALTER TABLE journal ALTER message TYPE INTEGER USING 0", "is not a Tappet journal"),
            ($"UPDATE journal SET manifest = 'entry.v2' WHERE persistence_id = '{Box}' AND sequence_number = 2", Newer),
        ];
        foreach (var (spoil, words) in cases)
        {
            using var journal = new PostgresCopy();
            journal.Execute(spoil);
            await AssertRefusedAsync(
                journal,
                [
                    ["node", "--config", journal.SettingsFile],
                ],
                words
            );
        }
    }

    [Theory(Timeout = Patience)]
    [InlineData("")]
    [InlineData("-shm")]
    public async Task A_log_that_a_crash_left_is_read_and_left_alone(string lost)
    {
        using var journal = new SqliteCopy();
        using var crashed = new SqliteCopy();
        using (var writer = journal.Connect())
        {
            writer.Execute($"PRAGMA journal_mode = WAL; PRAGMA user_version = {JournalHeader.CurrentFormat + 1}");
            foreach (string suffix in ((string[])["-wal", "-shm"]).Except([lost]).Append(""))
            {
                File.Copy(journal.Scratch.Journal + suffix, crashed.Scratch.Journal + suffix, overwrite: true);
            }
        }

        await AssertRefusedAsync(crashed, crashed.Commands, Newer);
    }

    [Theory]
    [InlineData("LeverMoved", "lever 99", "reverse")]
    [InlineData("LeverMoved", "lever 39", "halfway")]
    [InlineData("LeverOiled", "lever 39", "reverse")]
    public void An_unknown_fact_is_neither_ignored_nor_called_damage(string kind, string subject, string value)
    {
        using var journal = new SqliteCopy();
        long count = journal.Read(contents => contents.Rows().Count(row => row.Actor == Box));
        using (var connection = journal.Connect())
        {
            var row = new JournalRow(Box, count + 1, Entries.Of([new(kind, subject, value)]));
            JournalWriter.Append(connection, [row], DateTimeOffset.UtcNow);
        }

        string[] before = journal.Fingerprint();

        string message = Assert.Throws<JournalException>(journal.Upgrade).Message;

        Assert.Contains(Newer, message);
        Assert.DoesNotContain("damage", message);
        Assert.Equal(before, journal.Fingerprint());
    }

    private static Action<JournalCopy> Run(string sql, params object[] values) =>
        journal => journal.Execute(sql, values);

    private static void GiveLaterRules(JournalCopy journal)
    {
        journal.Upgrade();
        journal.Execute("UPDATE railway SET rules = rules + 1");
    }

    /// <summary>A sound entry in which field 14 is 1.</summary>
    private static byte[] Unknown() => Entries.Encode(Entry.Parser.ParseFrom([14 << 3, 1]));

    private static async Task AssertRefusedAsync(JournalCopy journal, IEnumerable<string[]> commands, string words)
    {
        string[] before = journal.Fingerprint();
        foreach (string[] command in commands)
        {
            var run = await CliRun.TappetAsync(command);

            Assert.True(run.Exit == 2 && run.Error.Contains(words), $"{command[0]} exited {run.Exit}: {run.Error}");
            Assert.Equal(words == Newer, !run.Error.Contains("damaged"));
            Assert.Equal(before, journal.Fingerprint());
        }
    }
}
