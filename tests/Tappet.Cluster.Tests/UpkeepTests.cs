using Microsoft.Extensions.Time.Testing;
using Tappet.App;
using Tappet.App.Hosting;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Cluster.Tests;

public sealed class UpkeepTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("tappet-upkeep").FullName;

    public UpkeepTests()
    {
        string line = PassingLoops.Write(3);
        File.WriteAllText(PathOf("old.conf"), line);
        File.WriteAllText(PathOf("new.conf"), line.Replace("1A { throw-time = 4s", "1A { throw-time = 5s"));
        File.WriteAllText(PathOf("unsafe.conf"), line.Replace("1DH { on", "1DH { approach-locking = 0s, on"));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact(Timeout = 300_000)]
    public async Task Data_is_amended_only_if_it_is_proved_and_what_it_affects_is_at_rest_and_the_rest_is_kept()
    {
        await WorkAsync(
            "old.conf",
            "data",
            "set signal 2DH to 2DM",
            "train T1 enters at signal 3DM length 100m by hand",
            "set signal 3DM"
        );
        var busy = await AmendAsync("new.conf");
        Assert.Equal(1, busy.Exit);
        Assert.Contains("Affected: loop-1, loop-2\n", busy.Out);
        Assert.Contains("loop-2/signal/2DH: route 2DH to 2DM is set", busy.Out);

        await WorkAsync("old.conf", "data", "cancel signal 2DH");
        var unproved = await AmendAsync("unsafe.conf");
        Assert.Equal((1, true), (unproved.Exit, unproved.Out.Contains("is not proved")));
        Assert.Equal(0, (await AmendAsync("new.conf")).Exit);

        var picture = await WorkAsync("new.conf", "data");
        Assert.Equal("T1", Assert.Single(picture.Field.Trains).Name);
        Assert.NotEqual("stop", picture.Items.Single(each => each.Item.Name == "3DM").State);
        Assert.Matches(
            "(?s)cancel signal 2DH.*amend the data of loop-1, loop-2",
            (await CliRun.TappetAsync("journal", "--data", PathOf("data"))).Out
        );
        await Assert.ThrowsAsync<JournalException>(() => WorkAsync("old.conf", "data"));
    }

    [Fact(Timeout = 300_000)]
    public async Task A_backup_of_a_running_railway_restores_its_locks()
    {
        await using (var service = await StartAsync("old.conf", "data"))
        {
            await service.Node.ExecuteAsync(new CommandReader(service.Node.Catalogue).Read("set signal 1DM", null));
            Assert.Equal(0, (await BackUpAsync("data", "backup")).Exit);
        }

        Assert.Contains("is not empty", (await BackUpAsync("backup", "data")).Error);
        Assert.Equal(0, (await BackUpAsync("backup", "restored")).Exit);
        Assert.Equal(
            "caution",
            (await WorkAsync("old.conf", "restored")).Items.Single(each => each.Item.Name == "1DM").State
        );

        Task<CliRun> BackUpAsync(string from, string to) =>
            CliRun.TappetAsync("backup", "--data", PathOf(from), "-o", PathOf(to));
    }

    [Fact(Timeout = 300_000)]
    public async Task A_journal_of_the_whole_railway_is_not_taken_for_that_of_a_part()
    {
        await WorkAsync("old.conf", "data");
        var railway = Railways.Load(PathOf("old.conf"));
        var division = new Division(
            railway.BuildInterlocking(),
            [new(["loop-1"], ["a"]), new(["loop-2", "loop-3"], ["b"])]
        );

        var refusal = Assert.Throws<JournalException>(() =>
            DataFolder.Open(PathOf("data"), Edition.Of(railway, division, division.Territories[0]))
        );
        Assert.Contains("was written for the whole railway", refusal.Message);
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private Task<CliRun> AmendAsync(string to) =>
        CliRun.TappetAsync("amend", "--data", PathOf("data"), "--from", PathOf("old.conf"), "--to", PathOf(to));

    private Task<Service> StartAsync(string railway, string data) =>
        Service.StartAsync(
            () => Railways.Load(PathOf(railway)),
            PathOf(data),
            ["http://127.0.0.1:0"],
            new FakeTimeProvider()
        );

    private async Task<NodePicture> WorkAsync(string railway, string data, params string[] lines)
    {
        await using var service = await StartAsync(railway, data);
        foreach (string line in lines)
        {
            Assert.Equal(
                CommandStatus.Accepted,
                (await service.Node.ExecuteAsync(new CommandReader(service.Node.Catalogue).Read(line, null))).Status
            );
        }

        return service.Node.Indications.Picture();
    }
}
