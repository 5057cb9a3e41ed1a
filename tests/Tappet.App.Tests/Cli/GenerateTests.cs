using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.App.Tests.Cli;

public sealed class GenerateTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Target => Path.Combine(folder.FullName, "line.conf");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task The_file_is_what_would_be_printed_and_passes_check()
    {
        var written = await CliRun.TappetAsync("generate", "--loops", "2", "-o", Target);

        Assert.Equal((0, ""), (written.Exit, written.Out));
        Assert.Equal([Target], Directory.GetFiles(folder.FullName));
        Assert.Equal((await CliRun.TappetAsync("generate", "--loops", "2")).Out, await File.ReadAllTextAsync(Target));
        Assert.Equal(
            18,
            (await CliRun.TappetAsync("check", Target, "--json"))
                .Json.GetProperty("items")
                .GetProperty("route")
                .GetInt32()
        );
    }

    [Fact]
    public async Task Two_trains_cross_at_a_generated_loop()
    {
        var railway = Railways.Parse((await CliRun.TappetAsync("generate", "--loops", "1")).Out);
        var simulation = new Simulation(railway, railway.BuildInterlocking());
        var reader = new CommandReader(new Catalogue(railway, simulation.Network));
        string[] crossing =
        [
            "train D enters at signal DE length 400m",
            "train U enters at signal UE length 400m",
            "set signal DE",
            "set signal UE",
            "wait 8m",
            "set signal 1DH to 1DM",
            "wait 5m",
            "set signal 1UH to 1UL",
            "wait 5m",
            "set signal 1DM",
            "set signal 1UL",
            "wait 10m",
        ];

        Assert.All(crossing, line => Assert.Empty(simulation.Execute(reader.Read(line, at: null)!)));
        Assert.Empty(simulation.Field.Traffic.Incidents);
        Assert.Equal(2, simulation.Field.Traffic.Departed);
    }

    [Fact]
    public async Task A_file_is_replaced_only_with_force()
    {
        await File.WriteAllTextAsync(Target, "mine");

        var refused = await CliRun.TappetAsync("generate", "--loops", "1", "-o", Target);
        Assert.Equal((2, "mine"), (refused.Exit, await File.ReadAllTextAsync(Target)));
        Assert.Contains("--force", refused.Error);

        Assert.Equal(0, (await CliRun.TappetAsync("generate", "--loops", "1", "-o", Target, "--force")).Exit);
        Assert.Contains("locations.loop-1", await File.ReadAllTextAsync(Target));
    }

    [Theory]
    [InlineData("0", "line.conf", "from 1 to 1000")]
    [InlineData("-3", "line.conf", "from 1 to 1000")]
    [InlineData("1001", "line.conf", "from 1 to 1000")]
    [InlineData("2.5", "line.conf", "from 1 to 1000")]
    [InlineData("99999999999", "line.conf", "from 1 to 1000")]
    [InlineData("1", "missing/line.conf", "there is no folder")]
    [InlineData("1", ".", "is not the name of a file")]
    public async Task A_mistake_exits_2_and_writes_nothing(string loops, string name, string cause)
    {
        var ran = await CliRun.TappetAsync("generate", "--loops", loops, "-o", Path.Combine(folder.FullName, name));

        Assert.Equal((2, ""), (ran.Exit, ran.Out));
        Assert.Contains(cause, ran.Error);
        Assert.Empty(folder.GetFileSystemInfos());
    }
}
