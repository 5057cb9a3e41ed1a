namespace Tappet.Field.Tests;

public class AxleCounterTests
{
    private const string Authorise = "authorise reset of counter Road";

    private readonly TestBench bench = new(Wayside.Data);

    [Theory]
    [InlineData("left, 1s, right, 1s, centre", "clear")]
    [InlineData("left, 999ms, right, 1s, centre", "occupied")]
    [InlineData("left, 1s, right, 999ms, centre", "occupied")]
    [InlineData("left, 1s, right, 1m", "occupied")]
    [InlineData("right, 1s, left, 1s, centre", "occupied")]
    [InlineData("left, 1s, centre, right, 1s, centre", "occupied")]
    [InlineData("left, 1s, right, left, right, 1s, centre", "occupied")]
    [InlineData("left, 1s, right, 1s, left, centre", "occupied")]
    [InlineData("left, 500ms, restart all, 500ms, right, 1s, centre", "occupied")]
    [InlineData("left, 1s, right, 1s, restart all, 1s, centre", "occupied")]
    [InlineData("left, 1s, restart all, 1s, right, 1s, centre", "clear")]
    [InlineData("left, 1s, right, 1s, cancel reset of counter Road, centre", "occupied")]
    [InlineData("cancel reset of counter Road, left, 1s, " + Authorise + ", right, 1s, centre", "occupied")]
    public void Only_the_whole_sequence_under_authority_clears_a_miscount(string steps, string reads) =>
        bench.Play(
            $"""
            fail track C
            {Authorise}
            {Lines(steps)}
            expect track C is {reads}
            """
        );

    [Fact]
    public void One_reset_uses_the_authority_up_and_repair_is_no_reset() =>
        bench.Play(
            $"""
            {Authorise}
            {Reset}
            expect counter Road is reset
            fail track C
            repair track C
            {Reset}
            expect track C is occupied
            {Authorise}
            {Reset}
            expect track C is clear
            """
        );

    [Fact]
    public void A_reset_clears_neither_a_track_with_a_train_on_it_nor_another_counters() =>
        bench.Play(
            $"""
            train T1 enters at signal 3 length 100m by hand
            fail track C
            fail track R
            fail track D
            {Authorise}
            {Reset}
            expect track R is clear
            expect track C is occupied
            expect track D is occupied
            remove train T1
            expect track C is occupied
            """
        );

    private static string Reset => Lines("left, 1s, right, 1s, centre");

    private static string Lines(string steps) =>
        string.Join(
            '\n',
            steps
                .Split(", ")
                .Select(step =>
                    char.IsDigit(step[0]) ? $"wait {step}"
                    : step.Contains(' ') ? step
                    : $"turn switch \"Road reset\" {step}"
                )
        );
}
