using Tappet.Layout.Text;

namespace Tappet.Layout.Tests.Loading;

public class KeyAndValueFaultTests
{
    [Theory]
    [InlineData(
        "invariants.safe",
        "»invariant.safe",
        "\"invariant\" is not a key of the file. Did you mean \"invariants\"?"
    )]
    [InlineData("line-speed", "»linespeed", "\"linespeed\" is not a key of the railway. Did you mean \"line-speed\"?")]
    [InlineData("tracks.C", "»trakcs.C", "\"trakcs\" is not a key of location east. Did you mean \"tracks\"?")]
    [InlineData(
        "tracks.C",
        "»circuits.C",
        "\"circuits\" is not a key of location east. Its keys are name, box, frames, keys, tracks, points, signals, indicators, routes, sections, crossings, detectors, counters, periods, areas, envelopes, features, source, assumed."
    )]
    [InlineData("needs =", "»neds =", "\"neds\" is not a key of lever 2. Did you mean \"needs\"?")]
    [InlineData(
        "needs =",
        "»locked-normal-whlie =",
        "\"locked-normal-whlie\" is not a key of lever 2. Did you mean \"locked-normal-while\"?"
    )]
    [InlineData(
        "Siding { from",
        "Siding { »start",
        "\"start\" is not a key of track Siding. Its keys are line, from, to, up, down, ways, row, source, assumed."
    )]
    [InlineData(
        "reverse = Siding",
        "»revers = Siding",
        "\"revers\" is not a key of a turnout of track T. Did you mean \"reverse\"?"
    )]
    [InlineData(
        "wait =",
        "»wiat =",
        "\"wiat\" is not a key of the emergency release of hold main. Did you mean \"wait\"?"
    )]
    [InlineData(
        "key = K,",
        "key = K, »holds {},",
        "\"holds\" is not a key of frame G. Its keys are at, key, released-by, booked-out, levers, switches, buttons, latches, timers, windows, lamps, alarms, source, assumed."
    )]
    public void An_unknown_key_is_one_fault_at_any_level(string original, string spoilt, string fault) =>
        Sample.With(original, spoilt).ShouldHaveFaults(fault);

    [Theory]
    [InlineData(
        "4 { clip = yes }",
        "4 = »spare",
        "lever 4 must be an object. Write its keys in braces, as in { locked-normal-while = ... }."
    )]
    [InlineData(
        "levers { 9 {}, 3 {} }",
        "levers = »[9, 3]",
        "\"levers\" must be an object with a key for each name. Write levers { name ... }."
    )]
    [InlineData(
        "lever = 2",
        "lever = »[2]",
        "\"lever\" needs a single value here, not a list. Write one value, without brackets or braces."
    )]
    [InlineData("clip = yes", "clip = »yse", "\"yse\" is not a value of \"clip\". Did you mean \"yes\"?")]
    [InlineData("kind = shunt", "kind = »shnt", "\"shnt\" is not a value of \"kind\". Did you mean \"shunt\"?")]
    [InlineData("wait = 5m", "wait = »300", "\"300\" needs a unit, as in 120s or 4m59s. Write it like wait = 30s.")]
    [InlineData(
        "lever = 2",
        "lever = 2, overlap = »200m",
        "\"200m\" is not a value of \"overlap\". Give a whole number from 0 to 20."
    )]
    [InlineData(
        "lever = 1 }",
        "lever = 1, throw-time = »11s }",
        "\"throw-time\" is longer than 10s. Give 10s or less."
    )]
    [InlineData(
        "tracks = [B]",
        "tracks = [B], boom-time = »31s",
        "\"boom-time\" is longer than 30s. Give 30s or less."
    )]
    [InlineData("72km/h", "»0km/h", "no train could move at this line speed. Give 0.1km/h or more.")]
    [InlineData(
        "time = 60s",
        "time = »0s",
        "no train stops in no time. Give the longest time that one needs, as in stopping-time = 60s."
    )]
    [InlineData(
        "\"The signaller has looked.\"",
        "»\" \"",
        "assumption looked has no wording. Say in a sentence what is taken on trust."
    )]
    [InlineData(
        "lamps.ready { lit-while = \"track B clear\" }",
        "lamps.»ready {}",
        "lamp ready has no \"lit-while\". Add it, as in lit-while = \"lever 1 normal\"."
    )]
    [InlineData("[1, 2]", "»[]", "\"levers\" is empty. Fill it in, as in levers = [3, 12].")]
    [InlineData("[1, 2]", "[1, 2, »1]", "lever 1 is in \"levers\" twice. Remove one of them.")]
    public void A_bad_value_is_one_fault(string original, string spoilt, string fault) =>
        Sample.With(original, spoilt).ShouldHaveFaults(fault);

