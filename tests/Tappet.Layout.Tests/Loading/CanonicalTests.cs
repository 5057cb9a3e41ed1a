namespace Tappet.Layout.Tests.Loading;

public class CanonicalTests
{
    private static readonly string Original = Railways.Parse(Sample.Text).Canonical;

    /// <summary>Journals in use depend on these exact values.</summary>
    [Fact]
    public void The_form_is_pinned()
    {
        var railway = Railways.Parse(
            """
            railway { name = Pinned, line-speed = 80 km/h, source = Nowhere }
            define.end = Boundary
            locations.Halt {
              name = "The Halt"
              tracks."No 1" { from = 0.0km, to = 500m, up = ${define.end}, down = source }
              tracks.source { from = 500m, to = 1KM, up = no1, down = buffer, assumed = "All of it." }
              box.levers { 2 {}, 10 { needs = "track \"No 1\" clear" } }
              signals.A { on = "No 1", facing = down, approach-tracks = [source, no1] }
            }
            """
        );

        Assert.Equal(
            """
            {"locations":{"halt":{"box":{"levers":{"10":{"needs":"track\"no1\"clear"},"2":{}}},
            "signals":{"a":{"approach-tracks":["source","no1"],"facing":"down","on":"no1"}},
            "tracks":{"no1":{"down":"source","from":"0.0km","to":"500m","up":"boundary"},
            "source":{"down":"buffer","from":"500m","to":"1km","up":"no1"}}}},"railway":{"line-speed":"80km/h"}}
            """.ReplaceLineEndings(""),
            railway.Canonical
        );
        Assert.Equal(0xDB1FFC96C55DE581UL, railway.DataHash);
    }

    [Theory]
    [InlineData("name = Sample", "name = Other, assumed = Everything")]
    [InlineData("locations.east {", "# East\nlocations.east { name = East, features.Hut {}")]
    [InlineData("One platform", "Two platforms")]
    [InlineData("has looked", "has looked twice")]
    [InlineData("lever 2 reverse and", "lever 4 reverse and")]
    [InlineData("4 { clip = yes }", "4 { CLIP = ${define.x}, source = Book }")]
    [InlineData("lever 3 normal", "Lever  3 NORMAL")]
    public void Description_does_not_change_it(string original, string edited) =>
        Assert.Equal(Original, Railways.Parse(Sample.With(original, edited) + "\ndefine.x = Yes").Canonical);

    [Theory]
    [InlineData("lever 3 normal", "lever 4 normal")]
    [InlineData("name = free", "name = loose")]
    [InlineData("to = 800m", "to = 801m")]
    [InlineData("time = 60s", "time = 61s")]
    [InlineData("1G {}", "1G {}, note {}")]
    public void Equipment_and_locking_do(string original, string edited) =>
        Assert.NotEqual(Original, Railways.Parse(Sample.With(original, edited)).Canonical);

    [Fact]
    public void A_title_alone_does_not_change_it()
    {
        var bare = Sample.Text[Sample.Text.IndexOf('\n')..];

        Assert.Equal(Railways.Parse(bare).Canonical, Railways.Parse("railway.name = Titled" + bare).Canonical);
    }

    [Fact]
    public void The_order_of_the_file_changes_neither_it_nor_the_machines()
    {
        const string Signal = "H { on = A, facing = down, lever = 2 }";
        var moved = Railways.Parse(
            "locations.east {}\n" + Sample.With(Signal, "") + $"\nlocations.west.signals.{Signal}"
        );
        static IEnumerable<string> Shape(Railway railway) =>
            railway
                .BuildInterlocking()
                .Network.Machines.SelectMany(machine =>
                    machine.Variables.Select(variable => $"{machine.Item.Path}: {variable}")
                );

        Assert.Equal(Original, moved.Canonical);
        Assert.Equal(Shape(Railways.Parse(Sample.Text)), Shape(moved));
    }
}
