using Tappet.Layout.Commands;

namespace Tappet.Layout.Tests.Commands;

public class CommandLanguageTests
{
    // Two places that each have a lever 1, and names that hold spaces, dots and the language's own words.
    private static readonly Catalogue Awkward = CatalogueOf(
        Railways.Parse(
            """
            locations.west {
              name = "West Junction"
              box.levers.1 {}
              tracks {
                41.25 { line = Main, from = 0m, to = 1000m, up = boundary, down = "WG 1023 T" }
                "WG 1023 T" { line = Main, from = 1000m, to = 1100m, up = 41.25, down { points = 7, normal = "Way to go", reverse = is } }
                "Way to go" { line = Main, from = 1100m, to = 2000m, up = "WG 1023 T", down = boundary }
                is { line = Siding, from = 1100m, to = 2000m, up = "WG 1023 T", down = buffer }
              }
              points.7 {}
              signals."WG 1023" { on = 41.25, facing = down }
              crossings.Farm { at = 500m, protection = passive }
            }
            locations.east.box.levers.1 {}
            """
        )
    );

    private static readonly Catalogue Lithgow = CatalogueOf(Railways.Load("lithgow"));

    [Theory]
    [InlineData("at lithgow-yard")]
    [InlineData("reverse switch F")]
    [InlineData("set signal 44 to \"No 2 Up siding\"")]
    [InlineData("press button \"12 emergency release\" for 1s")]
    [InlineData("occupy track 96.3A")]
    [InlineData("clear track 96.3A")]
    [InlineData("fail points 12")]
    [InlineData("repair signal 97.1")]
    [InlineData("fail link lithgow-yard")]
    [InlineData("repair link lithgow-yard to signal 95.9")]
    [InlineData("delay messages from track 96.3A to box lithgow-yard")]
    [InlineData("deliver messages from zig-zag to lithgow-coal-stage")]
    [InlineData("deliver messages")]
    [InlineData("train T1 enters at signal 94.3 length 600m")]
    [InlineData("train T1 enters at signal 94.3 length 12.5m speed 45km/h")]
    [InlineData("train \"Coal 1\" enters at signal 94.3 length 600m by hand")]
    [InlineData("train T1 cannot stop")]
    [InlineData("move train T1")]
    [InlineData("inch train T1")]
    [InlineData("draw up train T1")]
    [InlineData("reverse train T1")]
    [InlineData("remove train T1")]
    [InlineData("divide train T1 into L1 and \"Coal 1\" at 22.5m")]
    [InlineData("couple train L1 to train \"Coal 1\"")]
    [InlineData("set clock to 05:59:59")]
    [InlineData("restart points 12")]
    [InlineData("restart all")]
    [InlineData("wait 4m59s")]
    [InlineData("refuse reverse lever 10")]
    [InlineData("expect signal 96.3 is not proceed")]
    [InlineData("expect lamp \"12 KE LOCKING FREE\" is lit")]
    [InlineData("expect train T1 is not on track 96.3A")]
    [InlineData("expect train T1 is at signal 96.7")]
    [InlineData("expect train T1 is gone")]
    public void A_line_is_written_back_as_it_was_read_in_any_letter_case(string line)
    {
        Assert.Equal(line, Rewrite(Lithgow, line));
        Assert.Equal(line, Rewrite(Lithgow, $"\t{line.ToUpperInvariant()}  # why"), ignoreCase: true);
    }

    [Fact]
    public void Every_order_that_a_person_can_give_reads_back_as_itself()
    {
        foreach (var catalogue in Railways.BuiltIn.Select(name => CatalogueOf(Railways.Load(name))).Append(Awkward))
        {
            Command[] commands =
            [
                .. from machine in catalogue.Network.Machines
                from order in machine.Orders.Keys
                where order.Verb is not (Verbs.Press or Verbs.LetGo)
                select new Command.Operate(machine.Index, order),
                .. catalogue.Network.Machines.Select(machine => new Command.Restart(machine.Index)),
            ];

            Assert.NotEmpty(commands);
            Assert.All(commands, command =>
                Assert.Equal(
                    command,
                    new CommandReader(catalogue).Read(new CommandWriter(catalogue).Write(command), at: null)
                )
            );
        }
    }

