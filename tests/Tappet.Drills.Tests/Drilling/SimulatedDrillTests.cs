using Tappet.Layout;
using Tappet.Proof;

namespace Tappet.Drills.Tests;

public class SimulatedDrillTests
{
    public static IEnumerable<object[]> BuiltIn =>
        Railways.BuiltIn.SelectMany(railway =>
            DrillReader.BuiltInFor(railway).Select(drill => new object[] { railway, drill })
        );

    [Fact]
    public void Seeds_meet_every_kind_of_fault_and_every_train_gets_through()
    {
        var campaign = new Campaign(DrillSetups.Granville, new Workers());
        campaign.Run(1, 32, DrillSetups.Granville.Seed);

        var statistics = campaign.Statistics;
        Assert.Empty(campaign.Failures.Select(each => each.Breach));
        Assert.All(FaultKinds.All, kind => Assert.NotEqual(0, statistics.Faults[(int)kind]));
        Assert.Equal(statistics.TrainsEntered, statistics.TrainsCompleted + statistics.TrainsDiverted);
        Assert.All(
            [statistics.TrainsCompleted, statistics.RoutesSet, statistics.RoadsPassed, statistics.ToStop.Count],
            count => Assert.InRange(count, 100, long.MaxValue)
        );
    }

    [Fact]
    public void A_seed_gives_the_same_run_on_any_number_of_threads_and_from_its_saved_file()
    {
        ulong Digest(int threads, Func<long, Drill> drill)
        {
            var campaign = new Campaign(DrillSetups.Granville, new Workers { Threads = threads });
            campaign.Run(40, 6, drill);
            return campaign.Digest;
        }

        var setup = DrillSetups.Granville;
        ulong first = Digest(1, setup.Seed);

        Assert.Equal(first, Digest(3, seed => setup.Read(new DrillWriter(setup.Catalogue).Write(setup.Seed(seed)))));
        Assert.NotEqual(first, Digest(1, seed => setup.Seed(seed) with { Seed = seed + 1 }));
    }

    [Slow]
    [Theory]
    [InlineData("reply-before-persist")]
    [InlineData("accept-old-frame")]
    [InlineData("release-on-timeout")]
    [InlineData("no-epoch-check")]
    [InlineData("timer-survives-restart")]
    public void A_planted_bug_is_caught_and_shrunk_to_a_file_that_fails_only_with_it(string bug)
    {
        var setup = DrillSetups.Granville;
        var campaign = new Campaign(setup, new Workers());
        campaign.Run(1, 400, seed => setup.Seed(seed) with { Plants = [FaultKinds.Parse<PlantedBug>(bug).Value] });

        Assert.NotEmpty(campaign.Failures);
        var (shrunk, breach) = campaign.Shrink(campaign.Failures[0].Drill, campaign.Failures[0].Breach);
        var saved = setup.Read(new DrillWriter(setup.Catalogue).Write(shrunk));
        Assert.InRange(saved.Steps.Count(), 1, DrillGenerator.DefaultSteps / 2);
        Assert.Equal(breach.Text, SimulatedDrill.Run(setup, saved).Breach?.Text);
        Assert.NotEqual(breach.Kind, SimulatedDrill.Run(setup, saved with { Plants = [] }).Breach?.Kind);
    }

    [Slow]
    [Fact]
    public void A_lock_released_on_timeout_derails_a_train_under_lever_frames_within_the_default_seeds()
    {
        var campaign = new Campaign(DrillSetups.Lithgow, new Workers());
        campaign.Run(1, 100, seed => DrillSetups.Lithgow.Seed(seed) with { Plants = [PlantedBug.ReleaseOnTimeout] });

        Assert.Contains(campaign.Failures, each => each.Breach.Kind == BreachKind.Accident);
    }

