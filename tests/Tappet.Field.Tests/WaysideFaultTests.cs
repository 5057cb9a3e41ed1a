using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.Field.Tests;

/// <summary>Each case spoils <see cref="Wayside"/> in one place, and must give one fault.</summary>
public class WaysideFaultTests
{
    [Theory]
    [InlineData(
        "Y { on = C, facing = up }",
        "Y { on = B, facing = down }",
        "signal Y stands at the same end of track B as signal X"
    )]
    [InlineData(
        "Y { on = C, facing = up }",
        "Y { on = P, facing = down }",
        "signal Y is an indicator, and needs just one track beyond the down end of track P"
    )]
    [InlineData(
        "Y { on = C, facing = up }",
        "Y { on = W, facing = up }",
        "signal Y is an indicator, and needs just one track beyond the up end of track W"
    )]
    [InlineData("\"key F out\"", "\"signal X stop\"", "signal X cannot be held by itself")]
    [InlineData("buttons = yes", "by-hand-from = X", "signal X is an indicator, so no route starts or ends at it")]
    [InlineData(
        "keys.F {}",
        "keys.F {}, routes.a { from = X, to = 3, tracks = [R, C] }",
        "signal X is an indicator, so no route starts or ends at it"
    )]
    [InlineData(
        "keys.F {}",
        "keys.F {}, routes.a { from = 1, to = X, tracks = [P, B] }",
        "signal X is an indicator, so no route starts or ends at it"
    )]
    [InlineData("keys.F {}", "keys.F {}, counters.West.tracks = R", "track R already belongs to counter Road")]
    [InlineData("tracks = [R, C]", "tracks = [R, CC]", "there is no track \"CC\"")]
    [InlineData("\"06:00\"", "\"22:00\"", "period night ends when it begins")]
    [InlineData("\"06:00\"", "6h", "\"6h\" is not a time of day from 00:00 to 23:59:59")]
    public void A_slip_is_refused(string original, string spoilt, string message) =>
        Assert.Equal(
            message,
            Assert
                .Single(
                    Assert
                        .Throws<BadInputException>(() => Railways.Parse(Wayside.Data.Replace(original, spoilt)))
                        .Faults
                )
                .Message
        );
}
