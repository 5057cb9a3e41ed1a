using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Text;

public class SpellingTests
{
    [Theory]
    [InlineData("WG 1023")]
    [InlineData(" wg\u00A010\t23\u200B")]
    public void Case_and_white_space_do_not_matter(string name) => Assert.Equal("wg1023", Spelling.Key(name));

    [Theory]
    [InlineData("singals", "Did you mean \"signals\"?")]
    [InlineData("POINT", "Did you mean \"points\"?")]
    [InlineData("wg1032", "Did you mean \"WG 1023\"?")]
    [InlineData("lever", "Expected one of \"signals\", \"points\", \"WG 1023\".")]
    public void A_near_miss_is_named_and_anything_else_gets_a_list(string given, string expected) =>
        Assert.Equal(expected, Spelling.DidYouMean(given, ["signals", "points", "WG 1023"]));

    [Fact]
    public void A_long_list_is_cut_short() =>
        Assert.EndsWith(
            "\"8\" and 42 more.",
            Spelling.DidYouMean("lever", Enumerable.Range(1, 50).Select(n => $"{n}"))
        );

    [Fact]
    public void Nothing_is_suggested_when_nothing_is_known() => Assert.Null(Spelling.DidYouMean("lever", []));

    [Fact]
    public void Quoted_text_fits_on_one_line()
    {
        Assert.Equal("\"a\\u000Ab\"", Spelling.Quote("a\nb"));
        Assert.InRange(Spelling.Quote(new string('x', 10_000)).Length, 10, 100);
    }
}
