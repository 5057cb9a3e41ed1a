namespace Tappet.Signalling.Tests;

/// <summary>Blocking facilities and half pilot staffs on <see cref="BranchLine.WithAuthorities"/>.</summary>
public class BlockingTests
{
    private readonly TestBench bench = new(BranchLine.WithAuthorities);

    [Theory]
    [InlineData("signal 1", "set signal 1")]
    [InlineData("points 11", "call points 11 reverse")]
    [InlineData("release 71", "reverse release 71")]
    [InlineData("section line", "set signal 8")]
    [InlineData("signal 12", "set signal 12")]
    public void A_thing_stays_blocked_until_every_holder_has_lifted_their_block(string item, string use) =>
        bench.Play(
            $"""
            block {item} by "A Able" because track work
            block {item}
            block {item}
            restart all
            refuse {use}
            unblock {item}
            refuse {use}
            refuse unblock {item} by B Baker
            unblock {item} by a able
            expect blocking "{item}" is off
            {(item == "signal 12" ? "" : use)}
            """
        );

    [Theory]
    [InlineData("block", "unblock")]
    [InlineData("book out", "book in")]
    public void A_signal_goes_to_stop_at_once(string restrain, string free) =>
        bench.Play(
            $"""
            {restrain} signal 5
            expect signal 5 is stop
            {free} signal 5
            expect signal 5 is proceed
            """
        );

    [Theory]
    [InlineData("Gang #1", "Gang #2")]
    [InlineData("Gang", "Gang#2")]
    [InlineData("Gang A", "Gang \"A\"")]
    [InlineData("Gang A", "\"Gang  A\"")]
    [InlineData("Gang", "Gang:")]
    [InlineData("Shift 10:00", "Shift 10:30")]
    [InlineData("Rene", "René")]
    [InlineData("Gang 🚧", "Gang 🚂")]
    public void One_holder_cannot_lift_the_block_of_another_with_a_like_name(string one, string other) =>
        bench.Play(
            $"""
            block signal 1 by {one} because rail out
            block signal 1 by {other} because welding
            restart all
            unblock signal 1 by {other}
            expect blocking "signal 1" is on
            unblock signal 1 by {one}
            expect blocking "signal 1" is off
            """
        );

    [Fact]
    public void A_refusal_says_who_has_blocks()
    {
        bench.Play("block signal 1 by A because one\nblock signal 1 by B\nblock signal 1 by C");
        Assert.Equal(
            ["signal 1 can take no more", "it has A: one", "it has B", "it has C"],
            bench.Fail("block signal 1 by D").Reasons
        );
    }

    [Fact]
    public void A_half_staff_and_a_route_into_its_section_exclude_each_other() =>
        bench.Play(
            """
            set signal 8
            refuse take key "west half"
            cancel signal 8
            take key "west half"
            refuse set signal 8
            refuse set signal 3
            set signal 9
            restore key "west half"
            take key X
            refuse set signal 8
            set signal 3
            """
        );

    [Fact]
    public void Both_halves_make_one_pilot_staff_for_one_train() =>
        bench.Play(
            """
            take key "west half"
            refuse make staff line
            take key "east half"
            refuse give staff line to T1
            make staff line
            refuse restore key "east half"
            give staff line to T1
            refuse give staff line to T2
            refuse split staff line
            refuse return staff line by T2
            return staff line by T1
            split staff line
            restore key "east half"
            """
        );
}
