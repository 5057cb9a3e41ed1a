using Tappet.App.Prompting;
using Tappet.App.Tests.Api;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Tests.Cli;

public sealed class RunningTests(ServedLithgow served) : IClassFixture<ServedLithgow>
{
    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://127.0.0.1:0;http://elsewhere.example:5080")]
    [InlineData("https://127.0.0.1:5080")]
    [InlineData("5080")]
    [InlineData("")]
    public void Only_http_on_loopback_is_listened_on(string urls) =>
        Assert.Contains(
            "not an http address on loopback",
            Assert.Throws<UsageException>(() => ApiAddress.Read(urls)).Message
        );

    [Fact]
    public async Task A_port_in_use_exits_2_with_nothing_journalled()
    {
        using var scratch = new Scratch();
        var ran = await CliRun.TappetAsync("run", "--data", scratch.Folder, "--urls", served.Service.Urls.Single());

        Assert.Equal((2, 0L), (ran.Exit, scratch.Entries));
        Assert.Contains("the port is in use", ran.Error);
    }

    [Fact]
    public async Task A_damaged_journal_exits_2_from_run_and_from_journal()
    {
        using var scratch = new Scratch();
        await File.WriteAllTextAsync(scratch.Journal, "Somebody's notes, saved under the wrong name.");

        foreach (
            var ran in new[]
            {
                await CliRun.TappetAsync("run", "--data", scratch.Folder, "--urls", "http://127.0.0.1:0"),
                await CliRun.TappetAsync("journal", "--data", scratch.Folder),
            }
        )
        {
            Assert.Equal((2, ""), (ran.Exit, ran.Out));
            Assert.Contains("is damaged", ran.Error);
        }
    }

    [Fact]
    public async Task The_register_is_printed_while_the_node_runs()
    {
        await served.Client.CommandAsync("reverse lever 19");
        await served.Client.CommandAsync("normal lever 19");

        Assert.Contains(
            "LeverMoved  lever 19: reverse",
            (await CliRun.TappetAsync("journal", "--data", served.Scratch.Folder)).Out
        );
        var lines = (await CliRun.TappetAsync("journal", "--data", served.Scratch.Folder, "--json"))
            .Json.GetProperty("register")
            .EnumerateArray();
        Assert.Equal(
            ["reverse", "normal"],
            lines
                .Where(line => line.GetProperty("subject").ValueEquals("lever 19"))
                .Select(line => line.GetProperty("value").GetString())
        );
    }

    [Fact]
    public async Task The_prompt_explains_refusals_mistakes_and_signals_held_at_stop()
    {
        using StringReader typed = new(
            "help\nat lithgow-yard\nreverse lever 3\nreverse lever 10\nrevers\nshow levr\nshow lever 3\nfail signal 93.8\nshow\nquit\nnormal lever 3\n"
        );
        using StringWriter shown = new() { NewLine = "\n" };
        await new Prompt(served.Service.Node, typed, shown).RunAsync();

        Assert.All(
            [
                "  cancel signal NAME\n",
                "lithgow-yard> refused:\n  lever 10 is locked normal: lever 3 is reverse\n",
                "Did you mean \"reverse\"?",
                "Did you mean \"lever\"?",
                "lithgow-yard>   lever 3: reverse\n",
                "  signal 93.8 is held at stop: signal 93.8 has failed\n",
            ],
            (string expected) => Assert.Contains(expected, shown.ToString())
        );
        Assert.Equal("reverse", await served.Client.StateAsync("lever", "3"));
    }
}
