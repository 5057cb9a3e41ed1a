using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Generating;

public class PassingLoopsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(11)]
    public void Each_loop_is_a_location_whose_panel_sets_eight_routes(int loops)
    {
        var railway = Railways.Parse(PassingLoops.Write(loops));

        Assert.Equal(
            Enumerable.Range(1, loops).Select(loop => $"loop-{loop}"),
            railway.Locations.Select(location => location.Id)
        );
        Assert.Equal((8 * loops) + 2, railway.BuildInterlocking().Scheme.Routes.Count);
        Assert.All(railway.Scheme.Routes, route =>
            Assert.Equal(new Item(route.Signal.Location, Kinds.Box, route.Signal.Location), route.WorkedBy)
        );
        Assert.All(railway.Scheme.Routes, route => Assert.Equal(route.LeavesRailway, route.Overlap is null));
        Assert.Equal(4, railway.Scheme.Routes.Count(route => route.LeavesRailway));
    }

    [Fact]
    public void Everything_is_marked_as_generated() =>
        Assert.All(Railways.Parse(PassingLoops.Write(2)).Listings, listing =>
            Assert.StartsWith("Generated", listing.Assumed)
        );

    [Fact]
    public void The_longest_line_is_inside_the_limits_of_the_reader()
    {
        var text = PassingLoops.Write(PassingLoops.MaxLoops);

        Assert.InRange(text.Length, 1, TextFile.MaxBytes);
        Assert.Equal(PassingLoops.MaxLoops, Railways.Parse(text).Locations.Count);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(PassingLoops.MaxLoops + 1)]
    public void Other_lengths_are_refused(int loops) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => PassingLoops.Write(loops));
}
