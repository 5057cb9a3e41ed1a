using Xunit.Abstractions;

namespace Tappet.Logic.Tests;

/// <summary>
/// The prover takes each link for a one-slot register. These checks are exhaustive only within the bounds given.
/// </summary>
public class OneSlotRegisterTests(ITestOutputHelper output)
{
    private const string Stale = "a value was taken in that is not the one in the slot";

    [Theory]
    [InlineData(3, 3, 3)]
    [InlineData(2, 0, 4)]
    public void Only_the_value_in_the_slot_is_ever_taken_in_and_it_gets_through_in_the_end(
        int oneWay,
        int otherWay,
        int restarts
    )
    {
        var explorer = new LinkExplorer([oneWay, otherWay], restarts);

        Assert.Null(explorer.FindBreach());
        output.WriteLine($"{explorer.States} states");
        Assert.InRange(explorer.States, 1000, int.MaxValue);
    }

    [Fact]
    public void Sending_before_the_last_value_is_acknowledged_is_caught() =>
        Assert.Equal(
            Stale,
            new LinkExplorer([2, 0], 0)
            {
                Offer = (end, value) =>
                    end.Slot?.Values[0] == value ? end : (end with { InFlight = false }).Offer([value]),
            }.FindBreach()
        );

    [Fact]
    public void Sending_before_the_old_session_is_shut_out_is_caught() =>
        Assert.Equal(
            Stale,
            new LinkExplorer([2, 0], 1)
            {
                Offer = (end, value) =>
                    (end with { Confirmed = true }).Offer([value]) with
                    {
                        Confirmed = end.Confirmed,
                    },
            }.FindBreach()
        );

    [Fact]
    public void Ignoring_sequence_numbers_is_caught() =>
        Assert.Equal(
            Stale,
            new LinkExplorer([2, 0], 0)
            {
                Receive = (end, state) => (state.Value is null ? end : end with { Received = 0 }).Receive(state),
            }.FindBreach()
        );

    [Fact]
    public void Taking_messages_meant_for_an_earlier_session_is_caught() =>
        Assert.NotNull(
            new LinkExplorer([2, 0], 1)
            {
                Receive = (end, state) =>
                    end.Receive(state.Value is null ? state : state with { PeerSession = end.Session }),
            }.FindBreach()
        );

    [Fact]
    public void Never_answering_is_caught() =>
        Assert.Equal(
            "the ends never agree",
            new LinkExplorer([1, 0], 0)
            {
                Receive = (end, state) => end.Receive(state) with { Reply = false },
            }.FindBreach()
        );
}
