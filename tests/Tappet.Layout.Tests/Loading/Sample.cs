using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

/// <summary>A small railway with one of everything, for tests to spoil.</summary>
internal static class Sample
{
    /// <summary>In a spoilt text, this stands just before where a fault is expected.</summary>
    public const char Mark = '»';

    //          H>       1          S>     | east
    //   --- A --- T --------- B ----X---- | --- C ---
    //               `-- Siding --|  road
    //                 <Y
    //   ------------------- U ------------
    public const string Text = """
        railway { name = Sample, line-speed = 72km/h, stopping-time = 60s }
        locations.west {
          box {
            levers { 1 {}, 2 { needs = "lever 3 normal" }, 3 {}, 4 { clip = yes } }
            switches.F {}
            holds.main {
              levers = [1, 2], track = B
              emergency-release { name = free, wait = 5m, press = 1s, given = looked, clear-of = narrow }
            }
            lamps.ready { lit-while = "track B clear" }
          }
          keys.K { released-by = "switch F" }
          frames.G { key = K, levers { 1G {} } }
          tracks {
            A { line = Main, from = 0m, to = 500m, up = boundary, down = T }
            T { line = Main, from = 500m, to = 600m, up = A, down { points = 1, normal = B, reverse = Siding } }
            B { line = Main, from = 600m, to = 1km, up = T, down = C }
            Siding { from = 600m, to = 800m, up = T, down = buffer }
            U { line = Other, from = 0m, to = 1000m, up = boundary, down = boundary }
          }
          points.1 { lever = 1 }
          signals {
            H { on = A, facing = down, lever = 2 }
            S { on = B, facing = down, accepted-by = [9] }
            Y { on = Siding, facing = up, kind = shunt, lever = 1G }
            End { on = U, facing = up, kind = limit }
          }
          crossings.Road { at = 900m, tracks = [B] }
          envelopes.narrow { from = 500m, to = 650m, lines = [Main, Other], points = [1] }
          features.Station { at = 700m, note = "One platform" }
        }
        locations.east {
          box { levers { 9 {}, 3 {} } }
          tracks.C { from = 1000m, to = 2km, up = B, down = boundary }
        }
        assumptions.looked = "The signaller has looked."
        invariants.safe { never = "lever 2 reverse and lever west/3 reverse" }
        """;

    public static string With(string original, string replacement) => Text.Swap(original, replacement);

    public static string Swap(this string text, string original, string replacement)
    {
        Assert.True(text.Split(original).Length == 2, $"\"{original}\" must be in the text exactly once.");
        return text.Replace(original, replacement);
    }

    /// <summary>The sample with more data merged into its first location.</summary>
    public static string WithAtWest(string more) => $"{Text}\nlocations.west {{ {more} }}";

    /// <summary>Asserts that the faults are just these, at the marks, in order.</summary>
    public static void ShouldHaveFaults(this string marked, params string[] wordings)
    {
        var faults = Assert.Throws<BadInputException>(() => Railways.Parse(marked.Replace($"{Mark}", ""))).Faults;
        var places =
            from line in marked.Split('\n').Index()
            from mark in line.Item.Index().Where(each => each.Item == Mark).Index()
            select new Place("railway.conf", line.Index + 1, mark.Item.Index - mark.Index + 1);

        Assert.Equal(
            string.Join('\n', places.Zip(wordings, (place, wording) => $"{place}: {wording}")),
            string.Join('\n', faults)
        );
    }

    public static string Describe(this Railway railway, string kind, string name) =>
        railway.Listings.Single(listing => listing.Item.Kind == kind && listing.Item.Name == name).Description;
}
