using Tappet.App.Tests.Cli;
using Tappet.Embedding;

namespace Tappet.App.Tests.Embedding;

public sealed class LibraryTests
{
    [Fact]
    public void A_simulator_takes_commands_and_gives_reasons_and_states()
    {
        var simulator = RailwayDesign.Load("lithgow").Simulate();

        Assert.Empty(simulator.Execute("at lithgow-yard"));
        Assert.Empty(simulator.Execute("reverse lever 3"));
        Assert.Contains("lever 3 is reverse", Assert.Single(simulator.Execute("reverse lever 10")));
        Assert.Empty(simulator.Execute("wait 5s"));
        Assert.Equal(("reverse", TimeSpan.FromSeconds(5)), (simulator.StateOf("lever", "3"), simulator.Now));
        Assert.Throws<FormatException>(() => simulator.Execute("reverse lever 999"));
        Assert.Throws<FormatException>(() => simulator.StateOf("wagon", "3"));
    }

    [Fact]
    public async Task A_counterexample_can_be_played_and_a_cancelled_proof_is_undecided()
    {
        using var work = new Workspace();
        var design = RailwayDesign.Load(await work.StarterAsync("a.conf", "[Throat, Platform2]", "[Throat]"));
        var verification = design.Verify();
        var simulator = design.Simulate();

        Assert.Equal(CheckStatus.Violated, verification.Status);
        Assert.Contains(
            verification.Checks.Single(check => check.Name == "collision").Commands.SelectMany(simulator.Execute),
            finding => finding.Contains("collided")
        );
        Assert.Equal(CheckStatus.Undecided, design.Verify(new CancellationToken(canceled: true)).Status);
    }

    [Fact]
    public void Bad_data_names_its_place() =>
        Assert.Contains(
            "railway.conf:1:",
            Assert.Throws<InvalidDataException>(() => RailwayDesign.Parse("locatons {}")).Message
        );

    [Fact]
    public void Only_the_facade_is_public() =>
        Assert.Equal(
            ["Check", "CheckStatus", "RailwayDesign", "Simulator", "Verification"],
            typeof(RailwayDesign).Assembly.GetExportedTypes().Select(type => type.Name).Order()
        );
}
