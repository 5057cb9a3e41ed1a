namespace Tappet.App.Tests.Cli;

public sealed class DrillTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tappet");

    [Fact]
    public async Task A_failure_is_saved_with_the_command_that_replays_it_and_is_shown_on_a_page()
    {
        string page = Path.Combine(folder.FullName, "report.html");
        var ran = await CliRun.TappetAsync(
            "drill",
            "granville-cabramatta",
            "--seeds",
            "4",
            "--fault",
            "crash",
            "--plant",
            "reply-before-persist",
            "--save",
            folder.FullName,
            "--html",
            page,
            "--json"
        );
        var replayed = await CliRun.TappetAsync([
            .. ran.Json.GetProperty("replay").GetString().Split(' ').Skip(1),
            "--json",
        ]);

        Assert.Equal((1, 1), (ran.Exit, replayed.Exit));
        Assert.Equal("lost", replayed.Json.GetProperty("failures")[0].GetProperty("kind").GetString());
        Assert.Contains("<rect class=\"fault\"", await File.ReadAllTextAsync(page));
    }

    [Theory]
    [InlineData("--fault flood", "Give one of: loss, duplication")]
    [InlineData("--plant weeds", "Give one of: reply-before-persist")]
    [InlineData("--seeds 0", "--seeds is from 1")]
    [InlineData("--nodes 2", "only with --cluster")]
    [InlineData("--cluster --fault takeover", "without --postgresql. Give one of: partition")]
    [InlineData("--cluster --plant no-epoch-check", "are for the simulator")]
    public async Task Bad_usage_is_refused_before_anything_starts(string options, string message)
    {
        var ran = await CliRun.TappetAsync(["drill", "granville-cabramatta", .. options.Split(' ')]);

        Assert.Equal((2, string.Empty), (ran.Exit, ran.Out));
        Assert.Contains(message, ran.Error);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
