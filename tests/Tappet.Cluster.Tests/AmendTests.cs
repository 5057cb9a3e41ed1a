using Microsoft.Extensions.Time.Testing;
using Tappet.App.Hosting;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Cluster.Tests;

/// <summary>Edits a railway's files in place, and moves its journal on with nothing but the journal to go by.</summary>
public sealed class AmendTests : IDisposable
{
    private const int Patience = 300_000;

    private static readonly string[] TrainAtLoop3 =
    [
        "train T1 enters at signal 3DM length 100m by hand",
        "set signal 3DM",
        "block signal 3UL by Civil",
    ];

    private readonly string root = Directory.CreateTempSubdirectory("tappet-amend").FullName;
    private readonly Scratch data = new();
    private string folder = "files";

    public AmendTests()
    {
        Directory.CreateDirectory(PathOf("parts"));
        File.WriteAllText(PathOf("railway.conf"), "include \"parts/line.conf\"");
        File.WriteAllText(PathOf("parts/line.conf"), PassingLoops.Write(3));
    }

    public void Dispose()
    {
        data.Dispose();
        Directory.Delete(root, recursive: true);
    }

    [Fact(Timeout = Patience)]
    public async Task The_starter_railway_is_respelt_freely_and_amended_after_an_edit_in_place()
    {
        await CliRun.TappetAsync("init", PathOf("."), "--force");
        await WorkAsync("set signal H to Platform1");

        Edit("to = 1km", "to = 1000m", "railway.conf");
        Edit("Throat", "THROAT", "railway.conf");
        var needless = await AmendAsync();
        Assert.Equal((2, true), (needless.Exit, needless.Error.Contains("needs no amending")));
        Assert.Equal("set", StateOf(await WorkAsync(), "H to Platform1"));
        await WorkAsync("cancel signal H");

        Edit("to = 1000m", "to = 1.1km", "railway.conf");
        await Assert.ThrowsAsync<JournalException>(() => WorkAsync());
        Assert.Equal(0, (await AmendAsync()).Exit);
        await WorkAsync("set signal H to Platform2");
    }

    [Fact(Timeout = Patience)]
    public async Task Included_files_are_amended_twice_in_a_row_after_they_have_moved_and_the_register_is_kept()
    {
        await WorkAsync(TrainAtLoop3);
        Directory.Move(Path.Combine(root, folder), Path.Combine(root, "moved"));
        folder = "moved";
        SlowPoints(4, 5);
        long entries = data.Entries;

        var check = await AmendAsync("--check", "--json");
        Assert.Equal((0, false, entries), (check.Exit, check.Json.GetProperty("amended").GetBoolean(), data.Entries));
        Assert.Equal(
            ["loop-1", "loop-2"],
            check.Json.GetProperty("affected").EnumerateArray().Select(each => $"{each}")
        );
        Assert.True((await AmendAsync("--json")).Json.GetProperty("amended").GetBoolean());

        SlowPoints(5, 6);
        File.Move(PathOf("parts/line.conf"), PathOf("railway.conf"), overwrite: true);
        Assert.Equal(0, (await AmendAsync()).Exit);
        Assert.Equal(2, (await AmendAsync()).Exit);
        AssertTrainAndLocksAt(await WorkAsync(), "loop-3/track/3MT");
        var register = await CliRun.TappetAsync("journal", "--data", data.Folder);
        Assert.Matches("(?s)set signal 3DM.*amend the data of loop-1.*amend the data of loop-1", register.Out);
    }

    [Fact(Timeout = Patience)]
    public async Task A_location_that_is_only_respelt_need_not_be_at_rest()
    {
        await WorkAsync(TrainAtLoop3);
        SlowPoints(4, 5);
        Edit("locations.loop-3", "locations.\"LOOP -3\"");
        Edit("locations.loop-1", "locations.Loop-1");
        Edit("3MT", "3 mt");
        Edit("3DM", "3dm");
        Edit("3A { throw-time = 4s", "3a { throw-time = 4000ms");

        var amended = await AmendAsync();

        Assert.Equal(
            (0, true),
            (amended.Exit, amended.Out.Contains("Affected: Loop-1, loop-2\n", StringComparison.OrdinalIgnoreCase))
        );
        AssertTrainAndLocksAt(await WorkAsync(), "LOOP -3/track/3 mt");
    }

    [Fact(Timeout = Patience)]
    public async Task A_location_that_is_both_respelt_and_changed_must_be_at_rest()
    {
        await WorkAsync(TrainAtLoop3);
        Edit("locations.loop-3", "locations.LOOP-3");
        Edit("3A { throw-time = 4s", "3A { throw-time = 5s");

        var refused = await AmendAsync();

        Assert.Equal(1, refused.Exit);
        Assert.Contains("train T1 is on loop-3/track/3MT", refused.Out);
        Assert.Contains("route 3DM to UET is set", refused.Out);
    }

