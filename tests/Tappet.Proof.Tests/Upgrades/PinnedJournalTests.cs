namespace Tappet.Proof.Tests;

/// <summary>Upgrades every journal under Stored. A new one needs no new test.</summary>
public sealed class PinnedJournalTests
{
    public static TheoryData<string> All => [.. PinnedJournal.Names];

    public static TheoryData<string> Small => [.. PinnedJournal.Names.Where(IsQuickToProve)];

    public static TheoryData<string> Big => [.. PinnedJournal.Names.Where(name => !IsQuickToProve(name))];

    [Theory]
    [MemberData(nameof(All))]
    public void All_that_was_held_is_still_held(string name)
    {
        var journal = new PinnedJournal(name);
        string[] before = journal.ReadHeld();

        var after = Holdings.Of(journal.Upgrade());

        Assert.True(before.Length > 0, Listing($"{name} needs a held.txt. This version finds:", after));
        AssertNone($"Upgrading {name} has lost:", [.. before.Except(after)]);
    }

    [Theory]
    [MemberData(nameof(Small))]
    public void The_migrated_state_of_a_small_railway_satisfies_its_invariant(string name) => AssertInvariant(name);

    [Slow]
    [Theory]
    [MemberData(nameof(Big))]
    public void The_migrated_state_of_a_big_railway_satisfies_its_invariant(string name) => AssertInvariant(name);

    private static bool IsQuickToProve(string name) =>
        Path.GetFileName(name)
            is "lithgow"
                or "lithgow-routes"
                or "granville-cabramatta"
                or "own-railway"
                or "swallowed-area";

    private static void AssertInvariant(string name) =>
        AssertNone($"Upgrading {name} has broken:", ProvedInvariant.LemmasBrokenIn(new PinnedJournal(name).Upgrade()));

    /// <summary>Assert.Empty would cut the list short.</summary>
    private static void AssertNone(string heading, string[] lines) =>
        Assert.True(lines.Length == 0, Listing(heading, lines));

    private static string Listing(string heading, IEnumerable<string> lines) =>
        string.Join('\n', lines.Prepend(heading));
}
