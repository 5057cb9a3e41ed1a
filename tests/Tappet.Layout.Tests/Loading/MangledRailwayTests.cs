using System.Text.RegularExpressions;
using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

/// <summary>Whatever is done to the data, it gives a railway that builds or faults that say what to do.</summary>
public class MangledRailwayTests
{
    private static readonly Regex Words = new(@"[\w.\-]+");
    private static readonly Regex Pairs = new(@"(?<key>[\w\-]+) = (?<value>""[^""]*""|\[[^\]]*\]|[\w.]+)");

    [Slow]
    [Fact]
    public void Lithgow_mangled()
    {
        string[] files =
        [
            LithgowFiles.Main,
            "config/locations/lithgow-yard.conf",
            "config/locations/lithgow-coal-stage.conf",
        ];
        Survives(80, random =>
        {
            var victim = files[random.Next(files.Length)];
            return LithgowFiles.Load((name, text) => name == victim ? Mangle(text, random) : text);
        });
    }

    [Fact]
    public void The_sample_mangled()
    {
        var text =
            Sample.WithAtWest(
                """
                routes.r { from = H, to = S, tracks = [T, B], points = ["1 normal"], overlap { tracks = [C] }, lever = 4 }
                signals.S { held-while = "crossing Road idle or signal Y proceed", approach-tracks = [T, A], box = east2 }
                """
            ) + "\nlocations.east2.box {}";
        Survives(600, random => Railways.Parse(Mangle(random.Next(2) == 0 ? text : Mangle(text, random), random)));
    }

    private static void Survives(int runs, Func<Random, Railway> load)
    {
        var built = 0;
        for (var seed = 0; seed < runs; seed++)
        {
            var thrown = Record.Exception(() => load(new Random(seed)).BuildInterlocking());
            Assert.True(thrown is null or BadInputException { Faults.Count: > 0 }, $"Seed {seed}: {thrown}");
            built += thrown is null ? 1 : 0;
        }

        // Mangling that always broke the syntax, or never broke anything, would test nothing.
        Assert.InRange(built, runs / 20, runs - (runs / 20));
    }

    private static string Mangle(string text, Random random)
    {
        Match Any(IEnumerable<Match> matches) => random.GetItems(matches.ToArray(), 1)[0];
        string Replace(Capture old, string with) => text[..old.Index] + with + text[(old.Index + old.Length)..];

        var word = Any(Words.Matches(text));
        var pair = Any(Pairs.Matches(text));
        var lines = text.Split('\n');
        var line = random.Next(lines.Length);
        return random.Next(8) switch
        {
            0 => Replace(word, Any(Words.Matches(text)).Value),
            1 => Replace(pair, ""),
            2 => Replace(pair, $"{pair}, {Any(Pairs.Matches(text))}"),
            3 => Replace(
                pair.Groups["value"],
                random.GetItems(["{}", "[]", "\"\"", "[{}]", "0s", "0m", "null", "automatic", "limit", "buffer"], 1)[0]
            ),
            4 => string.Join('\n', lines.Where((_, index) => index != line)),
            5 => text.Remove(random.Next(text.Length), 1),
            _ => Replace(
                pair,
                Any(Pairs.Matches(text).Where(other => other.Groups["key"].Value == pair.Groups["key"].Value)).Value
            ),
        };
    }
}