    [Theory]
    [InlineData("set signal wg1023 to track way to go", "set signal \"WG 1023\" to \"Way to go\"")]
    [InlineData("occupy track \u201CWG 1023 T\u201D", "occupy track \"WG 1023 T\"")]
    [InlineData("occupy\u00A0track 41.25", "occupy track 41.25")]
    [InlineData("expect track \"is\" is clear", "expect track \"is\" is clear")]
    [InlineData("expect points 7 are Normal", "expect points 7 is normal")]
    [InlineData("call points 7 centre", "call points 7 centre")]
    [InlineData("at West Junction", "at west")]
    [InlineData("reverse lever 1", "reverse lever east/1")]
    [InlineData("reverse lever west/1", "reverse lever west/1")]
    [InlineData("wait 5 minutes", "wait 5m")]
    public void Names_are_found_however_they_are_typed(string line, string meant) =>
        Assert.Equal(meant, Rewrite(Awkward, line, at: "east"));

    [Theory]
    [InlineData("revers lever 1", 1, "no command begins with \"revers\"", "Did you mean \"reverse\"?")]
    [InlineData("reverse lever 1", 15, "lever 1 could be at", "Say which")]
    [InlineData("occupy track 41.26", 14, "there is no track \"41.26\"", "Did you mean \"41.25\"?")]
    [InlineData("refuse occupy track X9", 21, "there is no track \"X9\"", "Expected one of")]
    [InlineData("at wset", 4, "there is no location", "Did you mean \"west\"?")]
    [InlineData("reverse lever 7", 15, "there is no lever \"7\"", "That is the name of points 7.")]
    [InlineData("expect points 7 normal", 1, "is not a whole command", "Write: expect KIND NAME")]
    [InlineData("wait 120", 6, "needs a unit", null)]
    [InlineData("call points 7", 1, "is not a whole command", "call points NAME normal|reverse|centre")]
    [InlineData("set signal WG1023 to Perth", 22, "has no \"Perth\" to set", "Way to go")]
    [InlineData("expect signal WG1023 is green", 25, "is never \"green\"", "proceed")]
    [InlineData("expect crossing Farm is idle", 17, "crossing Farm has no state", null)]
    [InlineData("occupy track \"41.25", 14, "never closed", null)]
    [InlineData("refuse wait 1s", 1, "needs a command that can be refused", "For example")]
    [InlineData("train T enters at signal WG1023 length 0m", 40, "a train is from 1m", null)]
    [InlineData("train T enters at signal WG1023 length 9m speed 1km/h", 49, "5km/h or more", "by hand")]
    public void A_line_that_is_not_understood_says_where_and_why(
        string line,
        int column,
        string message,
        string? suggestion
    )
    {
        var fault = Assert.Throws<NotUnderstoodException>(() => Rewrite(Awkward, line));

        Assert.Equal(column, fault.Column);
        Assert.Contains(message, fault.Message);
        Assert.Contains(suggestion ?? "", fault.Suggestion ?? "");
    }

    [Theory]
    [InlineData("x", 1000)]
    [InlineData("x ", 40)]
    public void A_line_has_a_limit(string part, int times) =>
        Assert.Contains(
            "at most",
            Assert
                .Throws<NotUnderstoodException>(() =>
                    Rewrite(Awkward, "at " + string.Concat(Enumerable.Repeat(part, times)))
                )
                .Message
        );

    private static Catalogue CatalogueOf(Railway railway) => new(railway, railway.BuildInterlocking().Network);

    private static string Rewrite(Catalogue catalogue, string line, string at = null) =>
        new CommandWriter(catalogue).Write(new CommandReader(catalogue).Read(line, at));
}
