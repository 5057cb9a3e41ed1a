using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Tappet.Cluster.Tests;

public sealed class UpgradeTests
{
    private const int Patience = 300_000;
    private const string Box = "lithgow-coal-stage/box/lithgow-coal-stage";
    private const string Obsolete = "lithgow-yard/key/obsolete";

    [Fact(Timeout = Patience)]
    public Task An_upgrade_keeps_locks_register_and_keys_in_SQLite() => KeepsEverythingAsync(new SqliteCopy());

    [Needs(Services.PostgreSql, Timeout = Patience)]
    public Task An_upgrade_keeps_locks_register_and_keys_in_PostgreSQL() => KeepsEverythingAsync(new PostgresCopy());

    [Fact(Timeout = Patience)]
    public Task Actors_work_on_from_migrated_facts_in_SQLite() => WorksOnAsync(new SqliteCopy());

    [Needs(Services.PostgreSql, Timeout = Patience)]
    public Task Actors_work_on_from_migrated_facts_in_PostgreSQL() => WorksOnAsync(new PostgresCopy());

    [Fact]
    [Slow]
    public void A_failure_at_any_statement_changes_nothing_in_SQLite() => FailEachStatement(new SqliteCopy());

    [Needs(Services.PostgreSql)]
    public void A_failure_at_any_statement_changes_nothing_in_PostgreSQL() => FailEachStatement(new PostgresCopy());

    [Fact]
    public void The_copy_has_what_was_only_in_the_log_and_is_of_the_old_format()
    {
        using var journal = new SqliteCopy();
        using var crashed = new SqliteCopy();
        using (var writer = journal.Connect())
        {
            writer.Execute("PRAGMA journal_mode = WAL; UPDATE railway SET name = 'Only in the log'");
            foreach (string file in Directory.GetFiles(journal.Folder))
            {
                File.Copy(file, Path.Combine(crashed.Folder, Path.GetFileName(file)), overwrite: true);
            }
        }

        var register = crashed.ReadRegister();

        crashed.Upgrade();

        using var copy = JournalFile.Open(Path.Combine(crashed.Copies, "1"));
        copy.CheckForStart();
        Assert.Equal((1, "Only in the log"), (copy.Header.Format, copy.Header.RailwayName));
        Assert.Equal(register, Register.Lines(copy.Rows()));
    }

    [Fact]
    public void An_upgrade_that_keeps_failing_keeps_one_copy()
    {
        using var journal = new SqliteCopy();
        journal.Scratch.FailWrites(true);
        for (int attempt = 0; attempt < 3; attempt++)
        {
            Assert.Contains("cannot be upgraded", Assert.Throws<JournalException>(journal.Upgrade).Message);
        }

        Assert.Equal(1, journal.Read(contents => contents.Header.Format));
        Assert.Single(Directory.GetDirectories(journal.Copies));
    }

    [Fact]
    public void Half_a_copy_that_a_kill_left_is_replaced()
    {
        using var journal = new SqliteCopy();
        string first = Directory.CreateDirectory(Path.Combine(journal.Copies, "1")).FullName;
        File.WriteAllText(Path.Combine(first, JournalFile.Name + ".new"), "half");

        journal.Upgrade();

        Assert.Equal([Path.Combine(first, JournalFile.Name)], Directory.GetFiles(first));
    }

    [Fact]
    public void Nothing_is_upgraded_if_no_copy_can_be_kept()
    {
        using var journal = new SqliteCopy();
        File.WriteAllText(Path.Combine(journal.Folder, "lock"), "");

        // Permissions would not bind the superuser.
        File.WriteAllText(journal.Copies, "A file is in the way.");
        string[] before = journal.Fingerprint();

        Assert.Contains("a copy of it cannot be kept", Assert.Throws<JournalException>(journal.Upgrade).Message);
        Assert.Equal(before, journal.Fingerprint());
    }

