using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using Tappet.Layout.Commands;

namespace Tappet.Layout.Tests.Commands;

/// <summary>Holders, reasons, authority numbers and train names, and the clauses and comments beside them.</summary>
public class FreeTextTests
{
    private const string Block = "block signal 95.5 ";
    private const string Limits = "between signal 95.5 and signal 95.7";
    private const string InArea = "in area lithgow-coal-stage";
    private const string From = "from lithgow-coal-stage";
    private const string Refused = "(refused)";

    private static readonly Catalogue Lithgow = CatalogueOf(Railways.Load("lithgow"));

    /// <summary>Each form that has free text, with @ for the text.</summary>
    private static readonly string[] FormsWithText =
    [
        Block + "by @ because @",
        Block + "because @ by @",
        Block + "because @",
        "refuse unblock signal 95.5 by @",
        $"request toa @ for @ {Limits}",
        $"request toa @ {InArea} for @ {Limits} via track 95.5A {From}",
        $"request toa @ {InArea}",
        "add track 95.5A to authority @",
        $"confirm bank-rules-kept for authority @ {InArea}",
        $"issue authority @ {InArea} {From}",
        $"give up authority @ {InArea}",
        $"expect authority @ {InArea} is not ended",
        "train @ enters at signal 94.3 length 60m by hand",
        "train @ is no longer insulated",
        "train @ has insulated",
        "train @ cannot stop",
        "train @ passes signal at stop",
        "draw up train @",
        "move train @",
        "divide train @ into @ and @ at 20m",
        "couple train @ to @",
        "expect train @ is not on track 95.5A",
        "expect train @ is gone",
    ];

    private static readonly Gen<string> Keywords = Gen.Elements(
        CommandReader.Patterns.SelectMany(pattern => pattern.Split(' ', '|')).Distinct()
    );

    private static readonly Gen<string> Fragments = Gen.OneOf(
        Gen.Elements("#", " # ", "\"", "\"\"", "“", "”", "'", "\\", " ", "  ", ":", "1", "é", "🚧", "\u00A0", "\u200B"),
        Gen.Elements(" because ", " by ", " for ", " between ", $" {InArea}", $" {From}"),
        Keywords,
        Keywords.Select(keyword => keyword.ToUpperInvariant()),
        Gen.Choose(' ', 0xD7FF).Select(code => $"{(char)code}")
    );

    private static readonly Gen<string> Texts =
        from count in Gen.Elements(1, 1, 2, 3, 8)
        from fragments in Fragments.ListOf(count)
        select string.Concat(fragments);

    [Property(MaxTest = 300)]
    public Property Any_text_in_quotes_is_kept_and_its_command_reads_back_as_itself() =>
        Prop.ForAll(Texts.Where(CanBeHolder).ToArbitrary(), text => Assert.All(FormsWithText, form =>
            {
                var command = Read(form.Replace("@", Words.InQuotes(text)));
                Assert.Contains(text, TextsOf(command));
                AssertReadsBack(command);
            }));

    [Property(MaxTest = 300)]
    public Property Any_text_without_quotes_is_refused_or_makes_a_command_that_reads_back_as_itself() =>
        Prop.ForAll(Texts.ToArbitrary(), text => Assert.All(FormsWithText, form =>
            {
                Command command = null;
                var fault = Record.Exception(() => command = Read(form.Replace("@", text)));
                if (fault is null)
                {
                    AssertReadsBack(command);
                }
                else
                {
                    Assert.IsType<NotUnderstoodException>(fault);
                }
            }));

    [Theory]
    [InlineData("Gang #1")]
    [InlineData("Gang#1")]
    [InlineData("#1")]
    [InlineData("C# crew")]
    [InlineData("Gang #north #2")]
    [InlineData("Bob \"Digger\" Smith")]
    [InlineData("\"Digger\" Smith")]
    [InlineData("Bob (“Digger”)")]
    [InlineData("6\" gang")]
    [InlineData("'O'Néill' 🚧")]
    [InlineData("A\\B\\")]
    [InlineData("10:30")]
    public void Text_without_quotes_round_it_is_kept_in_every_form(string text) =>
        Assert.All(FormsWithText.Where(form => !form.Contains("because @ by")), form =>
            Assert.Contains(text, TextsOf(Read(form.Replace("@", text))))
        );

    [Theory]
    [InlineData("by Gang #1 because rail out", "Gang #1", "rail out")]
    [InlineData("by Gang #1 because rail #2   # a comment", "Gang #1", "rail #2")]
    [InlineData("by Gang because rail # 5", "Gang", "rail # 5")]
    [InlineData("by Gang because rail out # an \"open quote", "Gang", "rail out")]
    [InlineData("by \"Gang\" #1", "\"Gang\" #1", "")]
    [InlineData("by “Gang \"A\"” because \"“B”  C\"", "Gang \"A\"", "“B”  C")]
    [InlineData("by \"A Able” because \"C:\\\"", "A Able", "C:\\")]
    [InlineData("by\"A Able\" because  two   spaces", "A Able", "two spaces")]
    [InlineData("by A because hit by T1 in area jhr", "A", "hit by T1 in area jhr")]
    [InlineData("by A because water from zig-zag for days", "A", "water from zig-zag for days")]
    [InlineData("by A because water from zig-zag #2 tank", "A", "water from zig-zag #2 tank")]
    [InlineData("because hit by a truck", "signaller", "hit by a truck")]
    [InlineData("because \"rail out\" by Gang #1", "Gang #1", "rail out")]
    [InlineData("because rail out by \"Gang 1\"", "Gang 1", "rail out")]
    public void A_block_has_the_holder_and_reason_that_were_typed(string rest, string holder, string reason) =>
        Assert.Equal([holder, reason], TextsOf(Read(Block + rest)));

