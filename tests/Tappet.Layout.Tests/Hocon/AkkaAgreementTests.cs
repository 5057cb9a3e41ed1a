using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using AkkaParser = Akka.Configuration.Hocon.Parser;
using AkkaValue = Akka.Configuration.Hocon.HoconValue;

namespace Tappet.Layout.Tests.Hocon;

/// <summary>Railway data is HOCON, not a look-alike: an independent parser must find the same values in it.</summary>
public class AkkaAgreementTests
{
    [Theory]
    [InlineData("{ \"a\" : { \"b\" : [1, 2] }, \"c\" : true }")]
    [InlineData("a.b.c = 1\na.b.d = 2 // note\na { e = x y  z } # note\n")]
    [InlineData("tracks { \"96.3A\" { from = 41.25, length = 591 m } }")]
    [InlineData("a = \"tab\\t \\u00e9 \\\"q\\\"\"\nb = \"\"\"two\nlines\"\"\"")]
    [InlineData("t.approach = 120s\na = ${t.approach}\nb = ${t.approach}\" or more\"")]
    [InlineData("a = [1, 2] [3]\nb = ${a} [4]")]
    [InlineData("routes = [{ from = A, to = B }, { from = B, to = C }]")]
    public void Both_read_the_same(string text) =>
        ParsedHocon.Of(text).ShouldBe(Show(AkkaParser.Parse(text, null).Value));

    [Property(Replay = "(41,25)", MaxTest = 500)]
    public Property Both_read_generated_files_alike() => Prop.ForAll(Fields(3).ToArbitrary(), Both_read_the_same);

    private static Gen<string> Fields(int depth) =>
        from keys in Gen.Shuffle(new[] { "from", "to", "\"96.3A\"", "\"WG 1023\"", "locked-by", "a.b", "12" })
        from count in Gen.Choose(1, 4)
        from values in Value(depth).ListOf(count)
        from separator in Gen.Elements(" = ", ": ", "=")
        from ending in Gen.Elements("\n", ", ", ",\n", " # note\n", "\n// note\n")
        select string.Join(ending, keys.Zip(values, (key, value) => key + separator + value));

    private static Gen<string> Value(int depth)
    {
        var text = Gen.Elements(
            "96.30",
            "S17.1",
            "80km/h",
            "lever 3 reverse",
            "\"a, b # c\"",
            "\"x\\ny\"",
            "\"\"\"raw\\\"\"\"",
            "true",
            "-1"
        );
        return depth == 0
            ? text
            : Gen.OneOf(
                text,
                text.ListOf(3).Select(items => $"[{string.Join(", ", items)}]"),
                Fields(depth - 1).Select(fields => $"{{\n{fields}\n}}")
            );
    }

    private static string Show(AkkaValue value)
    {
        if (value.IsObject())
        {
            return $"{{{string.Join(',', value.GetObject().Items.Select(field => $"{field.Key}:{Show(field.Value)}"))}}}";
        }

        return value.IsString() ? $"'{value.GetString()}'" : $"[{string.Join(',', value.GetArray().Select(Show))}]";
    }
}
