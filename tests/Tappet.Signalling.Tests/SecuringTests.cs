namespace Tappet.Signalling.Tests;

/// <summary>The points, keys and ground frame of <see cref="BranchLine"/>.</summary>
public class SecuringTests
{
    private const string Open = """
        reverse release 71
        take key duplex
        unlock frame G

        """;

    private readonly TestBench bench = new(BranchLine.Data);

    [Fact]
    public void Points_with_a_button_move_only_when_it_is_held_while_they_are_called() =>
        bench.Play(
            """
            press button "11 operate" for 2s
            call points 11 reverse
            expect lamp "11 free" is flashing
            press button "11 operate" for 1999ms
            expect points 11 is normal
            press button "11 operate" for 2s
            expect lamp "11 free" is dark
            wait 4s
            expect points 11 is reverse
            """
        );

    [Theory]
    [InlineData("clip", "unclip")]
    [InlineData("book out", "book in")]
    public void Secured_points_serve_routes_only_as_they_lie(string secure, string free) =>
        bench.Play(
            $"""
            {secure} points 11
            refuse call points 11 reverse
            refuse set signal 1 to Bay
            set signal 1 to 3
            expect signal 1 is proceed
            cancel signal 1
            {free} points 11
            call points 11 reverse
            """
        );

    [Fact]
    public void Points_are_wound_only_with_their_key_out_and_no_route_over_them() =>
        bench.Play(
            """
            refuse wind points 11 reverse
            set signal 1
            take key ESML
            expect signal 1 is stop
            refuse wind points 11 reverse
            cancel signal 1
            wind points 11 reverse
            wait 4s
            expect points 11 is reverse
            refuse set signal 4
            restore key ESML
            set signal 4
            """
        );

    [Fact]
    public void A_duplex_key_traps_the_key_that_freed_it() =>
        bench.Play(
            """
            take key duplex
            refuse restore key operator
            restore key duplex
            restore key operator
            refuse take key duplex
            """
        );

    [Fact]
    public void A_lever_with_its_own_key_is_not_freed_by_the_other() =>
        bench.Play(
            """
            reverse release 71
            unlock frame G
            refuse take key duplex
            press button "G release" for 1s
            refuse reverse lever 1G
            """
        );

    [Fact]
    public void A_window_frees_a_lever_for_its_time_and_no_longer() =>
        bench.Play(
            Open
                + """
                press button "G release" for 999ms
                refuse reverse lever 1G
                press button "G release" for 1s
                wait 9999ms
                reverse lever 1G
                refuse normal release 71
                wait 1ms
                normal lever 1G
                refuse reverse lever 1G
                normal release 71
                """
        );

    [Fact]
    public void Neither_a_restart_nor_a_button_held_down_lengthens_a_window() =>
        bench.Play(
            Open
                + """
                press button "G release" for 11s
                refuse reverse lever 1G
                press button "G release" for 1s
                restart frame G
                refuse reverse lever 1G
                """
        );

    [Fact]
    public void A_frame_needs_its_release_and_to_be_booked_in() =>
        bench.Play(
            """
            book out frame G
            refuse unlock frame G
            book in frame G
            take key duplex
            unlock frame G
            press button "G release" for 1s
            refuse reverse lever 1G
            """
        );
}
