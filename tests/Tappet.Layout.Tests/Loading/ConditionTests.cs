namespace Tappet.Layout.Tests.Loading;

public class ConditionTests
{
    [Theory]
    [InlineData(
        "lever 1 normal or lever 2 reverse and not key K out",
        "(lever 1 normal or (lever 2 reverse and not key K out))"
    )]
    [InlineData(
        "(lever 1 normal or switch F reverse)and(hold main on)",
        "((lever 1 normal or switch F reverse) and hold main on)"
    )]
    [InlineData("POINTS 1 ARE Reverse AND Track si ding is not clear", "(points 1 reverse and not track Siding clear)")]
    [InlineData(
        "crossing 'Road' is closed or track east/C occupied or track east/'C' clear",
        "(crossing Road closed or track C occupied or track C clear)"
    )]
    [InlineData(
        "signal \\\"H\\\" proceed or frame G unlocked or lever 9 reverse",
        "(signal H proceed or frame G unlocked or lever 9 reverse)"
    )]
    public void A_condition_is_read_as_it_is_spoken(string written, string meant) =>
        Assert.Equal(
            $"lit while {meant}",
            Railways.Parse(Sample.With("track B clear", written)).Describe(Kinds.Lamp, "ready")
        );

    [Theory]
    [InlineData("»\"\"", "the condition is empty. Write one, such as \"lever 3 reverse\", or remove the key.")]
    [InlineData(
        "\"»levr 3 normal\"",
        "\"levr\" is not a kind of item that a condition can name. Did you mean \"lever\"?"
    )]
    [InlineData("\"lever 3 normal or track »Sidng clear\"", "there is no track \"Sidng\". Did you mean \"Siding\"?")]
    [InlineData("\"lever 3 »revrese\"", "\"revrese\" is not a state of a lever. Did you mean \"reverse\"?")]
    [InlineData(
        "\"»lever 3\"",
        "\"lever 3\" needs both a name and a state. Write a kind, a name and a state, as in \"lever 3 reverse\"."
    )]
    [InlineData(
        "\"lever 3 normal »lever 4 normal\"",
        "\"lever\" is not joined to what comes before it. Put \"and\" or \"or\" before it."
    )]
    [InlineData(
        "\"(lever 3 normal) »lever 4 normal\"",
        "\"lever\" is not joined to what comes before it. Put \"and\" or \"or\" before it."
    )]
    [InlineData("\"lever 3 normal »or\"", "the condition stops after \"or\". Finish it, or remove that.")]
    [InlineData(
        "\"lever 3 normal or »and lever 4 normal\"",
        "something is missing before \"and\". Write a kind, a name and a state, as in \"lever 3 reverse\"."
    )]
    [InlineData("\"not »(lever 3 normal\"", "this bracket is not closed. Add \")\".")]
    [InlineData("\"lever 3 normal»)\"", "this bracket closes nothing. Remove it, or add \"(\" before it.")]
    [InlineData("\"lever »'3 normal\"", "this quote is not closed. Add ' after the name.")]
    [InlineData("\"lever »2 normal\"", "lever 2 cannot be locked by itself. Name another lever, or remove this part.")]
    [InlineData(
        "\"lever »9 reverse\"",
        "lever 9 is in box east, and its position is only hearsay in box west. Locking works within one frame. Between frames, use a key or \"accepted-by\"."
    )]
    [InlineData(
        "\"signal »End stop\"",
        "signal End has no state, because it is a limit sign. Remove this part of the condition."
    )]
    [InlineData("\"track \\\"B\\\" »clera\"", "\"clera\" is not a state of a track. Did you mean \"clear\"?")]
    [InlineData("lever 3 normal or  track B »clera", "\"clera\" is not a state of a track. Did you mean \"clear\"?")]
    [InlineData(
        "\"\"\"lever 3 normal\n   or track B »clera\"\"\"",
        "\"clera\" is not a state of a track. Did you mean \"clear\"?"
    )]
    public void A_fault_points_inside_the_string(string condition, string fault) =>
        Sample.With("\"lever 3 normal\"", condition).ShouldHaveFaults(fault);

    [Fact]
    public void A_fault_in_a_substitution_is_reported_once_where_it_was_written() =>
        (
            "define.shared = \"track B »clera\"\n"
            + Sample
                .With("\"lever 3 normal\"", "\"lever 3 normal or \"${define.shared}")
                .Swap("\"track B clear\"", "${define.shared}")
        ).ShouldHaveFaults("\"clera\" is not a state of a track. Did you mean \"clear\"?");

    [Fact]
    public void Every_wrong_name_in_one_condition_is_reported() =>
        Sample
            .With("track B clear", "key »Q in or hold »mian on")
            .ShouldHaveFaults(
                "there is no key \"Q\". Expected \"K\".",
                "there is no hold \"mian\". Did you mean \"main\"?"
            );

    [Fact]
    public void Nesting_is_bounded() =>
        Sample
            .With("track B clear", $"{new string('(', 33)}»{new string('(', 20_000)}")
            .ShouldHaveFaults("the condition is nested more than 32 deep. Write it with fewer brackets.");

    [Fact]
    public void A_signal_cannot_hold_itself() =>
        Sample
            .WithAtWest("signals.H.held-while = \"signal »H proceed\"")
            .ShouldHaveFaults("signal H cannot be held by itself. Name another signal, or remove this part.");

    [Fact]
    public void A_passive_crossing_has_no_state() =>
        Sample
            .WithAtWest("crossings.Path.protection = passive, signals.H.held-while = \"crossing »Path idle\"")
            .ShouldHaveFaults("crossing Path has no state, because it is passive. Remove this part of the condition.");
}
