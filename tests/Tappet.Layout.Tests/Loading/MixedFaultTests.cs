using System.Text.RegularExpressions;
using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

/// <summary>A fault of syntax hides no slip elsewhere, and is not echoed as faults that are not there.</summary>
public class MixedFaultTests
{
    [Theory]
    [InlineData("at = 700m", "at = 700m, at = 701m", "is given twice")]
    [InlineData("to = 2km", "to = ${define.end}", "unknown substitution")]
    [InlineData("to = 2km", "to = ${locations.east.tracks.C.to}", "substitution cycle")]
    [InlineData("tracks.C { from = 1000m,", "tracks.C = ${usual} {", "unknown substitution")]
    [InlineData("points.1 { lever = 1 }", "points.1 = ${usual}", "unknown substitution")]
    [InlineData("levers = [1, 2]", "levers = [${one}]", "unknown substitution")]
    [InlineData("to = 2km", "to =", "has no value")]
    [InlineData("to = 2km,", "to = 2km", "unexpected \"=\"")]
    [InlineData("9 {}, 3 {}", "3 {}, = 9 {}", "expected a key")]
    [InlineData("\"One platform\"", "“One platform”", "typographic quote")]
    [InlineData("points.1 { lever = 1 }", "points.1 { lever = 1", "never closed")]
    [InlineData("points.1 { lever = 1 }", "points.1 { lever = 1 }}", "no matching")]
    public void Slips_are_reported_along_with(string original, string spoilt, string words)
    {
        var text = Sample
            .With(original, spoilt)
            .Swap("needs =", "neds =")
            .Swap("wait = 5m", "wait = 300")
            .Swap("on = Siding", "on = Sidnig");

        var faults = FaultsOf(text);

        Assert.Equal(4, faults.Count);
        Assert.All(["\"neds\"", "needs a unit", "\"Sidnig\"", words], expected =>
            Assert.Single(faults, fault => fault.Message.Contains(expected))
        );
    }

    [Theory]
    [InlineData(
        "tracks.C { from = 1000m, to = 2km, up = B, down = boundary }",
        "include \"gone.conf\"",
        "cannot include"
    )]
    [InlineData(
        "tracks.C { from = 1000m, to = 2km, up = B, down = boundary }",
        "tracks = ${gone}",
        "unknown substitution"
    )]
    [InlineData("box { levers { 9 {}, 3 {} } }", "box = ${gone} { levers.3 {} }", "unknown substitution")]
    public void Names_are_not_judged_when_declarations_are_lost_but_values_are(
        string original,
        string spoilt,
        string words
    ) =>
        Assert.Collection(
            FaultsOf(Sample.With(original, spoilt).Swap("wait = 5m", "wait = 300")),
            fault => Assert.Contains("needs a unit", fault.Message),
            fault => Assert.Contains(words, fault.Message)
        );

    [Fact]
    public void Any_one_value_that_cannot_be_substituted_is_one_fault()
    {
        var values = Regex.Matches(Sample.Text, @"(?<= = )(""[^""]*""|\[[^\]]*\]|[\w./]+)");

        Assert.InRange(values.Count, 60, 100);
        Assert.All(values, value =>
            Assert.Single(FaultsOf(Sample.Text.Remove(value.Index, value.Length).Insert(value.Index, "${gone}")))
        );
    }

    [Fact]
    public void Any_one_lost_brace_or_bracket_is_not_echoed() =>
        Assert.All(Regex.Matches(Sample.Text, @"[}\]]"), closer =>
            Assert.All(FaultsOf(Sample.Text.Remove(closer.Index, 1)), fault =>
                Assert.Matches("never closed|unexpected|given twice|before this comma", fault.Message)
            )
        );

    [Fact]
    public void An_optional_substitution_cannot_drop_locking() =>
        Assert.Contains(
            "Did you mean \"locking\"?",
            $"{Assert.Single(FaultsOf(Sample.With("\"lever 3 normal\"", "${?define.lokcing}") + "\ndefine.locking = x"))}"
        );

    private static IReadOnlyList<Fault> FaultsOf(string text) =>
        Assert.Throws<BadInputException>(() => Railways.Parse(text)).Faults;
}
