using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Tappet.Layout.Tests.Hocon;

[Properties(Replay = "(96,1023)", MaxTest = 3000)]
public class MangledDataTests
{
    private const string Sample = """
        include "b"
        usual { length = 600m, tags = [main, "up\tline"] }  # shared
        tracks {
          96.3A = ${usual} {
            length = 591 m
            joins = [
              { at = ${?tracks.96.3B.from} }
            ]
          }
          96.3B {
            from = 41.25
          }
        }
        """;

    private static readonly Gen<string> Fragments = Gen.Elements(
        "{",
        "}",
        "[",
        "]",
        "\n",
        "\n  ",
        " ",
        ",",
        "=",
        ":",
        "+=",
        ".",
        "\"",
        "\"\"\"",
        "\\",
        "\\u",
        "#",
        "//",
        "$",
        "${",
        "${?",
        "${a}",
        "${a.b}",
        "a",
        "b",
        "a = ",
        "1",
        "include ",
        "\"b\"",
        "required(",
        ")",
        "“",
        "’",
        "\0",
        "\r",
        "\uD800",
        ""
    );

    [Property]
    public bool Arbitrary_text_never_throws(NonNull<string> text) => IsReadWithFaultsInside(text.Get);

    [Property]
    public Property Any_run_of_fragments_never_throws() =>
        Prop.ForAll(Fragments.ListOf().Select(string.Concat).ToArbitrary(), IsReadWithFaultsInside);

    [Property]
    public Property A_mangled_file_never_throws()
    {
        var edit =
            from at in Gen.Choose(0, Sample.Length)
            from cut in Gen.Choose(0, 4)
            from added in Fragments
            select (at, cut, added);
        var mangled = edit.ListOf(3)
            .Select(edits =>
                edits.Aggregate(Sample, (text, e) =>
                    string.Concat(text.Take(e.at)) + e.added + string.Concat(text.Skip(e.at + e.cut))
                )
            );
        return Prop.ForAll(mangled.ToArbitrary(), IsReadWithFaultsInside);
    }

    [Property]
    public Property Tangled_substitutions_never_throw()
    {
        var path = Gen.Elements("a", "b", "a.a", "a.b", "b.a", "a.b.a");
        var part = Gen.OneOf(
            path.Select(p => $"${{{p}}}"),
            path.Select(p => $"{{ {p} = ${{?b}} }}"),
            Gen.Elements("{ a {} }", "[${a}]", "x")
        );
        var line =
            from key in path
            from count in Gen.Choose(1, 2)
            from parts in part.ListOf(count)
            select $"{key} = {string.Concat(parts)}\n";
        return Prop.ForAll(line.ListOf(4).Select(string.Concat).ToArbitrary(), IsReadWithFaultsInside);
    }

    [Fact]
    public void Losing_any_one_closer_is_one_fault_and_changes_nothing_else()
    {
        var whole = ParsedHocon.Of(Sample, ("b", ""));
        Assert.Empty(whole.Faults);
        foreach (
            var at in Enumerable
                .Range(0, Sample.Length)
                .Where(i => Sample[i] is '}' or ']' && Sample[i - 1] is ' ' or '\n' or '"')
        )
        {
            var reading = ParsedHocon.Of(Sample.Remove(at, 1), ("b", ""));
            Assert.Contains("never closed", Assert.Single(reading.Faults).Message);
            Assert.Equal(whole.Outline, reading.Outline);
        }
    }

    private static bool IsReadWithFaultsInside(string text)
    {
        var lines = text.Split('\n');
        return ParsedHocon
            .Of(text, ("b", ""))
            .Faults.Select(fault => fault.Place)
            .All(place => place.Column >= 1 && place.Column <= lines[place.Line - 1].Length + 1);
    }
}
