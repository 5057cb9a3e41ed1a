using Tappet.Layout;
using Tappet.Operations;

namespace Tappet.Runtime.Tests;

/// <summary>Plays every file in config/scenarios on the railway that its folder is named for.</summary>
public class BuiltInScenarioTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "scenarios");

    public static TheoryData<string> Files =>
        [
            .. Directory
                .EnumerateFiles(Folder, "*.scenario", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Folder, file))
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Files))]
    public void It_passes_on_the_real_actors(string file)
    {
        var built = BuiltRailway.Named(file.Split(Path.DirectorySeparatorChar)[0]);
        var scenario = built.Reader.Read(Path.Combine(Folder, file));
        using var actors = new SteppedActors(built.Interlocking.Network);

        if (new Player(built.Railway, built.Interlocking, actors).Play(scenario.Commands) is { } failure)
        {
            Assert.Fail(
                $"{file}:{scenario.Lines[failure.Step].Place.Line}: {scenario.Lines[failure.Step].Text}: {failure}"
            );
        }
    }

    [Fact]
    public void Every_built_in_railway_has_scenarios() =>
        Assert.Equal(Railways.BuiltIn.Order(), Directory.GetDirectories(Folder).Select(Path.GetFileName).Order());
}
