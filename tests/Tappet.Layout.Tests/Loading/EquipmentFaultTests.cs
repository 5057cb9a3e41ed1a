namespace Tappet.Layout.Tests.Loading;

public class EquipmentFaultTests
{
    [Theory]
    [InlineData(
        "to = 800m",
        "to = »600m",
        "track Siding does not end beyond its start at 0.600km. Give the lower kilometrage as \"from\" and the higher as \"to\"."
    )]
    [InlineData(
        "Siding { from = 600m, to = 800m, up = T, down = buffer }",
        "»Siding { from = 600m, to = 800m, up = T }",
        "unconnected track: track Siding has no down side. Add down = the next track, buffer or boundary."
    )]
    [InlineData(
        "down = buffer",
        "down = »U",
        "unconnected track: track Siding leads to track U, which does not lead back. Name \"Siding\" on a side of track U, or correct this name."
    )]
    [InlineData(
        "down = C",
        "down = »U",
        "unconnected track: track B leads to track U, which does not lead back. Did you mean \"C\", which leads here?"
    )]
    [InlineData("down = buffer", "down = »bufer", "there is no track \"bufer\". Did you mean \"buffer\"?")]
    [InlineData(
        "down = buffer",
        "down = »T",
        "track Siding meets track T twice. Two tracks meet at most once: divide one of them in two."
    )]
    [InlineData(
        "down = buffer",
        "down = »Siding",
        "track Siding leads to itself. Name the next track. A circle needs at least three."
    )]
    [InlineData("points = 1,", "points = »7,", "there are no points \"7\". Expected \"1\".")]
    [InlineData(
        "reverse = Siding",
        "reverse { points = 1, normal = »buffer, reverse = Siding }",
        "no way through track T leads here, because it would need the same points both normal and reverse. Correct the names of the points."
    )]
    [InlineData(
        "up = A, down { points = 1, normal = B, reverse = Siding }",
        "ways = [{ up = A, down = B, points = [\"1 normal\"] }, »{ up = A, down = Siding }]",
        "a train from track A could take this way or an earlier one. Give the two ways some points that lie normal for one and reverse for the other."
    )]
    [InlineData(
        "up = A, down { points = 1, normal = B, reverse = Siding }",
        "ways = [{ up = A, down = B, points = [»\"1\"] }, { up = A, down = Siding, points = [\"1 reverse\"] }]",
        "\"1\" does not say how points lie. Write their name and then normal or reverse, as in \"10 normal\"."
    )]
    [InlineData(
        "up = B, down = boundary",
        "»up = B, ways = [{ up = B, down = boundary }]",
        "track C cannot have \"up\", because it has \"ways\". Remove it."
    )]
    public void A_bad_track_is_one_fault(string original, string spoilt, string fault) =>
        Sample.With(original, spoilt).ShouldHaveFaults(fault);

