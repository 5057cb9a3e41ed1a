using Tappet.Layout.Hocon;

namespace Tappet.Layout.Tests.Hocon;

public class LimitTests
{
    [Theory]
    [InlineData("a {", "}", "main.conf:1:195")]
    [InlineData("a.", "", "main.conf:1:129")]
    public void Nesting_is_allowed_up_to_the_limit(string open, string close, string place)
    {
        string Nested(int depth) => Repeat(open, depth) + "x = 1" + Repeat(close, depth);

        Assert.Empty(ParsedHocon.Of(Nested(HoconLimits.MaxNesting)).Faults);
        ParsedHocon.Of(Nested(HoconLimits.MaxNesting + 1)).ShouldHaveOnlyFault(place, "nested more than 64 deep");
    }

    [Theory]
    [InlineData("{")]
    [InlineData("[")]
    [InlineData("a.")]
    public void Endless_nesting_does_not_overflow_the_stack(string open) =>
        AssertStops("nested more than", ParsedHocon.Of(Repeat(open, 100_000)));

    [Fact]
    public void Nesting_by_substitution_counts() =>
        AssertStops("nested more than", ParsedHocon.Of("a0 = x\n" + Lines(100, n => $"a{n + 1} = [${{a{n}}}]")));

    [Fact]
    public void A_long_chain_of_substitutions_is_refused() =>
        ParsedHocon
            .Of(Lines(10_000, n => $"a{n} = ${{a{n + 1}}}"))
            .ShouldHaveOnlyFault("main.conf:129:8", "chained more than 128 deep");

    [Theory]
    [InlineData("x", "@@", "characters after substitution")]
    [InlineData("[x]", "@ @", "values after substitution")]
    [InlineData("[]", "[@, @]", "values after substitution")]
    public void Doubling_by_substitution_is_refused(string seed, string twice, string words) =>
        AssertStops(
            words,
            ParsedHocon.Of($"a0 = {seed}\n" + Lines(50, n => $"a{n + 1} = {twice.Replace("@", $"${{a{n}}}")}"))
        );

    [Fact]
    public void Includes_nest_only_so_deep() =>
        ParsedHocon
            .Of("include \"0\"", [.. Enumerable.Range(0, 50).Select(n => ($"{n}", $"include \"{n + 1}\""))])
            .ShouldHaveOnlyFault("15:1:1", "includes are nested more than 16 deep");

    [Fact]
    public void Includes_are_counted() =>
        ParsedHocon
            .Of(Repeat("include \"b\"\n", 2000), ("b", ""))
            .ShouldHaveOnlyFault("main.conf:1001:1", "more than 1,000 includes");

    [Fact]
    public void The_size_of_all_files_is_bounded() =>
        ParsedHocon
            .Of(Repeat("include \"b\"\n", 20), ("b", new string('#', 1_000_000)))
            .ShouldHaveOnlyFault("main.conf:16:1", "characters in all the files");

    [Fact]
    public void Tokens_are_counted() =>
        ParsedHocon
            .Of(new string('\n', HoconLimits.MaxTokens + 1))
            .ShouldHaveOnlyFault("main.conf:2000001:1", "words and punctuation marks");

    [Fact]
    public void A_large_railway_is_within_the_limits()
    {
        var reading = ParsedHocon.Of(
            "usual { length = 600m, assumed = yes }\n"
                + Lines(20_000, n => $"tracks.T{n} = ${{usual}} {{ from = J{n} }}")
        );

        Assert.Empty(reading.Faults);
        Assert.Equal(20_000, ((HoconObject)reading.Root.Fields[1].Value).Fields.Count);
    }

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static string Lines(int count, Func<int, string> line) =>
        string.Join('\n', Enumerable.Range(0, count).Select(line));

    private static void AssertStops(string words, ParsedHocon reading) =>
        Assert.Contains(words, Assert.Single(reading.Faults).Message);
}
