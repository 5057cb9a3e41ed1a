using Tappet.Layout;

namespace Tappet.Runtime.Tests;

/// <summary>
/// Journals and packets use the English names of variables and their values, so rewording one changes the format.
/// Stored/names lists them as version 0.1.0 has them.
/// </summary>
public sealed class StoredFormatTests
{
    private const string End = "(the end of the file)";

    public static TheoryData<string> BuiltInRailways => [.. Railways.BuiltIn];

    [Theory]
    [MemberData(nameof(BuiltInRailways))]
    public void A_railway_keeps_its_hashes_and_stored_names(string railway) =>
        AssertPinned(railway, [.. StoredFormat.OfRailway(railway)]);

    [Fact]
    public void The_simulated_field_keeps_its_stored_words() => AssertPinned("field", [.. StoredFormat.OfField()]);

    private static void AssertPinned(string name, string[] actual)
    {
        string file = $"Stored/names/{name}.txt";
        string[] pinned = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, file));
        if (pinned.SequenceEqual(actual))
        {
            return;
        }

        // A hash says only that something changed, so the first name that differs is given as well.
        var differing = Enumerable
            .Range(0, Math.Max(pinned.Length, actual.Length))
            .Where(index => LineAt(pinned, index) != LineAt(actual, index))
            .ToLookup(index => IsHash(LineAt(pinned, index)));
        var differences = differing[true]
            .Concat(differing[false].Take(1))
            .Select(index =>
                $"""
                    line {index + 1}
                      was: {LineAt(pinned, index)}
                      now: {LineAt(actual, index)}
                    """
            );
        string received = Path.Combine(AppContext.BaseDirectory, $"{name}.received.txt");
        File.WriteAllLines(received, actual);
        Assert.Fail(
            $"""
            This is a change of stored format: {file} no longer matches.
            {string.Join('\n', differences)}
            Existing journals and running nodes depend on these. Undo the change, or give it a migration and then
            replace the file with {received}.
            """
        );
    }

    private static bool IsHash(string line) =>
        line.StartsWith("rules hash ", StringComparison.Ordinal)
        || line.StartsWith("data hash ", StringComparison.Ordinal);

    private static string LineAt(string[] lines, int index) => index < lines.Length ? lines[index] : End;
}
