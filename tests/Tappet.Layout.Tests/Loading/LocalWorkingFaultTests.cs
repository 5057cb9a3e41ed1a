using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

/// <summary>Each case spoils <see cref="BranchLine"/> in one place, and must give one fault, on that line.</summary>
public class LocalWorkingFaultTests
{
    [Theory]
    [InlineData("master-emergency = [5, 8]", "master-emergency = [5, 88]", "there is no signal \"88\"")]
    [InlineData("by-hand-from = 9", "by-hand-from = 99", "there is no signal \"99\"")]
    [InlineData(
        "key = [operator, duplex]\n",
        "key = [operator, duplex, ESML]\n",
        "key ESML belongs to points or a section, and opens nothing"
    )]
    [InlineData("\"key operator\"", "\"key operater\"", "there is no key \"operater\"")]
    [InlineData(
        "\"key operator\"",
        "[\"key operator\", \"release 71\"]",
        "key duplex has two homes, but a key rests in one lock"
    )]
    [InlineData("\"key operator\"", "\"key duplex\"", "key duplex cannot be released by itself")]
    [InlineData("1G { key = duplex", "1G { key = staff", "key staff does not unlock frame G")]
    [InlineData("2G {}", "2G { needs = \"lever 3G restored\" }", "lever 2G cannot need lever 3G to be restored")]
    [InlineData("released-by = \"release 71\"", "released-by = 2G", "frame G cannot be released by its own lever 2G")]
    [InlineData(
        "released-by = \"release 71\"",
        "released-by = \"switch control\"",
        "switch control has positions, so it locks and releases nothing"
    )]
    [InlineData("tracks = [S1, S2, X, S3]", "tracks = [S1, S2, X, S3, S4]", "there is no track \"S4\"")]
    [InlineData(
        "tracks = [S1, S2, X, S3]",
        "tracks = [S2, X, S3]",
        "signal 5 is automatic, and would let trains into section line at any time"
    )]
    [InlineData(
        "tracks = [S1, S2, X, S3]",
        "tracks = [S1, S2, X, S3, E]",
        "track E is at a boundary, where trains come in without a signal"
    )]
    [InlineData(
        "disabled-while = \"switch control closing\"",
        "disabled-while = \"switch control closed\"",
        "\"closed\" is not a state of a switch"
    )]
    [InlineData("position-needs.closing", "position-needs.closed", "switch control has no position \"closed\"")]
    [InlineData("west = \"switch", "wets = \"switch", "there is no location \"wets\"")]
    [InlineData(
        "while = \"track A occupied\"",
        "while = \"timer stood unexpired\"",
        "timer stood cannot wait for timer stood"
    )]
    [InlineData("lasts = 10s", "lasts = 0s", "window G lasts no time")]
    [InlineData("\"route 3 to 5 set\"", "\"route 3 to 7 set\"", "there is no route \"3 to 7\"")]
    [InlineData("routes-to.Bay", "routes-to.Bey", "signal 1 has no route to \"Bey\"")]
    [InlineData(
        "kind = shunt, lever = 3G",
        "kind = shunt, lever = 3G, delay = 5s",
        "signal 12 cannot have \"delay\", because lever 3G works it, and not a panel"
    )]
    [InlineData(
        "2 { on = M,",
        "2 { withdrawn-while = \"key staff out\", on = M,",
        "signal 2 cannot have \"withdrawn-while\", because only an automatic signal's route is always set"
    )]
    [InlineData(
        "slip {}",
        "slip { longer-than = 5m }",
        "detector slip cannot have \"longer-than\", because it is on no track"
    )]
    public void A_slip_is_refused_where_it_stands(string original, string spoilt, string message)
    {
        int at = BranchLine.Data.IndexOf(original, StringComparison.Ordinal);
        string data = BranchLine.Data[..at] + spoilt + BranchLine.Data[(at + original.Length)..];
        var fault = Assert.Single(Assert.Throws<BadInputException>(() => Railways.Parse(data)).Faults);
        Assert.Equal((message, BranchLine.Data.AsSpan(0, at).Count('\n') + 1), (fault.Message, fault.Place.Line));
    }
}