    [Fact]
    public void A_wait_with_a_limit_goes_on_without_its_train()
    {
        var drill = DrillSetups.Lithgow.Read(
            "steps = [{ at = 0s, train = 94.3, to = 97.1A }, { at = 1s, await = 93.8A, for = 40m }]"
        );

        var (statistics, breach, _) = SimulatedDrill.Run(DrillSetups.Lithgow, drill);

        Assert.Null(breach);
        Assert.InRange(statistics.RailwayTime, TimeSpan.FromMinutes(40), TimeSpan.FromMinutes(41));
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void Every_built_in_drill_passes(string railway, string name)
    {
        var result = SimulatedDrill.Run(
            DrillSetups.Named(railway),
            DrillReader.Load(DrillSetups.Named(railway), railway, name)
        );

        Assert.Null(result.Breach);
        Assert.NotEqual(0, result.Statistics.Faults.Sum());
    }

    [Theory]
    [InlineData("""{ at = 0s, fault = pause, target = lithgow-yard, for = 5s }""", "no-train-moved")]
    [InlineData("""{ at = 0s, do = "expect signal 96.3 is proceed" }""", "unmet")]
    [InlineData("""{ at = 0s, train = 94.3, to = 97.1A }, { at = 1s, await = 93.8A }""", "stuck")]
    public void A_drill_that_shows_nothing_or_not_what_it_says_fails(string steps, string kind) =>
        Assert.Equal(
            FaultKinds.Parse<BreachKind>(kind),
            SimulatedDrill.Run(DrillSetups.Lithgow, DrillSetups.Lithgow.Read($"steps = [{steps}]")).Breach?.Kind
        );

    /// <summary>
    /// Signal 2UM leads over 2AT at loop 2 and on to 1ST, of which it hears only in messages from loop 1.
    /// </summary>
    [Theory]
    [InlineData("loss")]
    [InlineData("corruption")]
    public void A_signal_meets_its_deadline_when_messages_are_lost_and_heartbeats_are_not(string fault)
    {
        var setup = new DrillSetup(Railways.Parse(PassingLoops.Write(2)));
        var rounds = Enumerable
            .Range(0, 1000)
            .Select(round =>
                $$"""
                    { at = {{round * 10}}s, do = "set signal 2UM", for = 8s }
                    { at = {{(round * 10) + 5}}s, fault = {{fault}}, rate = 30%, for = 2s }
                    { at = {{(round * 10) + 5}}s, fault = failed-track, target = 1ST, for = 2s }
                    """
            );

        var (statistics, breach, _) = SimulatedDrill.Run(
            setup,
            setup.Read($"nodes = [[loop-1], [loop-2]]\nsteps = [\n{string.Join('\n', rounds)}\n]")
        );

        Assert.Equal(BreachKind.NoTrainMoved, breach.Kind);
        Assert.InRange(statistics.ToStop.Count, 500, 1000);
    }

    /// <summary>
    /// Track B is just long enough for the warning at line speed, and a frozen node's outputs last for a second.
    /// </summary>
    [Fact]
    public void A_road_has_its_full_warning_when_a_node_freezes_as_the_train_strikes_in()
    {
        var setup = new DrillSetup(
            Railways.Parse(
                """
                railway.line-speed = 72km/h
                locations.line {
                  tracks {
                    Entry { from = 0m, to = 200m, up = boundary, down = Far }
                    Far { from = 200m, to = 1000m, up = Entry, down = A }
                    A { from = 1000m, to = 1100m, up = Far, down = B }
                    B { from = 1100m, to = 1595m, up = A, down = X }
                    X { from = 1595m, to = 1615m, up = B, down = Exit }
                    Exit { from = 1615m, to = 2000m, up = X, down = boundary }
                  }
                  box {}
                  signals.1 { on = Entry, facing = down }
                  crossings.Road { at = 1605m, tracks = X }
                }
                """
            )
        );

        Assert.All(Enumerable.Range(30, 20), tenths =>
        {
            var (statistics, breach, _) = SimulatedDrill.Run(
                setup,
                setup.Read(
                    $$"""
                    steps = [
                      { at = 0s, train = 1, to = Exit, length = 20m }
                      { at = 0s, await = A }
                      { at = {{tenths * 100}}ms, fault = pause, target = line, for = 5s }
                    ]
                    """
                )
            );

            Assert.Equal((null, 1), (breach, statistics.RoadsPassed));
        });
    }

    [Fact]
    public void A_crossing_that_fell_to_warning_while_its_node_was_frozen_does_not_stop_when_the_node_wakes()
    {
        var drill = DrillSetups.Granville.Read(
            """
            seed = 69
            nodes = [[sydenham, granville, yennora], [fairfield], [cabramatta]]
            steps = [
              { at = 0s, train = "fairfield/S18.8", to = "yennora/YA8AT", length = 20m }
              { at = 0s, await = "fairfield/FUP" }
              { at = 0s, fault = pause, target = fairfield, for = 52s }
            ]
            """
        );

        var (statistics, breach, _) = SimulatedDrill.Run(DrillSetups.Granville, drill);

        Assert.Null(breach);
        Assert.NotEqual(0, statistics.RoadsPassed);
    }

    [Fact]
    public void A_timer_in_a_node_that_was_taken_over_is_judged_by_its_own_clock() =>
        Assert.All(Enumerable.Range(1, 6), seed => Assert.Null(
                SimulatedDrill
                    .Run(
                        DrillSetups.Lithgow,
                        DrillSetups.Lithgow.Read(
                            $$"""
                            seed = {{seed}}
                            standbys = yes
                            steps = [
                              { at = 0s, train = F3, to = "Up Shunting Neck", length = 146m }
                              { at = 0s, await = "No 1 Up siding" }
                              { at = 0s, fault = actor-crash, target = "signal 51", for = 4s }
                              { at = 1s, do = "cancel signal 51", for = 14s }
                              { at = 1500ms, fault = takeover, target = lithgow-yard, for = 46s }
                            ]
                            """
                        )
                    )
                    .Breach
            ));

    [Fact]
    public void An_authority_is_protected_issued_and_given_up_before_the_drill_ends()
    {
        var setup = new DrillSetup(Railways.Parse(BranchLine.WithAuthorities));
        var purpose = setup.Interlocking.Purposes().First(each => each.Item.Kind == Kinds.Authority);
        var orders = setup
            .Guide.Witness(purpose)
            .Where(command => command is not Layout.Commands.Command.Wait)
            .Select(
                (command, index) => new Step.Do(TimeSpan.FromSeconds(10 * index), command, TimeSpan.FromMinutes(10))
            );

        var statistics = SimulatedDrill.Run(setup, new Drill(1, [], [.. orders])).Statistics;

        Assert.Equal(
            (1, statistics.Obeyed(Verbs.Request)),
            (statistics.Obeyed(Verbs.Issue), statistics.Obeyed(Verbs.GiveUp))
        );
    }
}