    [Fact(Timeout = Patience)]
    public async Task A_format_1_journal_of_a_users_file_needs_the_data_as_it_was()
    {
        await WorkAsync(TrainAtLoop3);
        MakeFormat1();
        Assert.Contains("needs no amending", (await AmendAsync()).Error);
        File.Copy(PathOf("parts/line.conf"), PathOf("old.conf"));
        SlowPoints(4, 5);

        var refused = await AmendAsync();
        Assert.Equal((2, true), (refused.Exit, refused.Error.Contains("Give --from")));
        Assert.Equal(0, (await AmendAsync("--from", PathOf("old.conf"))).Exit);
        AssertTrainAndLocksAt(await WorkAsync(), "loop-3/track/3MT");
    }

    [Fact(Timeout = Patience)]
    public async Task A_format_1_journal_of_a_released_railway_is_found_by_its_hash()
    {
        DataFolder.Open(data.Folder, Edition.Of(ReleasedRailways.EditionsOf("west-tamworth").First())).Dispose();
        MakeFormat1();

        var amended = await AmendAsync();

        Assert.Equal((0, true), (amended.Exit, amended.Out.Contains("loop-3, west-tamworth")));
    }

    [Fact(Timeout = Patience)]
    public async Task With_from_a_respelling_is_amended_as_it_always_was_and_the_same_data_is_refused()
    {
        await WorkAsync(TrainAtLoop3);
        File.Copy(PathOf("parts/line.conf"), PathOf("old.conf"));
        Assert.Equal(2, (await AmendAsync("--from", PathOf("old.conf"))).Exit);

        Edit("throw-time = 4s", "throw-time = 4000ms");

        Assert.Equal(0, (await AmendAsync("--from", PathOf("old.conf"))).Exit);
        AssertTrainAndLocksAt(await WorkAsync(), "loop-3/track/3MT");
    }

    [Fact(Timeout = Patience)]
    public async Task The_journal_of_a_part_is_amended_from_its_nodes_settings_or_from_its_folder()
    {
        Edit("locations.loop-2", "locations.\"loop -2\"");
        const string Settings = """
            node = a, railway = railway.conf, data = journal
            nodes.a { address = "127.0.0.1:5181", locations = [loop-1, loop-2] }
            nodes.b { address = "127.0.0.1:5182", locations = [loop-3] }
            """;
        File.WriteAllText(PathOf("node.conf"), Settings);
        OpenAsNode();

        SlowPoints(4, 5);
        Assert.Equal(0, (await CliRun.TappetAsync("amend", "--to", PathOf("node.conf"))).Exit);
        OpenAsNode();

        SlowPoints(5, 6);
        Edit("\"loop -2\"", "LOOP-2");
        var amended = await CliRun.TappetAsync("amend", "--to", PathOf("railway.conf"), "--data", PathOf("journal"));
        Assert.Equal(0, amended.Exit);
        OpenAsNode();

        void OpenAsNode()
        {
            var settings = SettingsReader.Read(PathOf("node.conf"), new Dictionary<string, string>());
            DataFolder.Open(PathOf("journal"), settings.Edition).Dispose();
        }
    }

    private static string StateOf(NodePicture picture, string name) =>
        picture.Items.Single(each => each.Item.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).State;

    private static void AssertTrainAndLocksAt(NodePicture picture, string track)
    {
        Assert.Equal(track, Assert.Single(Assert.Single(picture.Field.Trains).Tracks).Path);
        Assert.Equal("set", StateOf(picture, "3DM to UET"));
        Assert.Equal("Civil", Assert.Single(picture.Notes).Key);
    }

    private string PathOf(string name) => Path.Combine(root, folder, name);

    private void SlowPoints(int from, int to) => Edit($"1A {{ throw-time = {from}s", $"1A {{ throw-time = {to}s");

    private void Edit(string old, string now, string file = "parts/line.conf")
    {
        string text = File.ReadAllText(PathOf(file));
        Assert.Contains(old, text);
        File.WriteAllText(PathOf(file), text.Replace(old, now));
    }

    /// <summary>The formats differ only in their headers, until a journal is upgraded.</summary>
    private void MakeFormat1() =>
        data.Sql(
            "ALTER TABLE railway DROP COLUMN rules; ALTER TABLE railway DROP COLUMN source; PRAGMA user_version = 1"
        );

    private Task<CliRun> AmendAsync(params string[] more) =>
        CliRun.TappetAsync(["amend", "--to", PathOf("railway.conf"), "--data", data.Folder, .. more]);

    private async Task<NodePicture> WorkAsync(params string[] lines)
    {
        await using var service = await Service.StartAsync(
            () => Railways.Load(PathOf("railway.conf")),
            data.Folder,
            ["http://127.0.0.1:0"],
            new FakeTimeProvider()
        );
        foreach (string line in lines)
        {
            var outcome = await service.Node.ExecuteAsync(new CommandReader(service.Node.Catalogue).Read(line, null));
            Assert.True(outcome.Status == CommandStatus.Accepted, $"{line}: {string.Join("; ", outcome.Reasons)}");
        }

        return service.Node.Indications.Picture();
    }
}