    [Theory]
    [InlineData(
        "tracks.»Buffer { from = 0m, to = 1m, up = boundary, down = boundary }",
        "a track cannot be named \"Buffer\". Choose another name: this one means that no track follows."
    )]
    [InlineData(
        "points.»2 {}",
        "points 2 lie in no track. Name them on a side of a track, as in down { points = 2, normal = A, reverse = B }."
    )]
    [InlineData("points.1.»box = east", "points 1 cannot have \"box\", because a lever works it. Remove it.")]
    [InlineData(
        "signals.»Z { on = A, facing = down }",
        "signal Z stands at the same end of track A as signal H. An end has one signal: move one of them, or divide the track."
    )]
    [InlineData(
        "signals.»Z { on = T, facing = down }",
        "signal Z could stand at any of 2 ends of track T. Add towards = \"B\" or \"Siding\"."
    )]
    [InlineData(
        "signals.Z { on = T, facing = down, towards = »A }",
        "the down side of track T does not lead to \"A\". Expected one of \"B\", \"Siding\"."
    )]
    [InlineData(
        "signals.Z { on = Siding, facing = »down }",
        "signal Z faces a buffer, and needs a track beyond it. Turn it round, add a track beyond it, or give it kind = limit."
    )]
    [InlineData(
        "signals.H.at = »449m",
        "signal H must stand on track A, within 50m of its down end. Give 0.450km to 0.500km, or move the end of the track."
    )]
    [InlineData(
        "signals.Y.at = »599m",
        "signal Y must stand on track Siding, within 50m of its up end. Give 0.600km to 0.650km, or move the end of the track."
    )]
    [InlineData("signals.End.»lever = 4", "signal End cannot have \"lever\", because it is a limit sign. Remove it.")]
    [InlineData(
        "signals.S { kind = automatic, »box = west }",
        "signal S cannot have \"box\", because it is automatic. Remove it."
    )]
    [InlineData("signals.H.reads-to = [»Sidng]", "signal H has no route to \"Sidng\". Did you mean \"Siding\"?")]
    [InlineData("signals.H.reads-to = »[]", "\"reads-to\" is empty. Fill it in, as in reads-to = [the exit signal].")]
    [InlineData(
        "signals.H.other-levers { »B = 4 }",
        "signal H has no route to \"B\". Expected one of \"S\", \"Siding\"."
    )]
    [InlineData(
        "signals.H.accepted-by = [»east/3]",
        "lever 3 would accept nothing, because no route of signal H runs onto a track of east. Name a lever of the location that the signal leads into."
    )]
    [InlineData(
        "signals.H.accepted-by = [»4]",
        "lever 4 cannot accept from signal H, because both are worked from box west. Name a lever of another frame. Within one frame, use \"needs\"."
    )]
    [InlineData(
        "signals.S.lever = »1",
        "lever 1 already works points 1, and a lever works only one kind of thing. Use another lever here or at railway.conf:21:22."
    )]
    [InlineData(
        "crossings.Path { protection = passive, »warning = 20s }",
        "crossing Path cannot have \"warning\", because it is passive. Remove it."
    )]
    [InlineData(
        "crossings.Path { at = »100m, tracks = [B, T] }",
        "crossing Path at 0.100km is not on track B. That track runs from 0.600km to 1.000km: correct the kilometrage or the track."
    )]
    [InlineData(
        "crossings.Path { at = 100m, tracks = [U, »B] }",
        "crossing Path at 0.100km is not on track B. That track runs from 0.600km to 1.000km: correct the kilometrage or the track."
    )]
    [InlineData(
        "keys.L.released-by = 2G, frames.J { key = »L, levers.2G {} }",
        "frame J could never be unlocked, because its own lever 2G releases key L. Release the key from another frame or a box."
    )]
    public void A_bad_addition_is_one_fault(string added, string fault) =>
        Sample.WithAtWest(added).ShouldHaveFaults(fault);

    [Theory]
    [InlineData(
        "facing = down, lever = 2",
        "facing = down, kind = »automatic",
        "signal H is automatic, but has 2 routes. Choose one, as in reads-to = [\"S\"], or make it a main signal."
    )]
    [InlineData(
        "[1, 2]",
        "[1, »1G]",
        "lever 1G is in frame G, and its position is only hearsay in box west. Locking works within one frame. Between frames, use a key or \"accepted-by\"."
    )]
    [InlineData(
        "[Main, Other]",
        "»[Main, main]",
        "envelope narrow must lie between two different lines. Name exactly two, as in lines = [\"Down Main\", \"Up Main\"]."
    )]
    [InlineData(
        "[Main, Other]",
        "[Main, »Othre]",
        "west has no track of \"Othre\" inside envelope narrow. Did you mean \"Other\"?"
    )]
    [InlineData(
        "from = 500m, to = 650m",
        "from = »1000m, to = 1100m",
        "west has no track of any line inside envelope narrow. Correct the kilometrages, or give the tracks their \"line\"."
    )]
    [InlineData(
        "\"lever 2 reverse and lever west/3 reverse\"",
        "»\"frame G locked and signal H stop and key K in\"",
        "invariant safe is broken before anything has moved. A railway starts with levers and points normal, keys in and tracks clear: allow for that."
    )]
    [InlineData(
        "safe { never = \"lever 2 reverse and lever west/3 reverse\" }",
        "»safe {}",
        "invariant safe says nothing. Add never = \"...\" or always = \"...\"."
    )]
    [InlineData(
        "safe {",
        "safe { »always = \"key K in\",",
        "invariant safe cannot have \"always\", because it has \"never\". Remove it."
    )]
    public void Bad_locking_is_one_fault(string original, string spoilt, string fault) =>
        Sample.With(original, spoilt).ShouldHaveFaults(fault);

    [Fact]
    public void A_missing_box_is_reported_once() =>
        """
            locations.halt {
              tracks.A { from = 0m, to = 1km, up = boundary, down = B }
              tracks.B { from = 1km, to = 2km, up = A, down = boundary }
              signals.»1 { on = A, facing = down }
              signals.2 { on = B, facing = up }
            }
            """.ShouldHaveFaults(
            "nothing works signal 1, because halt has no box. Give it a lever or the box of another location, or add box {} to this one."
        );

    [Fact]
    public void A_misnamed_key_does_not_also_break_an_invariant() =>
        $"{Sample.With("key = K", "key = »Q")}\ninvariants.keyed.never = \"frame G unlocked and key K in\"".ShouldHaveFaults(
            "there is no key \"Q\". Expected \"K\"."
        );
}
