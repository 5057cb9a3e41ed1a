namespace Tappet.App.Tests.Cli;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("", "Usage:")]
    [InlineData("chek lithgow", "check")]
    [InlineData("check", "tappet check --help")]
    [InlineData("list lithgow --asumed", "--asumed")]
    [InlineData("check lithgo", "Did you mean \"lithgow\"?")]
    public async Task A_mistake_exits_2_and_prints_no_result(string line, string hint)
    {
        var ran = await CliRun.TappetAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((2, ""), (ran.Exit, ran.Out));
        Assert.Contains(hint, ran.Error);
    }

    [Fact]
    public async Task Check_passes_a_built_in_railway()
    {
        var ran = await CliRun.TappetAsync("check", "lithgow", "--json");

        Assert.Equal((0, 0), (ran.Exit, ran.Json.GetProperty("faults").GetArrayLength()));
        Assert.Contains(
            "lithgow-yard",
            ran.Json.GetProperty("locations").EnumerateArray().Select(each => each.GetProperty("id").GetString())
        );
    }

    [Fact]
    public async Task Check_places_each_fault_in_text_and_in_json()
    {
        string file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, "name = x\n  }\n");
        var ran = await CliRun.TappetAsync("check", file, "--json");
        File.Delete(file);

        Assert.Equal(2, ran.Exit);
        Assert.StartsWith($"{file}:2:3: ", ran.Error);
        Assert.Equal(2, ran.Json.GetProperty("faults")[0].GetProperty("line").GetInt32());
    }

    [Fact]
    public async Task List_can_leave_out_what_has_a_source_for_all_of_it()
    {
        var all = (await CliRun.TappetAsync("list", "lithgow", "--json")).Json.GetProperty("items");
        var assumed = (await CliRun.TappetAsync("list", "lithgow", "--assumed", "--json")).Json.GetProperty("items");

        Assert.InRange(assumed.GetArrayLength(), 1, all.GetArrayLength() - 1);
        Assert.All(assumed.EnumerateArray(), item => Assert.NotNull(item.GetProperty("assumed").GetString()));
    }
}
