using System.Text.Json.Nodes;
using Tappet.Layout;
using Tappet.Layout.Text;
using static Tappet.Runtime.Tests.RailwayRewriter;

namespace Tappet.Runtime.Tests;

/// <summary>Which edits of a railway's data leave its meaning as it was, and which never do.</summary>
public sealed class DataMeaningTests
{
    //          H>       1          S>     | east
    //   --- A --- T --------- B ----X---- | --- C ---
    //               `-- Siding --|  road
    private const string Sample = """
        railway { line-speed = 72km/h, stopping-time = 90s }
        locations.west {
          box {
            levers { 1 {}, 2 { needs = "lever 3 normal" }, 3 {}, 4 { clip = yes }, 5 {} }
            switches { F {}, mode.positions = [day, night] }
            holds.main { levers = [1, 2], track = B }
            lamps.ready { lit-while = "lever 3 reverse and not (track C clear or points 1 not normal)" }
            alarms.bell.raised-by = ["track A occupied", "track B occupied"]
          }
          keys { K.released-by = "switch F", L.released-by = "key M", M {} }
          frames.G { key = [K, L], levers { 1G {} } }
          tracks {
            A { from = 0m, to = 500m, up = boundary, down = T }
            T { from = 500m, to = 600m, up = A, down { points = 1, normal = B, reverse = Siding } }
            B { from = 600m, to = 1km, up = T, down = C }
            Siding { from = 600m, to = 800m, up = T, down = buffer }
          }
          points.1 { lever = 1 }
          signals {
            H { on = A, facing = down, lever = 2, other-levers { Siding = 5 } }
            S { on = B, facing = down, towards = C, overlap = 1, reads-to = C, accepted-by = [9] }
          }
          routes {
            main { from = H, to = S, tracks = [T, B], points = ["1 normal"], conflicts = side }
            side { from = H, to = Siding, tracks = [T, Siding], points = ["1 reverse"] }
          }
          crossings.Road { at = 900m, tracks = [B] }
          periods.night { from = "22:00", to = "06:00" }
        }
        locations.east {
          box { levers { 9 {}, 3 {} } }
          tracks.C { from = 1000m, to = 2km, up = B, down = boundary }
        }
        """;

    public static TheoryData<string> BuiltIn => [.. Railways.BuiltIn];

    [Theory]
    [InlineData("to = 1km", "to = 1000m")]
    [InlineData("to = 1km", "to = 1.000 KM")]
    [InlineData("to = 800m", "to = 80000cm")]
    [InlineData("90s", "1m 30s")]
    [InlineData("90s", "1.5 minutes")]
    [InlineData("72km/h", "20m/s")]
    [InlineData("overlap = 1", "overlap = 01")]
    [InlineData("\"06:00\"", "\"6:00:00\"")]
    [InlineData("clip = yes", "clip = TRUE")]
    [InlineData("clip = yes", "clip = on")]
    [InlineData("tracks = [B]", "tracks = west/B")]
    [InlineData("[1, 2]", "[\"lever west/2\", \"lever 1\"]")]
    [InlineData("switch F", "switch west/F")]
    [InlineData("key M", "key west/M")]
    [InlineData("down = C", "down = east/C")]
    [InlineData("towards = C", "towards = east/C")]
    [InlineData("reads-to = C", "reads-to = [east/C]")]
    [InlineData("Siding = 5", "west/Siding = west/5")]
    [InlineData("to = S,", "to = west/S,")]
    [InlineData("to = Siding", "to = west/Siding")]
    [InlineData("[\"1 normal\"]", "west/1 normal")]
    [InlineData("conflicts = side", "conflicts = west/side")]
    [InlineData("lever 3 reverse", "lever west/3 is reverse")]
    [InlineData("track C clear or points 1 not", "track east/'C' clear or points 'west/1' are not")]
    public void A_respelling_means_the_same_in_both_directions(string old, string now)
    {
        var (one, other) = (Railways.Parse(Sample), Edited(Sample, old, now));

        Assert.True(other.Meaning.IsSameAs(one.Canonical));
        Assert.True(one.Meaning.IsSameAs(other.Canonical));
        Assert.Equal(RulesOf(one), RulesOf(other));
    }

