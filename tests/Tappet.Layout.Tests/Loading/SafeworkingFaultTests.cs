using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

/// <summary>
/// Each case spoils the areas or section keys of <see cref="BranchLine.WithAuthorities"/> in one place, and must give
/// one fault, on that line.
/// </summary>
public class SafeworkingFaultTests
{
    [Theory]
    [InlineData("\"east half\" {}", "\"east half\" {}, third {}", "section line has 3 half staffs")]
    [InlineData("keys.X.locks = up", "keys.X.also-locks.lime = up", "there is no section \"lime\"")]
    [InlineData("keys.X.locks = up", "keys.X.also-locks.line = up", "key X already locks section line")]
    [InlineData("locations = west", "locations = [west, wets]", "there is no location \"wets\"")]
    [InlineData("locations = west", "locations = [west, east]", "east is already in area east")]
    [InlineData("locations = west", "locations = west, tracks = S9", "there is no track \"S9\"")]
    [InlineData("toa.protection = [half-staff", "tao.protection = [half-staff", "\"tao\" is not a kind of authority")]
    [InlineData(
        "[half-staff, hand-key",
        "[half-stuff, hand-key",
        "there is no protection or confirmation \"half-stuff\""
    )]
    [InlineData("confirm = gates-locked", "confirm = gates-shut", "there is no confirmation \"gates-shut\"")]
    [InlineData(
        "lasts = 2h }",
        "lasts = 2h, protection = blocking }",
        "lookout in area west cannot have \"protection\", because it keeps no train out"
    )]
    [InlineData(
        "lasts = 2h }",
        "lasts = 2h, confirm-to-end = gates-locked }",
        "gates-locked is needed both to issue lookout in area west and to end it"
    )]
    [InlineData(
        "one-at-a-time = yes",
        "also-needs = \"points 11 normal\"",
        "\"points 11 normal\" is not a protection that can be locked"
    )]
    [InlineData("one-at-a-time = yes", "also-needs = \"signal 99 blocked\"", "there is no signal \"99\"")]
    [InlineData(
        "one-at-a-time = yes",
        "protection-against.up = flag",
        "there is no protection or confirmation \"flag\""
    )]
    public void A_slip_is_refused_where_it_stands(string original, string spoilt, string message)
    {
        string data = BranchLine.WithAuthorities.Swap(original, spoilt);
        int line =
            BranchLine
                .WithAuthorities.AsSpan(0, BranchLine.WithAuthorities.IndexOf(original, StringComparison.Ordinal))
                .Count('\n') + 1;
        var fault = Assert.Single(Assert.Throws<BadInputException>(() => Railways.Parse(data)).Faults);
        Assert.Equal((message, line), (fault.Message, fault.Place.Line));
    }
}
