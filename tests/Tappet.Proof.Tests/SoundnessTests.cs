namespace Tappet.Proof.Tests;

/// <summary>Nothing but a proof may give "proved".</summary>
public class SoundnessTests
{
    private static readonly Railway Wishful = Railways.Parse(
        SmallRailways.Panel + "invariants.wishful { never = \"points 1 reverse\" }"
    );

    [Theory]
    [InlineData("Panel")]
    [InlineData("Levers")]
    public void A_sound_railway_is_proved_and_usable(string layout)
    {
        var report = SmallRailways.Named(layout).Verify();

        Assert.Equal(CheckVerdict.ProvedGiven, report.Verdict);
        Assert.Empty(report.Property("points-in-route").Given);
        Assert.Equal([World.TrainsStopInTime], report.Property("run-through").Given);
    }

    [Fact]
    public void What_rests_on_an_assumption_is_violated_without_it()
    {
        var report = SmallRailways.Named("Panel").Verify(without: World.TrainsStopInTime);

        Assert.Equal(CheckVerdict.Violated, report.Property("run-through").Verdict);
        Assert.Equal(CheckVerdict.Proved, report.Property("points-in-route").Verdict);
    }

    [Theory]
    [InlineData("key K out and lever 6 restored", true)]
    [InlineData("key K out and lever 6 normal", false)]
    [InlineData("lever 1 reverse and lever 6 restored", false)]
    public void A_release_outlasts_its_key_though_its_handle_may_not(string never, bool holds)
    {
        var report = Railways
            .Parse(SmallRailways.Levers + $"invariants.kept {{ never = \"{never}\" }}")
            .Verify(safetyOnly: true);

        Assert.Equal(holds ? CheckVerdict.Proved : CheckVerdict.Violated, report.Property("kept").Verdict);
    }

    [Fact]
    public void False_lemmas_prove_nothing()
    {
        var interlocking = Wishful.BuildInterlocking();
        var frozen = new Model(interlocking).Variables.Select(variable => new Lemma(
            "it never changes",
            variable.Is(variable.Initial)
        ));

        var report = Wishful.Verify(interlocking, candidates: [new("anything", Expr.False), .. frozen]);

        Assert.Equal(CheckVerdict.Violated, report.Property("wishful").Verdict);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_refuter_that_lies_is_found_out(bool blamesDroppedLemma)
    {
        var model = new Model(Wishful.BuildInterlocking());
        var lemmas = new LemmaBase(
            model.Variables,
            model.Interlocking.Scheme.Points.SelectMany(points =>
                new Lemma[]
                {
                    new("believed", model.Interlocking.World.BladesOf(points.Id).Is(Blades.Normal)),
                    new("dropped", model.Interlocking.Works.Find<PointsRules>(points.Id).IsDriven(Lie.Normal)),
                }
            )
        );
        var checker = new Checker(new OrToolsSolver());
        var prover = new Prover(model, lemmas, checker, SmallRailways.Alone)
        {
            NewRefuter = all => new FalseRefuter(all, blamesDroppedLemma ? [-1, 1] : [-1, 0]),
        };

        var found = Assert.Throws<InvalidOperationException>(() =>
        {
            prover.Strengthen(prover.Nothing, lemma => lemma == 0, []);
            checker.Confirm(SmallRailways.Alone);
        });
        Assert.Contains("nothing is proved", found.Message);
    }

    [Theory]
    [InlineData("induction")]
    [InlineData("ruling out hazards")]
    [InlineData("checking")]
    [InlineData("finding witnesses")]
    public void Running_out_of_time_at_any_stage_is_undecided(string stage)
    {
        var railway = SmallRailways.Named("Panel");
        using var clock = new CancellationTokenSource();
        void Stop(StageProgress progress)
        {
            if (progress.Stage == stage)
            {
                clock.Cancel();
            }
        }

        var report = new Verifier(
            railway,
            railway.BuildInterlocking(),
            new Workers(clock.Token) { Threads = 1, Progress = Stop }
        ).Run();

        Assert.Equal(CheckVerdict.Undecided, report.Verdict);
        Assert.Equal(
            stage == "finding witnesses",
            report.Properties.Any(result => result.Verdict != CheckVerdict.Undecided)
        );
    }

    [Fact]
    public void An_undecided_property_names_the_lemma_that_failed_first_and_its_transition()
    {
        var railway = SmallRailways.Named("Panel");

        var result = new Verifier(railway, railway.BuildInterlocking(), SmallRailways.Alone)
        {
            Without = [World.TrainsStopInTime],
            Attempts = 0,
            SafetyOnly = true,
        }
            .Run()
            .Property("run-through");

        Assert.Equal(CheckVerdict.Undecided, result.Verdict);
        Assert.EndsWith("no train may pass once the time is up", result.FailedLemmas[0].Lemma);
        Assert.EndsWith("the approach-locking time is over", result.FailedLemmas[0].Transition);
    }

    [Fact]
    public void A_counterexample_that_does_not_replay_is_not_reported()
    {
        var report = new Verifier(Wishful, Wishful.BuildInterlocking(), SmallRailways.Alone)
        {
            Replays = (_, _) => false,
            Attempts = 2,
            SafetyOnly = true,
        }.Run();

        Assert.Equal(CheckVerdict.Undecided, report.Property("wishful").Verdict);
    }

    [Fact]
    public void An_oval_has_trains_although_it_has_no_boundary()
    {
        //   ,-- A --1>-- B --2>-- C --3>--,
        //   `-----------------------------'
        var railway = Railways.Parse(
            """
            locations.oval {
              box {}
              tracks {
                A { from = 0m, to = 500m, up = C, down = B }
                B { from = 500m, to = 1000m, up = A, down = C }
                C { from = 1000m, to = 1500m, up = B, down = A }
              }
              signals { 1 { on = A, facing = down }, 2 { on = B, facing = down }, 3 { on = C, facing = down } }
            }
            invariants.deserted { never = "track A occupied and track C occupied" }
            """
        );

        var report = railway.Verify();

        Assert.Equal(CheckVerdict.Violated, report.Property("deserted").Verdict);
        Assert.Equal(CheckVerdict.ProvedGiven, report.Property("collision").Verdict);
    }

    private sealed class FalseRefuter(LemmaBase lemmas, List<int> blamed) : Refuter(lemmas)
    {
        public override List<int> Refute() => blamed;
    }
}