    [Needs(Services.PostgreSql)]
    public void A_standby_upgrades_only_once_it_has_the_lease()
    {
        using var journal = new PostgresCopy();
        using var store = journal.NewStore();
        journal.Execute("UPDATE lease SET node = 'old', expires = 'infinity'");
        string[] before = journal.Fingerprint();
        var standby = new PostgresJournal(store, JournalCopy.Lithgow, "new");

        standby.Open();
        Assert.Equal("old", standby.Lease.Take());
        Assert.Equal(before, journal.Fingerprint());

        journal.Execute("UPDATE lease SET expires = '-infinity'");
        Assert.Null(standby.Lease.Take());
        Assert.True(journal.Read(contents => contents.Header.IsOfThisVersion));
    }

    [Needs(Services.PostgreSql)]
    public void An_upgrade_that_has_lost_its_lease_writes_nothing()
    {
        using var journal = new PostgresCopy();
        var usurper = new Change(_ => journal.Execute("UPDATE lease SET writer = 'another'"));
        var lease = new PostgresJournal(journal.Store, JournalCopy.Lithgow, "a") { Migrations = [usurper] }.Lease;

        Assert.Contains("does not hold the lease", Assert.Throws<JournalException>(lease.Take).Message);
        Assert.Equal(1, journal.Read(contents => contents.Header.Format));
    }

    private static async Task KeepsEverythingAsync(JournalCopy journal)
    {
        using var owner = journal;
        GiveKeyToLastCommand(journal, Box, "first-key");
        var register = journal.ReadRegister();

        await using (var node = await UpgradedNode.StartAsync(journal))
        {
            Assert.StartsWith("Upgraded from format 1 and version 1 of the rules", node.Said[0]);
            await AssertHeldAsync(node, "T1");
            Assert.True((await node.TryAsync("normal lever 36", "first-key")).IsRepeat);
        }

        await using (var again = await UpgradedNode.StartAsync(journal))
        {
            Assert.Empty(again.Said);
        }

        var whole = journal.ReadRegister();
        Assert.Equal(register, whole.Take(register.Count));
        Assert.Single(whole, line => line.Value.StartsWith("Upgraded from", StringComparison.Ordinal));
    }

    private static async Task WorksOnAsync(JournalCopy journal)
    {
        using var owner = journal;
        WriteInOldWords(journal);
        var register = journal.ReadRegister();
        Assert.Contains("does not know", Assert.Throws<JournalException>(journal.Upgrade).Message);

        await using (var node = await UpgradedNode.StartAsync(journal, new Change(FromOldWords)))
        {
            Assert.Contains("The obsolete key has gone.", node.Said);
            await AssertHeldAsync(node, "Goods");
        }

        // The old snapshot is still the latest, and is followed by entries in both the old words and the new.
        await using (var node = await UpgradedNode.StartAsync(journal))
        {
            await AssertHeldAsync(node, "Goods");
            await node.RepeatAsync("normal lever 33", ActorCore.SnapshotEvery + 10);
            await node.RepeatAsync("clear track 93.7A", ActorCore.SnapshotEvery + 10);
        }

        await AssertRestartsAsync(journal, "Goods");
        journal.Execute("UPDATE railway SET rules = 1");
        var second = new Change(actor => actor.State.Trains.ToList().ForEach(train => train.Name = "Freight"));
        await using (var node = await UpgradedNode.StartAsync(journal, second))
        {
            await AssertHeldAsync(node, "Freight");
        }

        journal.Execute("DELETE FROM snapshot");
        await AssertRestartsAsync(journal, "Freight");
        Assert.Equal(register, journal.ReadRegister().Take(register.Count));
    }

    private static void FailEachStatement(JournalCopy journal)
    {
        using var owner = journal;
        WriteInOldWords(journal);
        int failing = 0;
        while (!TryUpgrade(journal, failing))
        {
            failing++;
        }

        // The fence, the columns, two for the header, and an entry each for the box, the field and the key.
        Assert.Equal(7, failing);
        Assert.True(journal.Read(contents => contents.Header.IsOfThisVersion));
        Assert.False(journal.Read(contents => new JournalUpgrade(contents, JournalCopy.Lithgow).IsNeeded));
    }