    [Theory]
    [InlineData("on = Siding", "on = »Sidnig", "there is no track \"Sidnig\". Did you mean \"Siding\"?")]
    [InlineData("track = B", "track = »east/B", "there is no track \"east/B\". Did you mean \"east/C\"?")]
    [InlineData("given = looked", "given = »loked", "there is no assumption \"loked\". Did you mean \"looked\"?")]
    [InlineData("clear-of = narrow", "clear-of = »wide", "there is no envelope \"wide\". Expected \"narrow\".")]
    [InlineData("\"switch F\"", "»F", "there is no lever \"F\". Did you mean \"switch F\"?")]
    [InlineData(
        "\"switch F\"",
        "[\"switch F\", »4]",
        "key K has two homes, but a key rests in one lock. Name one lever or switch, and put the other in its \"needs\"."
    )]
    [InlineData(
        "accepted-by = [9]",
        "accepted-by = [»\"\"]",
        "there is no lever \"\". Expected one of \"1\", \"2\", \"3\", \"4\", \"1G\", \"9\"."
    )]
    [InlineData("west/3", "»3", "more than one location has lever \"3\". Write \"east/3\" or \"west/3\".")]
    [InlineData(
        "1G {}",
        "1G {}, »4 {}",
        "lever 4 is declared twice in west. Rename this one or the one at railway.conf:4:58."
    )]
    [InlineData(
        "name = free",
        "name = »ready",
        "lamp ready is declared twice in west. Rename this one or the one at railway.conf:10:11."
    )]
    [InlineData(
        "1G {}",
        "1G {}, »\"5 at east\" {}",
        "the name \"5 at east\" ends with a location. Leave out \"at east\"."
    )]
    [InlineData(
        "1G {}",
        "1G {}, »\"a\\tb\" {}",
        "\"a\\u0009b\" cannot be a name. Use 1 to 80 characters, without double quotes, tabs or line ends."
    )]
    [InlineData(
        "assumptions.looked",
        "locations.»\"a/b\" {}\nassumptions.looked",
        "the location \"a/b\" has a slash in it. Leave it out: a slash comes between a location and a name."
    )]
    [InlineData(
        "assumptions.looked",
        "assumptions.»trains-stop-in-time = So\nassumptions.looked",
        "\"trains-stop-in-time\" is the name of a built-in assumption. Choose another name."
    )]
    public void A_bad_name_is_one_fault(string original, string spoilt, string fault) =>
        Sample.With(original, spoilt).ShouldHaveFaults(fault);

    [Fact]
    public void An_empty_file_is_no_railway() =>
        "»".ShouldHaveFaults("the railway has no locations. Add one, as in locations.yard { tracks { ... } }.");

    [Fact]
    public void Several_faults_are_reported_at_once_in_the_order_of_the_file()
    {
        var text = Sample
            .With("lever 3 normal", "lever 3 nromal")
            .Swap("on = Siding", "on = Sidnig")
            .Swap("at = 900m", "ta = 900m")
            .Swap("to = 2km", "to = 2");

        var faults = Assert.Throws<BadInputException>(() => Railways.Parse(text, "line.conf")).Faults;

        Assert.Equal(
            ["line.conf:4:41", "line.conf:25:14", "line.conf:28:20", "line.conf:34:33"],
            faults.Select(fault => $"{fault.Place}")
        );
        Assert.All(faults, fault => Assert.NotNull(fault.Suggestion));
    }
}
