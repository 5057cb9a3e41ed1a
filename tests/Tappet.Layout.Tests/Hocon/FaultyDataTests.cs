namespace Tappet.Layout.Tests.Hocon;

public class FaultyDataTests
{
    [Theory]
    [InlineData("a = 1\n}\nb = 2", "2:1", "\"}\" has no matching \"{\"")]
    [InlineData("a {\n  b {\n  }\n  }\n  c = 1\n}", "4:3", "has no matching")]
    [InlineData("a {\n  b { x = 1 }}\n}", "2:14", "has no matching")]
    [InlineData("a {\n  b = 1\n}\n  c = 1\n}", "3:1", "has no matching")]
    [InlineData("a {\n  b = 1]\n}", "2:8", "\"]\" has no matching \"[\"")]
    [InlineData("a {\n  b {\n    x = 1\n  c {\n    x = 2\n  }\n}", "2:5", "never closed. Add \"}\" before line 4.")]
    [InlineData("a {\n\tb { x = 1\n}\nc = 1", "2:4", "before line 3")]
    [InlineData("a {\n  b = [1, 2\n  c = 3\n}", "2:7", "Add \"]\" before line 3")]
    [InlineData("a { b = [1, 2 }", "1:9", "Add \"]\" before the \"}\" on line 1")]
    [InlineData("a {\nb = 1", "1:3", "never closed")]
    [InlineData("a = [1, 2}", "1:10", "cannot close the \"[\" on line 1")]
    [InlineData("{ a = 1 }\nb = 2", "2:1", "there is more after")]
    public void A_bracket_slip_is_found_where_it_was_made(string text, string place, string words) =>
        Expect(text, place, words);

    [Theory]
    [InlineData("a { b = \"Pine Road }\nc = 1", "1:9", "not closed on its line")]
    [InlineData("a = \"x\\", "1:5", "not closed on its line")]
    [InlineData("a {\n  b = \"\"\"x\n}", "2:7", "triple-quoted string is never closed")]
    [InlineData("a = \"C:\\data\"", "1:8", "\"\\d\" is not a valid escape")]
    [InlineData("a = \"\\u12\"", "1:6", "four hexadecimal digits")]
    [InlineData("a = “Pine, Road”", "1:5", "typographic quote")]
    [InlineData("a = ‘Pine Road’", "1:5", "typographic quote")]
    [InlineData("a = \"Pine”", "1:10", "typographic quote")]
    [InlineData("“a” { b = 1 }", "1:1", "typographic quote")]
    [InlineData("a = b && c", "1:7", "\"&\" is not allowed outside quotes")]
    [InlineData("a = b\u0007", "1:6", "\"\\u0007\" is not allowed")]
    public void Faulty_text_is_reported_once(string text, string place, string words) => Expect(text, place, words);

    [Theory]
    [InlineData("a =", "1:3", "\"a\" has no value")]
    [InlineData("a =\nb = ${a}", "1:3", "\"a\" has no value")]
    [InlineData("a { b = }", "1:7", "\"b\" has no value")]
    [InlineData("a = 1\nlever 3\nb = 2", "2:1", "expected \"=\" or \"{\" after \"lever 3\"")]
    [InlineData("a [1]", "1:1", "expected \"=\"")]
    [InlineData("= 1", "1:1", "expected a key")]
    [InlineData("[1, 2]", "1:1", "expected a key")]
    [InlineData("a = 1 b = 2", "1:9", "unexpected \"=\"")]
    [InlineData("a = [b = 2]", "1:8", "put { } around fields")]
    [InlineData("a = [1,,2]", "1:8", "nothing before this comma")]
    [InlineData("a..b = 1", "1:3", "a key is empty")]
    [InlineData("a += 1", "1:3", "\"+=\" is not supported")]
    [InlineData("a = x { b = 1 }", "1:7", "an object cannot be joined to text")]
    public void A_malformed_field_is_reported_once(string text, string place, string words) =>
        Expect(text, place, words);

