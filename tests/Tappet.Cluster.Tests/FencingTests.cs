using FsCheck.Xunit;

namespace Tappet.Cluster.Tests;

public sealed class FencingTests
{
    private static readonly Item First = new("here", Kinds.Track, "1");
    private static readonly Item Second = new("here", Kinds.Track, "2");

    [Property(MaxTest = 500)]
    public void A_packet_is_never_taken_for_younger_than_it_is_whatever_the_other_clock_reads(
        int offset,
        byte outward,
        byte held,
        byte back
    )
    {
        var here = new Contact(1);
        var there = new Contact(2);
        var skew = Ms(offset * 1000);
        var sentAt = Ms(5 * (outward + held));
        there.Admit(here.Next(TimeSpan.Zero), skew + Ms(5 * outward));
        var born = here.Admit(there.Next(skew + sentAt), sentAt + Ms(5 * back));

        Assert.False(born > sentAt);
        Assert.False(born is not null && Ms(5 * back) > Contact.Limit);
        Assert.False(born is null && Ms(5 * (outward + held + back)) <= Contact.Limit);
    }

    [Fact]
    public void A_repeated_or_overtaken_packet_is_dropped_and_silence_comes_at_the_limit()
    {
        var here = new Contact(1);
        var there = new Contact(2);
        Assert.Null(here.Admit(there.Next(Ms(0)), Ms(0)));
        Assert.True(here.IsSilent(Ms(0)));

        there.Admit(here.Next(Ms(100)), Ms(100));
        var earlier = there.Next(Ms(110));
        var later = there.Next(Ms(120));
        Assert.Equal(
            [Ms(120), null, null],
            [here.Admit(later, Ms(130)), here.Admit(later, Ms(130)), here.Admit(earlier, Ms(130))]
        );
        Assert.Equal((false, true), (here.IsSilent(Ms(870)), here.IsSilent(Ms(871))));
    }

    [Fact]
    public void A_message_keeps_its_age_across_clocks_and_a_corrupt_one_is_not_resealed()
    {
        var message = LinkMessage.Seal(1, 2, 7, Ms(5000), new(1, 1, false, 1, 0, new Payload([1])));
        var stamp = new Stamp(2, 1, Ms(5300), 1, Ms(900), Messages: 2);

        Assert.Equal(
            Ms(600),
            Assert
                .Single(new Contact(1).Unpack([message with { From = 3 }, message], stamp, Ms(900), out bool isWhole))
                .SentAt
        );
        Assert.False(isWhole);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void The_loss_of_a_packet_is_a_break_only_if_it_carried_a_message(int messages, bool isWhole)
    {
        var here = new Contact(1);
        var there = new Contact(2);
        there.Next(Ms(0), messages);
        here.Unpack([], there.Next(Ms(250)), Ms(250), out bool afterLoss);
        here.Unpack([], there.Next(Ms(499)), Ms(499), out bool soonAfter);
        here.Unpack([], there.Next(Ms(500)), Ms(500), out bool afterThat);

        Assert.Equal((isWhole, isWhole, true), (afterLoss, soonAfter, afterThat));
    }

    [Fact]
    public void A_holder_stops_relying_on_its_lease_an_output_s_life_before_the_store_would_give_it_away()
    {
        var term = new LeaseTerm(1, Ms(0));
        var end = LeaseTerm.Term - WiredField.OutputLife;

        Assert.Equal((true, false), (term.Holds(end - Ms(1)), term.Holds(end)));
        Assert.True(term.Renewed(Ms(500), Ms(600)).Holds(end));
        Assert.False(term.Renewed(Ms(500), end).Holds(end));
    }

    [Fact]
    public void A_reader_sees_an_occupation_that_fell_between_packets_and_sees_a_track_occupied_before_the_last_clears()
    {
        var sender = new Telemetry([First, Second]);
        var reader = new Telemetry([First, Second]);
        sender.Note(Second, (byte)Occupancy.Clear);
        reader.Take(sender.Values, sender.Changes);

        sender.Note(First, (byte)Occupancy.Clear);
        sender.Note(Second, (byte)Occupancy.Occupied);
        Assert.Equal([(Second, 0), (First, 1)], reader.Take(sender.Values, sender.Changes));

        sender.Note(First, (byte)Occupancy.Occupied);
        sender.Note(First, (byte)Occupancy.Clear);
        Assert.Equal([(First, 0), (First, 1)], reader.Take(sender.Values, sender.Changes));
        Assert.Equal([(First, 0)], reader.Lose());
    }

    [Fact]
    public void An_input_that_lay_in_the_broker_s_buffer_is_not_believed_and_one_that_is_not_repeated_expires()
    {
        var freshness = new InputFreshness(count: 1, Ms(750));
        freshness.Mark(Ms(0));
        Assert.True(freshness.Take(0, 1, Ms(10)));
        Assert.Empty(freshness.Expire(Ms(750), out var until));
        Assert.Equal(Ms(750), until);
        Assert.Equal([0], freshness.Expire(Ms(751), out _));

        Assert.False(freshness.Take(0, 1, Ms(5000)));
        Assert.Equal(Telemetry.Safe, freshness.Values[0]);
        freshness.Mark(Ms(5000));
        Assert.True(freshness.Take(0, 1, Ms(5010)));
        Assert.Equal(1, freshness.Values[0]);
    }

    private static TimeSpan Ms(int milliseconds) => TimeSpan.FromMilliseconds(milliseconds);
}
