namespace Tappet.Field.Tests;

public class TrainTests
{
    private readonly TestBench bench = new(SampleLayouts.Junction);

    [Fact]
    public void A_train_covers_tracks_by_its_length_and_speed() =>
        bench.Play(
            """
            train T enters at signal 1 length 200m speed 36km/h
            wait 19s
            expect track A is occupied
            expect track B is occupied
            wait 1s
            expect track A is clear
            wait 79s
            expect train T is moving
            wait 1s
            expect train T is at signal 3
            """
        );

    [Fact]
    public void A_train_passes_no_signal_until_time_passes() =>
        bench.Play(
            """
            train T enters at signal 3 length 200m
            set signal 3 to 5
            expect signal 3 is caution
            expect track J is clear
            wait 1ms
            expect track J is occupied
            """
        );

    [Fact]
    public void A_train_follows_the_points_stops_at_the_buffers_and_can_come_back() =>
        bench.Play(
            """
            train T enters at signal 3 length 200m
            set signal 3 to Siding
            wait 10s
            refuse reverse train T
            wait 1m
            expect train T is on track Siding
            expect train T is standing
            reverse train T
            set signal 4
            wait 2m
            expect train T is at signal limit
            """
        );

    [Fact]
    public void A_train_cannot_reverse_unless_its_tail_is_behind_a_signal() =>
        bench.Play(
            """
            train T enters at signal 3 length 401m
            set signal 3 to Siding
            wait 1m
            refuse reverse train T
            """
        );

    [Theory]
    [InlineData("89s", "at signal 3")]
    [InlineData("91s", "on track J")]
    public void A_signal_put_back_is_passed_only_by_a_train_too_close_to_stop(string after, string where) =>
        bench.Play(
            $"""
            train T enters at signal 1 length 200m speed 36km/h       # it needs 100m to stop
            set signal 3 to 5
            wait {after}
            cancel signal 3
            wait 15s
            expect train T is {where}
            """
        );

    [Fact]
    public void A_dark_signal_stops_a_train() =>
        bench.Play(
            """
            fail signal 1
            train T enters at signal 1 length 200m
            wait 1m
            expect train T is at signal 1
            """
        );

    [Fact]
    public void A_train_by_hand_moves_only_when_told() =>
        bench.Play(
            """
            train T enters at signal 3 length 150m by hand
            refuse inch train T
            set signal 3 to 5
            wait 1m
            expect track J is clear
            move train T
            refuse inch train T               # J is shorter than the train
            move train T
            inch train T
            expect track B is clear
            expect track J is occupied
            inch train T
            expect track J is clear
            move train T
            draw up train T
            expect train T is at signal 5
            set signal 5
            move train T
            move train T
            expect train T is gone
            """
        );

    [Theory]
    [InlineData("train t enters at signal 5 length 10m", "there is already a train t")]
    [InlineData("train U enters at signal 5 length 1101m", "train T is on track B")]
    [InlineData(
        "train U enters at signal 4 length 301m",
        "a train of 301m does not fit behind signal 4 as the points lie"
    )]
    [InlineData("clear track B", "train T is on track B")]
    [InlineData("move train T", "train T cannot do that: it drives itself")]
    [InlineData("inch train T", "train T cannot do that: it drives itself")]
    [InlineData("remove train U", "there is no train U")]
    public void What_cannot_be_done_is_refused_with_the_reason(string line, string reason)
    {
        bench.Play("train T enters at signal 3 length 200m");

        Assert.Equal([reason], bench.Fail(line).Reasons);
    }
}
