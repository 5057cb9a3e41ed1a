namespace Tappet.Layout.Tests.Loading;

public class SampleTests
{
    private static readonly Railway Railway = Railways.Parse(Sample.Text);

    [Fact]
    public void It_builds() => Assert.NotEmpty(Railway.BuildInterlocking().Lemmas());

    [Theory]
    [InlineData("railway", "Sample", "line speed 72km/h; stopping time 1m")]
    [InlineData("lever", "2", "works signal H; needs lever 3 normal")]
    [InlineData("lever", "9", "accepts trains from signal S at west")]
    [InlineData("switch", "F", "releases key K")]
    [InlineData("frame", "G", "ground frame; unlocked by key K")]
    [InlineData("track", "B", "Main, 0.600km to 1.000km (400m)")]
    [InlineData("points", "1", "in T; worked by lever 1")]
    [InlineData("signal", "Y", "up shunt signal on track Siding at 0.600km")]
    [InlineData("route", "S to C", "over C; set by box west; accepted by lever 9 at east")]
    [InlineData("crossing", "Road", "booms at 0.900km over B; strike-in 540m")]
    [InlineData("envelope", "narrow", "0.500km to 0.650km; Main: B, T; Other: U; points 1")]
    [InlineData("button", "free", "frees hold main when held for 1s, given looked")]
    [InlineData("feature", "Station", "One platform at 0.700km")]
    public void Each_item_is_listed(string kind, string name, string description) =>
        Assert.Equal(description, Railway.Describe(kind, name));

    [Fact]
    public void Approach_locking_is_shorter_at_a_shunt_signal_and_can_be_left_out()
    {
        var signals = Railways
            .Parse(Sample.WithAtWest("signals.S.approach-locking = 0s"))
            .Scheme.Signals.Where(signal => signal.Kind != SignalKind.Limit);

        Assert.Equal(
            [("H", 120d), ("S", 0d), ("Y", 60d)],
            signals.Select(signal => (signal.Id.Name, signal.ApproachLocking.TotalSeconds))
        );
    }

    [Fact]
    public void Points_on_a_ground_frame_move_with_their_lever()
    {
        var rodded = Railways.Parse(Sample.With("lever = 1 }", "lever = 2G }").Swap("1G {}", "1G {}, 2G {}"));

        Assert.Equal(
            (4, 0),
            (Railway.Scheme.Points[0].ThrowTime.TotalSeconds, rodded.Scheme.Points[0].ThrowTime.TotalSeconds)
        );
    }

    [Fact]
    public void A_name_is_its_own_locations_first() =>
        Assert.Equal(
            "west",
            Railway
                .Scheme.Frames.SelectMany(frame => frame.Levers)
                .Single(lever => lever.Needs is not null)
                .Needs.Atoms()
                .Single()
                .Item.Location
        );

    [Fact]
    public void Locations_keep_the_order_of_the_file() =>
        Assert.Equal(["west", "east"], Railway.Locations.Select(location => location.Id));

    [Fact]
    public void An_invariant_about_an_automatic_signal_is_left_to_the_prover() =>
        Assert.Equal(
            2,
            Railways
                .Parse(
                    Sample.WithAtWest("signals.S.kind = automatic") + "\ninvariants.lit.always = \"signal S proceed\""
                )
                .Scheme.Invariants.Count
        );

    [Fact]
    public void Text_may_include_a_built_in() =>
        Assert.Equal(Railways.Load("lithgow").Canonical, Railways.Parse("include \"lithgow.conf\"").Canonical);
}