    [Theory]
    [InlineData("a = 1\na = 1", "2:1", "\"a\" is given twice. It is also given at main.conf:1:1")]
    [InlineData("WG 1 = [1]\nwg1 = [2]", "2:1", "also given as \"WG 1\"")]
    [InlineData("a { b = 1 }\na.b = 2", "2:3", "\"b\" is given twice")]
    [InlineData("a { b = 1 }\na = 2", "2:1", "given twice")]
    [InlineData("a = 2\na { b = 1 }", "2:1", "given twice")]
    [InlineData("d.x = 1\na = ${d} { x = 2, x = 3 }", "2:19", "given twice")]
    [InlineData("d.x = 1\na = ${d} { x = 2 }\na.x = 3", "3:3", "given twice")]
    [InlineData("d.x = 1\na = { x = 2 } ${d}", "1:3", "also given at main.conf:2:7")]
    public void A_written_value_is_never_replaced(string text, string place, string words) =>
        Expect(text, place, words);

    [Theory]
    [InlineData(
        "times.approach = 1\na = ${times.aproach}",
        "2:5",
        "unknown substitution \"times.aproach\". Did you mean \"approach\"?"
    )]
    [InlineData("a = ${PATH}", "1:5", "the environment is never consulted")]
    [InlineData("a = ${a}", "1:5", "substitution cycle")]
    [InlineData("a = ${b}\nb = ${a}", "2:5", "substitution cycle")]
    [InlineData("a { b = ${a} }", "1:9", "contains itself")]
    [InlineData("a = [${a}]", "1:6", "contains itself")]
    [InlineData("a = ${b\nb = 1", "1:5", "substitution is not closed")]
    [InlineData("a = ${}", "1:5", "substitution is empty")]
    public void A_faulty_substitution_is_reported_once(string text, string place, string words) =>
        Expect(text, place, words);

    [Theory]
    [InlineData("\n  include \"b.conf\"", "2:3", "cannot include \"b.conf\": the file does not exist")]
    [InlineData("include b.conf", "1:1", "in double quotes")]
    [InlineData("include \"\"", "1:1", "not a file name")]
    [InlineData("include url(\"b.conf\")", "1:1", "only files")]
    [InlineData("include \"http://localhost/b.conf\"", "1:1", "only files")]
    [InlineData("include required(classpath(\"b.conf\"))", "1:1", "only files")]
    public void A_faulty_include_is_reported_once(string text, string place, string words) =>
        Expect(text, place, words);

    [Fact]
    public void An_include_cycle_is_spelt_out() =>
        ParsedHocon
            .Of("include \"b.conf\"", ("b.conf", "a = 1\ninclude \"main.conf\""))
            .ShouldHaveOnlyFault("b.conf:2:1", "main.conf -> b.conf -> main.conf");

    [Fact]
    public void A_file_included_twice_is_named_as_the_cause() =>
        ParsedHocon
            .Of("include \"b.conf\"\ninclude \"b.conf\"", ("b.conf", "a = 1"))
            .ShouldHaveOnlyFault("b.conf:1:1", "included twice");

    [Fact]
    public void All_faults_are_reported_at_once_and_the_rest_is_read()
    {
        var reading = ParsedHocon.Of(
            """
            a {
              x = "open
              y = 1
            b = ${nothing}
            c =
            d = 1
            d = 2
            include "gone.conf"
            """
        );

        Assert.Equal([1, 2, 4, 5, 7, 8], reading.Faults.Select(fault => fault.Place.Line));
        Assert.Equal("{a:{x:?,y:'1'},b:?,c:?,d:'1'}", reading.Outline);
    }

    private static void Expect(string text, string place, string words) =>
        ParsedHocon.Of(text).ShouldHaveOnlyFault($"main.conf:{place}", words);
}
