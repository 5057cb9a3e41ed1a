using Tappet.App.Tests.Importing;

namespace Tappet.App.Tests.Cli;

public sealed class ImportTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_listed_conflict_is_a_lock_both_ways_and_is_proved()
    {
        // "out" and "back" share no track or points.
        string railway = await ImportAsync(ImportSamples.RobustRails);
        string scenario = work.Write(
            "a.scenario",
            "set signal b\nrefuse set signal f\ncancel signal b\nset signal f\nrefuse set signal b\nexpect signal f is proceed"
        );

        Assert.Equal(0, (await CliRun.TappetAsync("play", railway, scenario)).Exit);
        var verified = await CliRun.TappetAsync("verify", railway);
        Assert.Equal(0, verified.Exit);
        Assert.Matches(@"conflicting-routes +2 +proved", verified.Out);
    }

    [Fact]
    public async Task A_train_goes_round_a_balloon_loop_and_leaves_the_way_it_came()
    {
        const string Signal =
            "<signalIS id='T'><spotLocation netElementRef='b' pos='850' applicationDirection='normal'/></signalIS>";
        string railway = await ImportAsync(
            ImportSamples.Topology(
                Signal + Signal.Replace("'T'", "'U'").Replace("850", "50").Replace("normal", "reverse"),
                "a1 b0",
                "a1 b1"
            )
        );
        string scenario = work.Write(
            "a.scenario",
            """
            train X enters at signal S length 100m
            set signal S to T
            wait 5m
            expect track a is clear
            set signal T
            wait 30s
            expect track a is occupied
            """
        );

        Assert.Equal(
            "",
            (await CliRun.TappetAsync("play", railway, scenario)) is { Exit: not 0 } failed
                ? failed.Out + failed.Error
                : ""
        );
        Assert.Equal(0, (await CliRun.TappetAsync("verify", railway)).Exit);
        Assert.Equal(0, (await CliRun.TappetAsync("export", railway, "--format", "svg")).Exit);
    }

    [Fact]
    public async Task A_bad_file_writes_nothing_and_only_force_replaces_a_file()
    {
        string cut = work.Write("cut.xml", ImportSamples.RailMl[..900]),
            whole = work.Write("whole.xml", ImportSamples.RailMl),
            mine = work.Write("mine.conf", "mine");

        Assert.Equal(2, (await CliRun.TappetAsync("import", cut, "-o", work["new.conf"])).Exit);
        Assert.Equal(2, (await CliRun.TappetAsync("import", cut, "-o", mine, "--force")).Exit);
        Assert.Equal(2, (await CliRun.TappetAsync("import", whole, "-o", mine)).Exit);
        Assert.Equal(2, (await CliRun.TappetAsync("import", whole, "-o", whole, "--force")).Exit);
        Assert.Equal((3, "mine"), (Directory.GetFiles(work[""]).Length, await File.ReadAllTextAsync(mine)));

        var forced = await CliRun.TappetAsync("import", whole, "-o", mine, "--force", "--json");
        Assert.Equal(
            ("railML 3.2", 2),
            (forced.Json.GetProperty("format").GetString(), forced.Json.GetProperty("routes").GetInt32())
        );
    }

    [Fact]
    public async Task Init_writes_neither_file_if_one_exists()
    {
        work.Write("railway.scenario", "mine");

        Assert.Equal(2, (await CliRun.TappetAsync("init", work[""])).Exit);
        Assert.Single(Directory.GetFiles(work[""]));
    }

    private async Task<string> ImportAsync(string text)
    {
        var ran = await CliRun.TappetAsync("import", work.Write("foreign", text), "-o", work["imported.conf"]);
        Assert.Equal((0, ""), (ran.Exit, ran.Error));
        return work["imported.conf"];
    }
}
