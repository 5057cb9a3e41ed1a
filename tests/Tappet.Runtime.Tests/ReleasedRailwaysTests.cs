using Tappet.Layout;

namespace Tappet.Runtime.Tests;

public sealed class ReleasedRailwaysTests
{
    /// <summary>
    /// The built-in railways whose data has been changed on purpose since the last release. Their users will have to
    /// amend their journals. A release adds them to config/released, and empties this.
    /// </summary>
    private static readonly string[] ChangedSinceRelease = [];

    [Fact]
    public void Every_line_of_the_index_loads_to_its_hash()
    {
        using var index = new StreamReader(typeof(Railways).Assembly.GetManifestResourceStream("released/index.txt")!);
        var lines = index.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

        var loaded = lines
            .Select(line => Path.GetFileNameWithoutExtension(line.Split(' ')[1]))
            .Distinct()
            .SelectMany(ReleasedRailways.EditionsOf)
            .Select(railway => $"{railway.DataHash:x16} {railway.Source.Files[0].Name["released/".Length..]}");

        Assert.NotEmpty(lines);
        Assert.Equal(lines.Order(StringComparer.Ordinal), loaded.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Each_built_in_railway_is_as_released_or_is_known_to_have_changed() =>
        Assert.Equal(
            ChangedSinceRelease.Order(StringComparer.Ordinal),
            Railways.BuiltIn.Where(IsUnreleased).Order(StringComparer.Ordinal)
        );

    private static bool IsUnreleased(string name) => ReleasedRailways.Find(Railways.Load(name).Canonical) is null;
}
