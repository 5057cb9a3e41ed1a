using System.Text.Json;
using System.Xml.Linq;
using Tappet.Layout;

namespace Tappet.App.Tests.Cli;

public sealed class VerifyTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tappet");

    public VerifyTests() => File.WriteAllText(Loop, PassingLoops.Write(1));

    private string Loop => In("loop.conf");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task Lithgow_is_proved_with_nothing_undecided()
    {
        var ran = await CliRun.TappetAsync("verify", "lithgow", "--json", "--junit", In("results.xml"));

        Assert.Equal(
            (0, "proved-given", string.Empty),
            (ran.Exit, ran.Json.GetProperty("verdict").GetString(), ran.Error)
        );
        Assert.Contains(
            "ke-area-checked",
            Named(ran, "properties", "envelope-conflict")
                .GetProperty("given")
                .EnumerateArray()
                .Select(name => name.GetString())
        );
        Assert.All(ran.Json.GetProperty("witnesses").EnumerateArray(), witness =>
            Assert.Equal(JsonValueKind.Array, witness.GetProperty("commands").ValueKind)
        );
        Assert.Equal(("0", "0"), Totals());
    }

    [Fact]
    public async Task Without_the_check_of_the_area_there_is_a_trace_through_the_emergency_release()
    {
        var ran = await CliRun.TappetAsync(
            "verify",
            "lithgow",
            "--without",
            "ke-area-checked",
            "--traces",
            In("traces"),
            "--junit",
            In("results.xml")
        );
        var played = await CliRun.TappetAsync("play", "lithgow", In("traces"));

        Assert.Equal((1, 1), (ran.Exit, played.Exit));
        Assert.Contains(
            "press button \"12 emergency release\"",
            File.ReadAllText(In("traces/envelope-conflict.scenario"))
        );
        Assert.Contains("were both inside envelope", played.Out);
        Assert.Equal(("1", "0"), Totals());
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0s")]
    public async Task Running_out_of_time_is_undecided_and_leaves_no_certificate(string limit)
    {
        var ran = await CliRun.TappetAsync(
            "verify",
            Loop,
            "--timeout",
            limit,
            "--junit",
            In("results.xml"),
            "--certificate",
            In("proof")
        );

        Assert.Equal(3, ran.Exit);
        Assert.DoesNotContain("proved given", ran.Out);
        Assert.NotEqual("0", Totals().Errors);
        Assert.Empty(Directory.GetFiles(In("proof")));
    }

    [Theory]
    [InlineData("boundary-working, trains-stop-in-time", "--without", "luck")]
    [InlineData("--timeout needs a time", "--timeout", "soon")]
    [InlineData("--timeout needs a time", "--timeout", "-1")]
    [InlineData("No mutant is named", "--mutant", "nothing")]
    [InlineData("more than one mutant", "--mutant", "rules/*")]
    [InlineData("cannot be used", "--recheck", "no-such-folder")]
    [InlineData("only one of", "--recheck", "one", "--certificate", "other")]
    public async Task Bad_options_are_explained(string explanation, params string[] options)
    {
        var ran = await CliRun.TappetAsync(["verify", Loop, .. options]);

        Assert.Equal((2, string.Empty), (ran.Exit, ran.Out));
        Assert.Contains(explanation, ran.Error);
    }

    [Fact]
    public async Task A_certificate_passes_only_unaltered_and_for_its_own_data()
    {
        File.WriteAllText(
            In("other.conf"),
            PassingLoops.Write(1) + "locations.loop-1.signals.DE.approach-locking = 0s"
        );
        Assert.Equal(0, (await CliRun.TappetAsync("verify", Loop, "--certificate", In("proof"))).Exit);

        var own = await CliRun.TappetAsync("verify", Loop, "--recheck", In("proof"));
        var foreign = await CliRun.TappetAsync("verify", In("other.conf"), "--recheck", In("proof"));
        File.WriteAllText(In("proof/step-00003.cnf"), "p cnf 1 2\n1 0\n-1 0\n");
        var altered = await CliRun.TappetAsync("verify", Loop, "--recheck", In("proof"));

        Assert.Equal((0, 2, 2), (own.Exit, foreign.Exit, altered.Exit));
        Assert.Empty(foreign.Out + altered.Out);
        Assert.Contains("is for other data", foreign.Error);
        Assert.Contains("step-00003.cnf", altered.Error);
    }

    [Fact]
    public async Task A_mutants_trace_fails_on_that_mutant_and_goes_on_to_its_accident()
    {
        const string Name = "loop-1/route/1DH-to-1DM/points/1A";
        var ran = await CliRun.TappetAsync(
            "verify",
            Loop,
            "--mutate",
            "--mutant",
            "*/1DH-to-1DM/*o*",
            "--traces",
            In("traces"),
            "--json"
        );
        var needed = Named(ran, "mutants", Name);
        var played = await CliRun.TappetAsync("play", Loop, needed.GetProperty("trace").GetString(), "--mutant", Name);

        Assert.Equal((0, 1), (ran.Exit, played.Exit));
        Assert.Equal(
            "redundant",
            Named(ran, "mutants", "loop-1/route/1DH-to-1DM/overlap").GetProperty("verdict").GetString()
        );
        Assert.Contains(needed.GetProperty("detail").GetString(), played.Out);
    }

    [Fact]
    public async Task Mutants_that_time_leaves_untried_are_undecided()
    {
        var ran = await CliRun.TappetAsync("verify", Loop, "--mutate", "--timeout", "0");

        Assert.Equal(3, ran.Exit);
        Assert.Contains(": 0 needed, 0 redundant, ", ran.Out);
    }

    [Fact]
    public async Task Export_writes_binary_aiger_with_an_output_for_each_property()
    {
        var ran = await CliRun.TappetAsync("export", Loop, "--format", "aiger", "-o", In("loop.aig"));
        var unknown = await CliRun.TappetAsync("export", Loop, "--format", "punched-cards");

        Assert.Equal((0, 2), (ran.Exit, unknown.Exit));
        Assert.Matches(@"^aig \d+ \d+ \d+ 7 \d+$", File.ReadLines(In("loop.aig")).First());
        Assert.Contains("o0 collision", File.ReadLines(In("loop.aig")));
        Assert.Contains("aiger", unknown.Error);
    }

    private static JsonElement Named(CliRun ran, string list, string name) =>
        ran.Json.GetProperty(list).EnumerateArray().Single(each => each.GetProperty("name").GetString() == name);

    private string In(string name) => Path.Combine(folder.FullName, name);

    private (string Failures, string Errors) Totals() =>
        XElement.Load(In("results.xml")) is var suites
            ? (suites.Attribute("failures").Value, suites.Attribute("errors").Value)
            : default;
}