    [Theory]
    [InlineData("to = 800m", "to = 800.00000001m")]
    [InlineData("90s", "90m")]
    [InlineData("72km/h", "72mph")]
    [InlineData("clip = yes", "clip = off")]
    [InlineData("lever 3 reverse", "lever east/3 reverse")]
    [InlineData("points 1 not normal", "points 1 is normal")]
    [InlineData("clear or", "clear and")]
    [InlineData("[1, 2]", "[1, 2, 4]")]
    [InlineData("[T, B]", "[B, T]")]
    [InlineData("[day, night]", "[night, day]")]
    [InlineData("[K, L]", "[L, K]")]
    [InlineData("\"track A occupied\", \"track B occupied\"", "\"track B occupied\", \"track A occupied\"")]
    [InlineData("Siding = 5", "S = 5")]
    public void A_change_of_meaning_is_seen_in_both_directions(string old, string now) =>
        AssertDiffer(Railways.Parse(Sample), Edited(Sample, old, now));

    [Fact]
    public void The_order_of_points_counts_where_it_names_a_route()
    {
        const string Text = """
            locations.a {
              box {}
              tracks {
                A { from = 0m, to = 1km, up = boundary, down = T }
                T { from = 1km, to = 2km, up = A, down { points = 1, normal = B, reverse { points = 2, normal = C, reverse = D } } }
                B { from = 2km, to = 3km, up = T, down = buffer }
                C { from = 2km, to = 3km, up = T, down = buffer }
                D { from = 2km, to = 3km, up = T, down = buffer }
              }
              points { 1 {}, 2 {} }
              signals.H { on = A, facing = down }
              routes.x { from = H, to = B, tracks = [T, B], points = ["1 normal", "2 normal"] }
              routes.y { from = H, to = B, tracks = [T, B], points = ["1 reverse", "2 reverse"] }
            }
            """;
        var (one, other) = (
            Railways.Parse(Text),
            Edited(Text, "\"1 reverse\", \"2 reverse\"", "\"2 reverse\", \"1 reverse\"")
        );

        Assert.NotEqual(one.Scheme.Routes[1].Id, other.Scheme.Routes[1].Id);
        AssertDiffer(one, other);
    }

    /// <summary>Priorities are in the guards, so this also shows that no respelling changes who wins a tie.</summary>
    [Theory]
    [MemberData(nameof(BuiltIn))]
    [Slow]
    public void A_respelt_built_in_railway_has_the_same_machines_variables_and_rules(string name)
    {
        var rewriter = new RailwayRewriter(Railways.Load(name));
        var rules = RulesOf(rewriter.Original);

        foreach (var changes in (Changes[])[Changes.ReverseSets, Changes.ReverseKeys, Changes.All])
        {
            var respelt = rewriter.Rewrite(changes);
            var its = RulesOf(respelt);
            var differences = rules.Except(its).Take(3).Concat(its.Except(rules).Take(3));
            Assert.True(rules.SequenceEqual(its), $"{changes}:\n{string.Join('\n', differences)}");
            Assert.True(respelt.Meaning.IsSameAs(rewriter.Original.Canonical), $"{changes}");
            Assert.True(rewriter.Original.Meaning.IsSameAs(respelt.Canonical), $"{changes}, and back");
        }
    }

    /// <summary>Each value is tried with a digit changed, and as another value that its key has somewhere.</summary>
    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void No_change_of_one_value_is_taken_for_a_respelling(string name)
    {
        var railway = Railways.Load(name);
        var data = JsonNode.Parse(railway.Canonical)!.AsObject();
        var inUse = ValuesIn(data).ToLookup(KeyOf, value => (string)value!);
        var locations = data["locations"]!.AsObject();

        // A location is compared by itself, since comparing the whole railway for each value would take minutes.
        foreach (var (id, location) in locations.ToList())
        {
            locations.Clear();
            locations[id] = location;
            Assert.Equal([id], railway.Meaning.LocationsSharedWith(data.ToJsonString()));
            foreach (var (index, value) in ValuesIn(data).ToList().Index())
            {
                JsonNode present = value;
                string old = (string)value!;
                var alike = inUse[KeyOf(value)];
                var others = alike
                    .Skip(index % alike.Count())
                    .Concat(alike)
                    .Where(each => !MayBeAlike(each, old, railway));
                foreach (string changed in others.Take(1).Append(Nudged(old)))
                {
                    present = Replace(present, changed);
                    bool isSame = railway.Meaning.LocationsSharedWith(data.ToJsonString()).Count > 0;
                    Assert.False(isSame, $"{present.GetPath()}: {old} was taken for {changed}");
                }

                Replace(present, old);
            }
        }
    }