    /// <param name="failing">How many statements succeed before one fails.</param>
    private static bool TryUpgrade(JournalCopy journal, int failing)
    {
        var upgrade = journal.Read(contents => new JournalUpgrade(
            contents,
            JournalCopy.Lithgow,
            [new Change(FromOldWords)]
        ));
        int statements = 0;
        using var connection = journal.ConnectToWrite(FailInTurn);
        string[] before = journal.Fingerprint();
        try
        {
            upgrade.Write(connection, DateTimeOffset.UtcNow);
            return true;
        }
        catch (JournalException error) when (error.InnerException is SqliteException or Npgsql.PostgresException)
        {
            Assert.Equal(before, journal.Fingerprint());
            return false;
        }

        void FailInTurn(DbConnection database)
        {
            if (statements++ == failing)
            {
                database.Execute("SELECT a_function_that_is_not_there()");
            }
        }
    }

    private static async Task AssertRestartsAsync(JournalCopy journal, string train)
    {
        await using var node = await UpgradedNode.StartAsync(journal);
        Assert.Empty(node.Said);
        await AssertHeldAsync(node, train);
    }

    private static async Task AssertHeldAsync(UpgradedNode node, string train)
    {
        Assert.Equal("reverse", node["lithgow-coal-stage/lever/39"]);
        Assert.Equal("reverse", node["lithgow-coal-stage/points/39"]);
        Assert.Equal("out", node["lithgow-yard/key/F"]);
        Assert.Equal((train, "39T"), (Assert.Single(node.Trains).Name, Assert.Single(node.Trains[0].Tracks).Name));
        Assert.Contains("95.7 to 16", string.Join("; ", (await node.TryAsync("reverse lever 40")).Reasons));
    }

    /// <summary>Makes it as if that command had come with an idempotency key.</summary>
    private static void GiveKeyToLastCommand(JournalCopy journal, string actor, string key)
    {
        var row = journal.Read(contents =>
            contents.Rows().Last(each => each.Actor == actor && each.Entry.Command is not null)
        );
        row.Entry.Command.IdempotencyKey = key;
        const string Update =
            "UPDATE journal SET message = $1, tags = ';keyed;' WHERE persistence_id = $2 AND sequence_number = $3";
        journal.Execute(Update, Entries.Encode(row.Entry), row.Actor, row.Number);
    }

    /// <summary>Makes it the journal of rules that had other words, and one more actor.</summary>
    private static void WriteInOldWords(JournalCopy journal)
    {
        journal.Rewrite(Box, entry => Replace(entry, ("lever 39", "reverse"), ("handle 39", "pulled")));
        journal.Rewrite(FieldCore.JournalPath, entry =>
            Replace(entry, ("lithgow-coal-stage/points/39", "reverse"), ("lithgow-coal-stage/points/39", "thrown"))
        );
        using var connection = journal.Connect();
        var key = new JournalRow(Obsolete, 1, Entries.Of([new("KeyMoved", "key obsolete", "in")]));
        JournalWriter.Append(connection, [key], journal.ReadRegister()[^1].Time);
    }

    private static void FromOldWords(MigratingActor actor)
    {
        Replace(actor.State, ("handle 39", "pulled"), ("lever 39", "reverse"));
        Replace(actor.State, ("lithgow-coal-stage/points/39", "thrown"), ("lithgow-coal-stage/points/39", "reverse"));
        actor.State.Trains.ToList().ForEach(train => train.Name = "Goods");
        if (actor.Path == Obsolete)
        {
            actor.IsRetired = true;
            actor.Notes.Add("The obsolete key has gone.");
        }
    }

    private static void Replace(Entry entry, (string Subject, string Value) from, (string Subject, string Value) to)
    {
        foreach (var fact in entry.Facts.Where(fact => (fact.Subject, fact.Value) == from))
        {
            fact.Subject = to.Subject;
            fact.Value = to.Value;
        }
    }

    private sealed class Change(Action<MigratingActor> apply) : Migration
    {
        public override int To => RulesVersion.Current;

        public override void Apply(MigratingActor actor) => apply(actor);
    }
}
