namespace Tappet.Proof.Tests;

public class PlantedFaultTests
{
    [Theory]
    [InlineData("Panel", "j/signal/2/approach-locking")]
    [InlineData("Levers", "j/signal/2/approach-locking")]
    [InlineData("Panel", "j/route/2-to-4/tracks/C")]
    [InlineData("Levers", "j/key/K/released-by")]
    [InlineData("Loop", "rules/track/release/unless-kept")]
    [InlineData("Panel", "rules/track/lock-released-by-timeout")]
    [InlineData("Panel", "rules/points/lock-released-by-timeout")]
    [InlineData("Panel", "rules/track/grant-before-persist")]
    [InlineData("Panel", "rules/points/grant-before-persist")]
    [InlineData("Loop", "rules/track/grant/unless-taken")]
    public void A_mutant_has_a_counterexample_that_replays_on_the_real_actors(string layout, string name) =>
        Assert.NotEqual(Restlessness.Property.Name, Replayed(layout, name).Name);

    [Fact]
    public void Without_its_kinematic_envelope_lock_two_trains_meet() =>
        Assert.Equal("envelope-conflict", Replayed("lithgow", "lithgow-yard/hold/down-main/levers/19").Name);

    [Fact]
    public void Rules_that_undo_each_other_are_reported_with_a_trace() =>
        Assert.Equal(Restlessness.Property.Name, Replayed("Panel", "rules/track/grant/when-wanted").Name);

    [Theory]
    [InlineData("Panel", "[\"1 reverse\"]")]
    [InlineData("Panel", "[]")]
    [InlineData("Levers", "[\"1 reverse\"]")]
    [InlineData("Levers", "[]")]
    public void A_written_route_with_wrong_or_missing_points_has_a_counterexample(string layout, string points)
    {
        string text =
            layout == "Panel"
                ? SmallRailways.Panel
                : SmallRailways.Levers.Replace(", other-levers { Siding = 5 }", string.Empty);
        var railway = Railways.Parse(
            text + $"locations.j.routes.main {{ from = 2, to = 4, tracks = [B, C], points = {points} }}"
        );
        var interlocking = railway.BuildInterlocking();

        railway.Verify(interlocking, safetyOnly: true).ShouldReplay(railway, interlocking);
    }

    [Theory]
    [InlineData("wishful", "wishful")]
    [InlineData("collision", "invariant-collision")]
    public void A_false_invariant_is_violated_under_a_name_of_its_own(string name, string reported)
    {
        var railway = Railways.Parse(
            SmallRailways.Levers + $"invariants.{name}.never = \"signal 2 proceed and key K out\""
        );
        var interlocking = railway.BuildInterlocking();

        Assert.Equal(reported, railway.Verify(interlocking).ShouldReplay(railway, interlocking).Name);
    }

    [Fact]
    public void A_route_that_can_never_be_set_is_reported()
    {
        var report = Railways
            .Parse(
                SmallRailways.Levers
                    + "locations.j.box.levers.4.locked-normal-while = \"lever 6 normal or lever 6 reverse\""
            )
            .Verify();

        Assert.Equal(CheckVerdict.Violated, report.Verdict);
        Assert.Equal(
            "it can never be set",
            report.Witnesses.Single(result => result.Name == "route 4 to D at j").Detail
        );
    }

    [Fact]
    public void A_lock_that_safety_does_not_need_is_redundant()
    {
        var railway = SmallRailways.Named("Panel");
        var mutants = Mutant
            .AllOf(railway, railway.BuildInterlocking())
            .Where(mutant => mutant.Name is "j/route/2-to-4/overlap" or "j/route/2-to-4/points/1")
            .ToList();

        Assert.Equal(
            [MutantVerdict.Needed, MutantVerdict.Redundant],
            new Mutation(railway, SmallRailways.Alone).Run(mutants).Select(outcome => outcome.Verdict)
        );
    }

    [Fact]
    public void Every_mutant_has_its_own_name_and_can_be_built()
    {
        var railway = SmallRailways.Named("Levers");
        var mutants = Mutant.AllOf(railway, railway.BuildInterlocking());

        Assert.Distinct(mutants.Select(mutant => mutant.Name));
        Assert.All(mutants, mutant => Assert.Matches(@"^[\w./-]+$", mutant.Name));
        Assert.All(mutants, mutant => Assert.NotEmpty(new Hazards(mutant.Build(), railway.Scheme).All()));
    }

    private static Result Replayed(string layout, string name)
    {
        var railway = SmallRailways.Named(layout);
        var interlocking = Mutant
            .AllOf(railway, railway.BuildInterlocking())
            .Single(mutant => mutant.Name == name)
            .Build();
        return railway.Verify(interlocking, safetyOnly: true).ShouldReplay(railway, interlocking);
    }
}
