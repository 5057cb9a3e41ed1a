namespace Tappet.Drills.Tests;

/// <summary>Each history starts with automatic signal S18.7 at proceed, onto a track that another node has.</summary>
public class HistoryJudgeTests
{
    private readonly NodeLayout split = DrillSetups.Granville.Layouts.Of([
        ["cabramatta"],
    ]);
    private readonly Item signal = new("fairfield", Kinds.Signal, "S18.7");
    private readonly Item track = new("cabramatta", Kinds.Track, "S18.7A");
    private readonly DrillStatistics statistics = new();

    [Theory]
    [InlineData(0.9, false)]
    [InlineData(1.1, true)]
    public void A_signal_has_a_second_to_go_to_stop(double taken, bool isLate)
    {
        RecordedEvent[] causes =
        [
            new RecordedEvent.Shown(At(5), track, "occupied"),
            new RecordedEvent.Down(At(5), split.Keeper(track), true),
            new RecordedEvent.Cut(At(5), split.Keeper(track), split.Keeper(signal), true),
        ];

        Assert.All(causes, cause =>
            Assert.Equal(
                isLate ? BreachKind.LateStop : null,
                Judge(cause, new RecordedEvent.Shown(At(5 + taken), signal, "stop"))
            )
        );
        Assert.Equal(3, statistics.ToStop.Count);
    }

    [Theory]
    [InlineData(5.5, 1)]
    [InlineData(4.9, 0)]
    public void Only_a_stall_within_that_second_excuses_it(double stallEnded, int untimed)
    {
        var kind = Judge(
            new RecordedEvent.Shown(At(5), track, "occupied"),
            new RecordedEvent.Stall(At(stallEnded), At(0.3)),
            new RecordedEvent.Shown(At(7), signal, "stop")
        );

        Assert.Equal((untimed == 0 ? BreachKind.LateStop : null, untimed), (kind, statistics.StopsUntimed));
    }

    [Fact]
    public void An_acknowledged_command_must_be_in_a_journal()
    {
        Assert.Null(Judge(new RecordedEvent.Acknowledged(At(1), "kept", "set signal YA1")));
        Assert.Equal(BreachKind.Lost, Judge(new RecordedEvent.Acknowledged(At(1), "forgotten", "set signal YA1")));
    }

    [Fact]
    public void An_incident_in_any_field_fails_it() =>
        Assert.Equal(BreachKind.Accident, Judge(new RecordedEvent.Incident(At(1), "train T1 collided with train T2")));

    private static TimeSpan At(double seconds) => TimeSpan.FromSeconds(seconds);

    private BreachKind? Judge(params RecordedEvent[] history) =>
        new HistoryJudge(DrillSetups.Granville.Sightlines, split)
            .Judge(
                [new RecordedEvent.Shown(default, signal, "clear"), .. history],
                new HashSet<string> { "kept" },
                statistics
            )
            ?.Kind;
}
