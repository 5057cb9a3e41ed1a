namespace Tappet.App.Tests.Cli;

public sealed class PlayTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task Each_scenario_in_a_folder_starts_afresh()
    {
        Write("a", "reverse lever 3");
        Write("b", "reverse lever 10");

        var ran = await CliRun.TappetAsync("play", "lithgow", folder.FullName);

        Assert.Equal(0, ran.Exit);
        Assert.EndsWith("2 passed, 0 failed.", ran.Out.TrimEnd());
    }

    [Fact]
    public async Task A_failure_gives_its_file_line_and_reasons_and_the_rest_still_play()
    {
        string[] files = [Write("a", "reverse lever 3\n\nwait 90s\nreverse lever 10"), Write("b", "wait 1s")];

        var ran = await CliRun.TappetAsync(["play", "lithgow", .. files]);
        var json = (await CliRun.TappetAsync(["play", "lithgow", .. files, "--json"])).Json;

        Assert.Equal(1, ran.Exit);
        Assert.Equal(
            [
                $"FAILED  {files[0]}:4: reverse lever 10",
                "at 1m30s, it was refused",
                "lever 10 is locked normal: lever 3 is reverse",
                $"passed  {files[1]}",
                "1 passed, 1 failed.",
            ],
            ran.Out.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        );
        var failure = json.GetProperty("scenarios")[0].GetProperty("failure");
        Assert.Equal(
            (1, 4, "refused"),
            (
                json.GetProperty("failed").GetInt32(),
                failure.GetProperty("line").GetInt32(),
                failure.GetProperty("findings")[0].GetProperty("kind").GetString()
            )
        );
    }

    [Fact]
    public async Task Nothing_is_played_if_any_scenario_is_faulty()
    {
        var ran = await CliRun.TappetAsync(
            "play",
            "lithgow",
            Write("a", "wait 1s"),
            Write("b", "refuse reverse lever 99")
        );

        Assert.Equal((2, ""), (ran.Exit, ran.Out));
        Assert.Contains("b.scenario:1:22: there is no lever \"99\"", ran.Error);
    }

    private string Write(string name, string text)
    {
        string file = Path.Combine(folder.FullName, name + ".scenario");
        File.WriteAllText(file, text);
        return file;
    }
}