    [Theory]
    [InlineData("Gang #north", "Gang #north", "Gang #north", "Gang #north")]
    [InlineData("Gang   #1", "Gang #1", "Gang #1", "Gang #1")]
    [InlineData("Gang   # a comment", "Gang", "Gang", "Gang # a comment")]
    [InlineData("Gang\t#a comment", "Gang", "Gang", "Gang #a comment")]
    [InlineData("Gang # a comment", "Gang", "Gang # a comment", "Gang # a comment")]
    [InlineData("Gang # 1", Refused, "Gang # 1", "Gang # 1")]
    [InlineData("Gang # North", Refused, "Gang # North", "Gang # North")]
    [InlineData("Gang # two because rail out", Refused, "Gang # two", "Gang # two")]
    [InlineData("Gang   # B", Refused, Refused, "Gang # B")]
    [InlineData("\"Gang\" # 1", "Gang", "Gang", "Gang")]
    public void A_hash_after_a_holder_is_judged_by_where_the_line_is_given(
        string typed,
        string inScenario,
        string atPrompt,
        string sent
    )
    {
        Assert.Equal(inScenario, HolderOrRefusal(typed, CommentsAfterText.Spaced));
        Assert.Equal(atPrompt, HolderOrRefusal(typed, CommentsAfterText.SetApart));
        Assert.Equal(sent, HolderOrRefusal(typed, CommentsAfterText.None));
    }

    [Theory]
    [InlineData("wait 5s")]
    [InlineData("block signal 95.5")]
    [InlineData($"request toa 12 for \"A\" {Limits}")]
    [InlineData($"issue authority 12 {InArea}")]
    [InlineData("expect train T1 is gone")]
    public void Any_hash_after_what_is_not_free_text_starts_a_comment(string line) =>
        Assert.All(["#1", " #why", " # 1"], comment =>
            Assert.Equal(line, Write(Read(line + comment, CommentsAfterText.None)))
        );

    [Theory]
    [InlineData("move train T1 #onwards", "T1")]
    [InlineData("move train T1 #draw up to the signal", "T1")]
    [InlineData("move train T #1", "T #1")]
    [InlineData("move train T #B", "T #B")]
    [InlineData("give up authority 12 #all clear", "12")]
    [InlineData("give up authority 12 #north", "12 #north")]
    public void A_scenario_may_have_a_remark_close_after_a_train_or_a_number(string line, string text) =>
        Assert.Contains(text, TextsOf(Read(line, CommentsAfterText.Spaced, "lithgow-coal-stage")));

    [Theory]
    [InlineData($"request toa 12 {InArea} {From} for A {Limits} via track 95.5A")]
    [InlineData($"request toa 12 {From} IN  AREA \"Lithgow-Coal-Stage\" for A via track 95.5A {Limits}")]
    [InlineData($"request toa 12 for A {InArea} {From} via track 95.5A {Limits}")]
    [InlineData($"request toa 12 for A {Limits} {InArea} via track 95.5A {From}")]
    [InlineData($"request toa 12 for A {Limits} via track 95.5A {From} {InArea}")]
    public void A_clause_may_follow_any_blank_of_a_request(string line) =>
        Assert.Equal($"request toa 12 for \"A\" {Limits} via track 95.5A {From}", Write(Read(line)));

    [Theory]
    [InlineData($"add track 95.5A to authority 12 {InArea}", "add track 95.5A to authority 12")]
    [InlineData($"issue authority 12 {From} {InArea}", $"issue authority 12 {InArea} {From}")]
    [InlineData($"expect authority 12 is ended {InArea}", $"expect authority 12 {InArea} is ended")]
    [InlineData($"request toa 12 for Gang in area 5 {Limits}", $"request toa 12 for \"Gang in area 5\" {Limits}")]
    public void A_clause_is_one_where_it_names_a_place(string line, string meant) =>
        Assert.Equal(meant, Write(Read(line)));

