namespace Tappet.Logic.Tests;

public class LinkMessageTests
{
    private const ulong Hash = 77;

    private static readonly TimeSpan Now = TimeSpan.FromSeconds(10);
    private static readonly LinkState State = new(3, 4, Greeting: false, 5, 6, new Payload([1, 0]));
    private static readonly LinkMessage Sound = LinkMessage.Seal(1, 2, Hash, Now, State);

    [Fact]
    public void A_message_is_for_one_receiver_and_one_railway()
    {
        Assert.True(Sound.IsAcceptable(2, Hash, Now));
        Assert.False(Sound.IsAcceptable(3, Hash, Now));
        Assert.False(Sound.IsAcceptable(2, Hash + 1, Now));
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(1001, false)]
    [InlineData(-1001, false)]
    public void A_message_has_an_age_limit(int milliseconds, bool acceptable) =>
        Assert.Equal(acceptable, Sound.IsAcceptable(2, Hash, Now + TimeSpan.FromMilliseconds(milliseconds)));

    [Fact]
    public void A_change_to_any_field_breaks_the_safety_code()
    {
        LinkState[] altered =
        [
            State with
            {
                Session = 4,
            },
            State with
            {
                PeerSession = 5,
            },
            State with
            {
                Greeting = true,
            },
            State with
            {
                Sequence = 6,
            },
            State with
            {
                Acknowledged = 7,
            },
            State with
            {
                Value = null,
            },
            State with
            {
                Value = new([1, 1]),
            },
            State with
            {
                Value = new([1, 0, 0]),
            },
        ];
        LinkMessage[] messages =
        [
            Sound with
            {
                From = 0,
            },
            Sound with
            {
                To = 0,
            },
            Sound with
            {
                DataHash = 0,
            },
            Sound with
            {
                SentAt = Now + TimeSpan.FromTicks(1),
            },
            .. altered.Select(state => Sound with { State = state }),
        ];

        Assert.All(messages, message => Assert.False(message.IsAcceptable(message.To, message.DataHash, Now)));
    }
}
