namespace Tappet.Signalling.Tests;

/// <summary>The single line of <see cref="BranchLine"/>, which has an automatic signal in the middle.</summary>
public class SectionTests
{
    private readonly TestBench bench = new(BranchLine.Data);

    [Fact]
    public void The_automatic_signal_stands_down_for_a_route_the_other_way() =>
        bench.Play(
            """
            expect signal 5 is proceed
            set signal 8
            expect section line is up
            expect signal 5 is stop
            expect signal 8 is proceed
            refuse set signal 3
            cancel signal 8
            expect section line is free
            expect signal 5 is proceed
            """
        );

    [Fact]
    public void A_train_holds_the_direction_after_its_route_is_free() =>
        bench.Play(
            """
            set signal 3
            wait 60s
            train T enters at signal 3 length 100m by hand
            move train T
            inch train T
            expect route "3 to 5" is free
            expect section line is down
            refuse set signal 8
            restart all
            refuse set signal 8
            remove train T
            set signal 8
            expect signal 8 is proceed
            """
        );

    [Fact]
    public void Nothing_is_let_into_a_section_that_reads_occupied_with_no_direction() =>
        bench.Play(
            """
            occupy track S3
            refuse set signal 3
            """
        );

    [Fact]
    public void Of_two_routes_asked_for_at_once_exactly_one_is_set() =>
        bench.Play(
            """
            delay messages from box west to signal 3
            delay messages from box east to signal 8
            set signal 3
            set signal 8
            deliver messages
            wait 60s
            expect signal 8 is proceed
            expect route "3 to 5" is free
            """
        );

    [Fact]
    public void Its_condition_holds_the_signals_that_lead_in() =>
        bench.Play(
            """
            set signal 8
            take key staff
            expect signal 8 is stop
            restore key staff
            expect signal 8 is proceed
            """
        );
}
