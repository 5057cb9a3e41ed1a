using Tappet.Layout;

namespace Tappet.Cluster.Tests;

public sealed class CompatibilityTests
{
    private static readonly Division Division = new(
        Railways.Parse(PassingLoops.Write(2)).BuildInterlocking(),
        [new(["loop-1"], ["here"]), new(["loop-2"], ["there"])]
    );

    [Theory]
    [InlineData(0, 0)]
    [InlineData(RulesVersion.Current, RulesVersion.OldestPeer)]
    [InlineData(RulesVersion.Current + 1, RulesVersion.Current)]
    public void A_node_of_another_version_whose_messages_are_alike_is_accepted(int version, int oldestPeer) =>
        Assert.Null(ObjectionTo(PacketOf(version, oldestPeer)));

    [Theory]
    [InlineData(0, "Upgrade node there")]
    [InlineData(RulesVersion.Current, "Give both the same version")]
    [InlineData(RulesVersion.Current + 1, "Upgrade node here")]
    public void A_node_that_makes_other_rules_is_refused_and_the_older_is_named(int version, string advice)
    {
        var packet = PacketOf(version, oldestPeer: 0);
        packet.Rules++;

        Assert.Contains(advice, ObjectionTo(packet));
    }

    [Fact]
    public void A_node_that_cannot_work_with_this_version_is_refused_whatever_its_data()
    {
        var packet = PacketOf(RulesVersion.Current + 1, oldestPeer: RulesVersion.Current + 1);
        Assert.EndsWith("Upgrade node here", ObjectionTo(packet));

        packet.Data++;
        Assert.EndsWith("Upgrade node here", ObjectionTo(packet));
    }

    [Fact]
    public void Other_data_is_not_blamed_on_the_version()
    {
        var packet = PacketOf(version: 0, oldestPeer: 0);
        packet.Data++;
        packet.Rules++;

        Assert.Equal("it has other railway data", ObjectionTo(packet));
    }

    /// <param name="version">Zero is what version 0.1.0 sends.</param>
    private static Packet PacketOf(int version, int oldestPeer)
    {
        var packet = new Packet();
        Compatibility.Sign(new("there", Division), packet);
        packet.RulesVersion = version;
        packet.OldestPeer = oldestPeer;
        return packet;
    }

    private static string ObjectionTo(Packet packet) => Compatibility.Objection(new("here", Division), packet);
}
