using Tappet.Layout.Commands;

namespace Tappet.Signalling.Tests;

/// <summary>The authorities of <see cref="BranchLine.WithAuthorities"/>.</summary>
public class AuthorityTests
{
    private const string OnTheSection = "request toa 7 for A Able on section line\n";
    private const string InTheLoop = "request toa 1 for A Able between signal 8 and signal 9\n";

    private readonly TestBench bench = new(BranchLine.WithAuthorities);

    [Fact]
    public void Issue_is_refused_while_any_way_in_is_open_and_each_is_named_with_what_would_close_it()
    {
        bench.Play(InTheLoop);
        Assert.Equal(
            [
                "it cannot be issued: the way onto track N from signal 7 is open: it needs (signal 7 blocked or points G clipped reverse)",
                "it cannot be issued: the way onto track N from signal 10 is open: it needs signal 10 blocked",
            ],
            bench.Fail("issue authority 1 in area east").Reasons
        );
        bench.Play(
            """
            block signal 7
            refuse issue authority 1 in area east
            block signal 10
            issue authority 1 in area east
            expect authority 1 in area east is in-force
            expect worksite N is in-force
            """
        );
    }

    [Fact]
    public void An_authority_that_was_requested_with_its_area_can_be_given_up() =>
        bench.Play(
            """
            at east
            request toa 12 in area east for "A Able" between signal 8 and signal 9
            expect authority 12 is requested
            give up authority 12
            expect authority 12 is ended
            """
        );

    [Fact]
    public void A_number_that_has_an_area_inside_its_quotes_is_another_number() =>
        bench.Play(
            """
            request toa "12 in area east" for A between signal 8 and signal 9
            request toa 12 for B between signal 8 and signal 9
            give up authority "12 in area east" in area east
            expect authority "12 in area east" in area east is ended
            expect authority 12 in area east is requested
            """
        );

    [Fact]
    public void Two_authorities_share_a_block_and_giving_up_one_leaves_it() =>
        bench.Play(
            InTheLoop
                + """
                request toa 2 for B Baker between points G and signal 10
                block signal 7
                block signal 10
                issue authority 1 in area east
                issue authority 2 in area east
                give up authority 1 in area east
                restart all
                refuse unblock signal 7
                expect authority 1 in area east is ended
                expect authority 2 in area east is in-force
                give up authority 2 in area east
                unblock signal 7
                set signal 7
                """
        );

    [Fact]
    public void A_holder_may_lift_their_own_block_while_another_stays() =>
        bench.Play(
            InTheLoop
                + """
                block signal 7 by A
                block signal 7 by B
                unblock signal 7 by A
                refuse unblock signal 7 by B
                """
        );

    [Fact]
    public void Only_the_protection_that_the_area_allows_counts() =>
        bench.Play(
            OnTheSection
                + """
                block signal 3
                block signal 8
                block signal 12
                refuse issue authority 7 in area west
                take key "east half"
                issue authority 7 in area west
                expect signal 5 is stop
                refuse restore key "east half"
                give up authority 7 in area west
                expect signal 5 is proceed
                restore key "east half"
                """
        );

    [Fact]
    public void Protection_at_a_neighbour_stays_on_when_the_link_is_cut() =>
        bench.Play(
            OnTheSection
                + """
                book out signal 3
                book out signal 8
                clip points G
                issue authority 7 in area west
                fail link east
                wait 1h
                give up authority 7 in area west
                refuse book in signal 8
                repair link east
                book in signal 8
                """
        );

    [Fact]
    public void It_waits_for_a_route_that_is_already_set() =>
        bench.Play(
            "set signal 10\n"
                + InTheLoop
                + """
                block signal 7
                block signal 10
                refuse issue authority 1 in area east
                cancel signal 10
                issue authority 1 in area east
                """
        );

    [Fact]
    public void A_track_that_reads_occupied_needs_a_confirmation() =>
        bench.Play(
            "fail track N\nrefuse confirm track N clear\n"
                + InTheLoop
                + """
                block signal 7
                block signal 10
                refuse issue authority 1 in area east
                confirm track N clear
                issue authority 1 in area east
                """
        );

    [Fact]
    public void A_way_in_from_outside_needs_the_neighbours_assurance() =>
        bench.Play(
            """
            request toa 1 for A between signal 10 and track E
            block signal 9
            refuse issue authority 1 in area east
            confirm neighbour-assurance for authority 1 in area east
            issue authority 1 in area east
            """
        );

    [Fact]
    public void Only_a_place_that_has_control_may_issue() =>
        bench.Play(
            """
            refuse request lookout 1 for A on section line from east
            refuse request lookout 1 for A on section line from west
            expect authority 1 in area west is ended
            request lookout 1 for A on section line from centre
            refuse request toa 1 for B on section line
            refuse issue authority 1 in area west
            confirm gates-locked for authority 1 in area west
            issue authority 1 in area west from centre
            expect signal 5 is proceed
            wait 2h
            expect authority 1 in area west is overdue
            """
        );

    [Fact]
    public void A_vehicle_that_track_circuits_miss_is_block_worked_and_has_the_line_to_itself() =>
        bench.Play(
            """
            at west
            train V enters at signal 3 length 10m by hand
            train V is insulated
            request block-working 1 for V on section line
            block signal 3
            block signal 8
            block signal 12
            refuse confirm arrived-complete for authority 1
            issue authority 1
            train V passes signal at stop
            expect track S1 is clear
            take key "west half"
            request toa 2 for A on section line
            refuse issue authority 2
            refuse give up authority 1
            remove train V
            confirm arrived-complete for authority 1
            give up authority 1
            issue authority 2
            """
        );

    [Theory]
    [InlineData("request toa 1 for A between signal 3 and signal 6", "no track lies between signal 3 and signal 6")]
    [InlineData("request toa 1 for A between signal 3 and signal 33", "there is no signal \"33\"")]
    [InlineData(
        "request toa 1 for A between signal 5 and signal 9",
        "these limits reach from area west into area east at track G"
    )]
    [InlineData("request twa 1 for A between signal 8 and signal 9", "area east has no \"twa\" to request")]
    [InlineData("issue authority 1", "authority 1 could be in any of several areas")]
    public void Bad_limits_are_not_understood(string line, string message) =>
        Assert.Equal(message, Assert.Throws<NotUnderstoodException>(() => bench.Read(line)).Message);
}