    /// <summary>Idempotency keys compare these lines, and saving the register as a scenario reads them.</summary>
    [Theory]
    [InlineData(Block + "by \"signaller\" because \"a # b\\\"")]
    [InlineData("unblock signal 95.5 by \"Gang #1\"")]
    [InlineData($"request toa \"12 {InArea}\" for \"A {InArea}\" {Limits} {From}")]
    [InlineData($"request toa \"4 in area\" for \"A\" {Limits}")]
    [InlineData("request toa \"5 for A Able\" in area \"jhr\"")]
    [InlineData($"add track 95.5A to authority \"1 {InArea}\"")]
    [InlineData($"give up authority From {InArea}")]
    [InlineData("couple train O'Brien\\ to train \"a#1\"")]
    public void A_line_that_the_first_release_stored_is_written_back_the_same(string line) =>
        Assert.Equal(line, Write(Read(line)));

    [Theory]
    [InlineData(Block + "by Gang # 1", "could start a comment", "whole name in quotes")]
    [InlineData("give up authority T # 1", "could start a comment", "whole name in quotes")]
    [InlineData(Block + "because rail out by Gang 1", "could be the holder", "before \"because\"")]
    [InlineData(Block + "because water from zig-zag", "cannot be ordered from", "in quotes")]
    [InlineData(Block + "by \"Gang: 1\"", "colon", "Leave out the space")]
    [InlineData(Block + "by \"Gang\t1\"", "control character", "Use a space")]
    [InlineData(Block + "by \" \"", "cannot be empty", "between the quotes")]
    [InlineData(Block + "by \"Gang", "never closed", "twice")]
    [InlineData(Block + "by A\n" + Block + "by B", "one line", "by itself")]
    [InlineData("unblock signal 95.5 by A because done", "part of the holder", "write \"A because done\"")]
    [InlineData("request toa 12 for A", "\"for\" would become part of the number", "then the limits")]
    [InlineData($"request toa 12 {Limits} for A", "would become part of the number", "then the limits")]
    [InlineData($"request toa 12 in area jhr for A {Limits}", "not area jhr", "leave it out")]
    [InlineData($"request toa 12 in area jhx for A {Limits}", "there is no area", "jhr")]
    [InlineData($"request toa 12 in area for A {Limits}", "part of the number", "Name one area")]
    [InlineData($"request toa 12 from zigzog for A {Limits}", "part of the number", "locations")]
    [InlineData("add track 95.5A to authority 12 in area jhr", "not area jhr", "leave it out")]
    [InlineData("train T1 by hand enters at signal 94.3 length 60m", "part of the train's name", "after the length")]
    [InlineData(
        "train T1 speed 9km/h enters at signal 94.3 length 60m",
        "part of the train's name",
        "after the length"
    )]
    public void What_cannot_be_kept_is_refused_with_the_cause_and_the_fix(string line, string cause, string fix)
    {
        var fault = Assert.Throws<NotUnderstoodException>(() => Read(line));

        Assert.Contains(cause, fault.Message);
        Assert.Contains(fix, fault.Suggestion);
    }

    [Fact]
    public void The_longest_text_fits_every_form_and_a_longer_one_is_refused()
    {
        string longest = new('"', Words.LongestText);
        foreach (string form in FormsWithText)
        {
            AssertReadsBack(Read(form.Replace("@", Words.InQuotes(longest))));
            var fault = Assert.Throws<NotUnderstoodException>(() =>
                Read(form.Replace("@", Words.InQuotes(longest + "x")))
            );
            Assert.Contains("at most", fault.Message);
        }
    }

    private static Catalogue CatalogueOf(Railway railway) => new(railway, railway.BuildInterlocking().Network);

    private static Command Read(string line, CommentsAfterText comments = CommentsAfterText.Spaced, string at = null) =>
        new CommandReader(Lithgow).Read(line, at, comments);

    private static string Write(Command command) => new CommandWriter(Lithgow).Write(command);

    private static bool CanBeHolder(string text) =>
        text == text.Trim() && !text.Contains(Docket.Separator) && !text.Any(char.IsControl);

    private static string HolderOrRefusal(string typed, CommentsAfterText comments)
    {
        try
        {
            return TextsOf(Read($"{Block}by {typed}", comments))[0];
        }
        catch (NotUnderstoodException)
        {
            return Refused;
        }
    }

    /// <summary>Orders are equal whatever their text, so that is compared as well.</summary>
    private static void AssertReadsBack(Command command)
    {
        string line = Write(command);
        foreach (var comments in Enum.GetValues<CommentsAfterText>())
        {
            var again = Read(line, comments);
            Assert.Equal(line, Write(again));
            Assert.Equal(TextsOf(command), TextsOf(again));
            if (command is not Command.Expect)
            {
                Assert.Equal(command, again);
            }
        }
    }

    private static string[] TextsOf(Command command) =>
        command switch
        {
            Command.Refuse refuse => TextsOf(refuse.Inner),
            Command.Operate { Order.Particulars: { } particulars } => [particulars.Key, particulars.Text],
            Command.Expect expect => [expect.Number],
            Command.ExpectTrain expect => [expect.Train],
            FieldCommand.Enter enter => [enter.Train],
            FieldCommand.Describe describe => [describe.Train],
            FieldCommand.Drive drive => [drive.Train],
            FieldCommand.Divide divide => [divide.Train, divide.Front, divide.Rear],
            FieldCommand.Couple couple => [couple.Train, couple.Standing],
            _ => [],
        };
}