    private static JsonNode Replace(JsonNode old, string text)
    {
        JsonNode value = text;
        old.ReplaceWith(value);
        return value;
    }

    private static IEnumerable<JsonNode> ValuesIn(JsonNode? node) =>
        node switch
        {
            JsonObject parent => parent.SelectMany(each => ValuesIn(each.Value)),
            JsonArray list => list.SelectMany(ValuesIn),
            _ => [node!],
        };

    private static string KeyOf(JsonNode value) => (value.Parent as JsonArray ?? value).GetPropertyName();

    private static string Nudged(string text)
    {
        int at = text.AsSpan().LastIndexOfAnyInRange('0', '9');
        return at < 0 ? $"{text}x" : $"{text[..at]}{(text[at] - '0' + 1) % 10}{text[(at + 1)..]}";
    }

    /// <summary>Judged without knowing what the values are for.</summary>
    private static bool MayBeAlike(string one, string other, Railway railway)
    {
        static object Duration(string text) => Quantities.TryDuration(text, out var time, out _) ? time : text;
        static object Length(string text) => Quantities.TryLength(text, out double metres, out _) ? metres : text;
        object Name(string text) => railway.Locations.Aggregate(text, (rest, each) => rest.Replace($"{each.Id}/", ""));

        Func<string, object>[] readings = [Duration, Length, Name];
        return readings.Any(read => read(one).Equals(read(other)));
    }

    private static Railway Edited(string text, string old, string now)
    {
        Assert.Equal(2, text.Split(old).Length);
        return Railways.Parse(text.Replace(old, now));
    }

    private static void AssertDiffer(Railway one, Railway other)
    {
        Assert.False(one.Meaning.IsSameAs(other.Canonical));
        Assert.False(other.Meaning.IsSameAs(one.Canonical));
    }

    /// <summary>All that the machines are, in a form that does not depend on order, letter case or spaces.</summary>
    private static List<string> RulesOf(Railway railway)
    {
        var network = railway.BuildInterlocking().Network;
        var wires = network.Wires.Select(wire =>
            $"{network.Machines[wire.From].Item.Path} tells {network.Machines[wire.To].Item.Path} {wire.View}: {Text(wire.Value)}"
        );
        var machines = network.Machines.SelectMany(machine =>
            PartsOf(machine).Select(part => $"{machine.Item.Path}: {part}")
        );
        return [.. machines.Concat(wires).Select(Folded).Order(StringComparer.Ordinal)];
    }

    private static IEnumerable<string> PartsOf(Machine machine) =>
        [
            .. machine.Variables.Select(each =>
                $"{each.Role} {each.Fact} {each} {string.Join(',', each.Values)} {each.Initial}"
            ),
            .. machine.Dockets.Select(docket => $"docket {docket.Index} {docket.Name}"),
            .. machine.Timers.Select(timer => $"{timer.Expired} {timer.Duration} {Text(timer.Running)}"),
            .. machine.Outputs.Select(output => $"{output.Item.Path} {Text(output.Value)}"),
            .. machine.Rules.Select(rule =>
                $"{rule.Name} {rule.Order} {Text(Expr.All(rule.Guards))} {Sorted(rule.Effects.Select(each => $"{each.Variable}={each.Value}"))}"
            ),
        ];

    private static string Text(Selection selection) =>
        string.Join(';', selection.Cases.Select(each => $"{Text(each.When)}={each.Value}"));

    private static string Text(Expr expr) =>
        expr switch
        {
            Expr.Worded worded => Text(worded.Inner),
            Expr.Junction junction => $"{(junction.IsAll ? "all" : "any")}({Sorted(junction.Terms.Select(Text))})",
            Expr.Test test => $"{test.Variable}:{test.Mask}",
            _ => throw new ArgumentOutOfRangeException(nameof(expr)),
        };

    private static string Sorted(IEnumerable<string> parts) =>
        string.Join(',', parts.Select(Folded).Order(StringComparer.Ordinal));

    private static string Folded(string text) => text.Replace(" ", "").ToLowerInvariant();
}
