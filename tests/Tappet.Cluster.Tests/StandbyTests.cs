using System.Net;
using Tappet.App.Hosting;
using Tappet.Layout;

namespace Tappet.Cluster.Tests;

public sealed class StandbyTests
{
    [Needs(Services.PostgreSql)]
    public async Task A_pair_keeps_every_command_through_a_freeze_an_outage_and_a_kill()
    {
        await using var cluster = new ProcessCluster("1", parts: 1, Services.Address(Services.PostgreSql));
        await cluster.StartAsync("node-1a");
        await cluster.StartAsync("node-1b");
        await cluster.DoAsync("node-1b", "set signal 1DM");

        // Twice, so that the journal is written by one process, then the other, then the first again.
        string active = null,
            standby = null;
        foreach (var (verb, state) in new[] { ("occupy", "occupied"), ("clear", "clear") })
        {
            (active, standby) = await cluster.RolesAsync("node-1a", "node-1b");
            await cluster.FreezeAsync(active, true);
            await cluster.UntilStatusAsync(standby, "working");
            await cluster.UntilShownAsync(standby, "signal", "1DM", "caution", "clear");
            await cluster.DoAsync(standby, $"{verb} track 1LT");
            await cluster.FreezeAsync(active, false);
            await cluster.UntilShownAsync(active, "track", "1LT", state);
        }

        try
        {
            await Services.PostgreSqlAsync("stop");
            await cluster.UntilStatusAsync(standby, "stopped");
            await cluster.UntilAsync("a command fails clearly", async () =>
                await cluster.TryAsync(standby, "set signal 1UM") is (HttpStatusCode.ServiceUnavailable, var body)
                && body.Contains("PostgreSQL")
            );
            Assert.NotEqual("caution", await cluster.ShownAsync(standby, "signal", "1DM"));
        }
        finally
        {
            await Services.PostgreSqlAsync("start");
        }

        await cluster.DoAsync(standby, "set signal 1UM");
        (active, standby) = await cluster.RolesAsync("node-1a", "node-1b");
        await cluster.KillAsync(active);
        await cluster.UntilStatusAsync(standby, "working");
        await cluster.UntilShownAsync(standby, "signal", "1UM", "caution", "clear");
        Assert.Contains(
            "occupy track 1LT",
            (await CliRun.TappetAsync("journal", "--config", cluster.PathOf($"{standby}.conf"))).Out
        );
    }

    [Needs(Services.PostgreSql)]
    public async Task The_journal_refuses_a_writer_whose_lease_has_passed_to_another_and_a_node_with_other_data()
    {
        const string Write =
            "INSERT INTO journal (deleted, persistence_id, sequence_number, created, message) VALUES (FALSE, 'x', $1, 0, '')";
        var railway = Railways.Parse(PassingLoops.Write(1));
        var territory = new Territory(["loop-1"], ["a", "b"]);
        string connection = $"{Services.Address(Services.PostgreSql)};Search Path=t{Guid.NewGuid():N}";
        using PostgresStore one = new(connection, territory),
            other = new(connection, territory);

        // Nothing renews it.
        var frozen = new PostgresJournal(one, Edition.Of(railway), "a").Lease;
        var standby = new PostgresJournal(other, Edition.Of(railway), "b");
        var next = standby.Lease;

        // It would refuse the journal if it first saw it with the entry that follows.
        standby.Open();
        Assert.Null(frozen.Take());
        one.Query(Write, [1L], _ => true);
        while (next.Take() is { } holder)
        {
            Assert.Equal("a", holder);
            await Task.Delay(100);
        }

        Assert.Equal((1, 2), (frozen.Epoch, next.Epoch));
        Assert.Equal("Another node has taken the lease on the journal.", frozen.Renew());
        Assert.Contains(
            "does not hold the lease",
            Assert.Throws<JournalException>(() => one.Query(Write, [2L], _ => true)).Message
        );
        Assert.Contains(
            "other railway data",
            Assert
                .Throws<JournalException>(
                    new PostgresJournal(one, Edition.Of(Railways.Parse(PassingLoops.Write(2))), "a").Open
                )
                .Message
        );
        next.GiveUp();
    }

    [Needs(Services.PostgreSql)]
    public void Locations_that_are_respelt_do_not_begin_an_empty_journal_in_another_schema()
    {
        string connection = $"{Services.Address(Services.PostgreSql)};Search Path=t{Guid.NewGuid():N}";
        void Open(string text)
        {
            var edition = Edition.Of(Railways.Parse(text));
            using var store = new PostgresStore(connection, new Territory(edition.Locations, ["a"]));
            new PostgresJournal(store, edition, "a").Open();
        }

        Open(PassingLoops.Write(2));

        var refusal = Assert.Throws<JournalException>(() => Open(PassingLoops.Write(2).Replace("loop-2", "Loop-2")));
        Assert.Matches("is in schema .*_loop_1, but .* would be in .*_loop_2", refusal.Message);
    }

    [Needs(Services.PostgreSql)]
    public async Task A_shared_journal_is_amended_only_while_no_node_works_from_it()
    {
        await using var cluster = new ProcessCluster("1", parts: 1, Services.Address(Services.PostgreSql));
        File.WriteAllText(
            cluster.PathOf("new-line.conf"),
            PassingLoops.Write(1).Replace("throw-time = 4s", "throw-time = 5s")
        );
        File.WriteAllText(
            cluster.PathOf("new-cluster.conf"),
            File.ReadAllText(cluster.PathOf("cluster.conf")).Replace("line.conf", "new-line.conf")
        );
        File.WriteAllText(
            cluster.PathOf("new.conf"),
            File.ReadAllText(cluster.PathOf("node-1a.conf")).Replace("cluster.conf", "new-cluster.conf")
        );
        string[] amend = ["amend", "--from", cluster.PathOf("node-1a.conf"), "--to", cluster.PathOf("new.conf")];
        await using (var service = await StartAsync("node-1a.conf"))
        {
            await cluster.UntilAsync("it works", () =>
                Task.FromResult(service.Node.Indications.Status.Health == Health.Working)
            );
            Assert.Contains("Node node-1a is working from this journal", (await CliRun.TappetAsync(amend)).Error);
        }

        Assert.Equal(0, (await CliRun.TappetAsync(amend)).Exit);
        await using var amended = await StartAsync("new.conf");
        await cluster.UntilAsync("it works again", () =>
            Task.FromResult(amended.Node.Indications.Status.Health == Health.Working)
        );
        Assert.Matches(
            "(?s)Started.*amend the data of loop-1.*Started",
            (await CliRun.TappetAsync("journal", "--config", cluster.PathOf("new.conf"))).Out
        );

        Task<NodeService> StartAsync(string file) =>
            NodeService.StartAsync(
                SettingsReader.Read(cluster.PathOf(file), new Dictionary<string, string>()),
                new LogQueue(TimeProvider.System),
                TimeProvider.System
            );
    }
}
