namespace Tappet.Logic.Tests;

public class FrameTests
{
    private const ulong Hash = 77;

    private static readonly TimeSpan Now = TimeSpan.FromSeconds(10);
    private static readonly LinkMessage Message = new(3, 4, Greeting: false, 5, 6, new Payload([1, 0]));
    private static readonly Frame Sound = Frame.Seal(1, 2, Hash, Now, Message);

    [Fact]
    public void A_frame_is_for_one_receiver_and_one_railway()
    {
        Assert.True(Sound.IsAcceptable(2, Hash, Now));
        Assert.False(Sound.IsAcceptable(3, Hash, Now));
        Assert.False(Sound.IsAcceptable(2, Hash + 1, Now));
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(1001, false)]
    [InlineData(-1001, false)]
    public void A_frame_has_an_age_limit(int milliseconds, bool acceptable) =>
        Assert.Equal(acceptable, Sound.IsAcceptable(2, Hash, Now + TimeSpan.FromMilliseconds(milliseconds)));

    [Fact]
    public void A_change_to_any_field_breaks_the_safety_code()
    {
        LinkMessage[] altered =
        [
            Message with
            {
                Session = 4,
            },
            Message with
            {
                PeerSession = 5,
            },
            Message with
            {
                Greeting = true,
            },
            Message with
            {
                Sequence = 6,
            },
            Message with
            {
                Acknowledged = 7,
            },
            Message with
            {
                Value = null,
            },
            Message with
            {
                Value = new([1, 1]),
            },
            Message with
            {
                Value = new([1, 0, 0]),
            },
        ];
        Frame[] frames =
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
            .. altered.Select(message => Sound with { Message = message }),
        ];

        Assert.All(frames, frame => Assert.False(frame.IsAcceptable(frame.To, frame.DataHash, Now)));
    }
}
