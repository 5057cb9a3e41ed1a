using System.Text.RegularExpressions;

namespace Tappet.Layout.Tests.Loading;

/// <summary>The examples in docs/railway-format.md.</summary>
public class ManualTests
{
    private static readonly string[] Examples =
    [
        .. Regex
            .Matches(
                File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "railway-format.md")),
                "```hocon(.*?)```",
                RegexOptions.Singleline
            )
            .Select(block => block.Groups[1].Value),
    ];

    [Fact]
    public void The_whole_example_builds() =>
        Assert.Equal(
            ["2 to 4", "2 to Siding", "3 to A", "4 to D"],
            Railways
                .Parse(Examples[0])
                .BuildInterlocking()
                .Scheme.Routes.Select(route => $"{route.Signal.Name} to {route.Destination}")
        );

    [Fact]
    public void The_written_routes_replace_the_derived_ones() =>
        Assert.Equal(
            [false, true, true, false],
            Railways.Parse(Examples[0] + Examples[1]).BuildInterlocking().Scheme.Routes.Select(route => route.IsShunt)
        );
}
