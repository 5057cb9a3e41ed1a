namespace Tappet.Node;

/// <summary>Decides whether two nodes would understand each other's packets.</summary>
internal static class Compatibility
{
    /// <summary>Writes in a packet who sends it, and all that the receiver needs for <see cref="Objection"/>.</summary>
    public static void Sign(ClusterPlace place, Packet packet)
    {
        packet.Node = place.Name;
        packet.Data = place.Division.Interlocking.Network.DataHash;
        packet.Rules = place.Division.RulesHash;
        packet.Division = place.Division.Hash;
        packet.RulesVersion = RulesVersion.Current;
        packet.OldestPeer = RulesVersion.OldestPeer;
    }

    /// <summary>Why the sender of a packet is turned away, as the end of a sentence, or null if it is not.</summary>
    public static string? Objection(ClusterPlace place, Packet packet)
    {
        int version = Math.Max(packet.RulesVersion, RulesVersion.First);
        bool hasSameData = packet.Data == place.Division.Interlocking.Network.DataHash;
        bool hasOtherRules = hasSameData && packet.Rules != place.Division.RulesHash;
        bool areTooFarApart = version < RulesVersion.OldestPeer || RulesVersion.Current < packet.OldestPeer;
        if (areTooFarApart || (hasOtherRules && version != RulesVersion.Current))
        {
            string older = version < RulesVersion.Current ? packet.Node : place.Name;
            return $"it has version {version} of the rules and this node has version {RulesVersion.Current}. Upgrade node {older}";
        }

        if (!hasSameData)
        {
            return "it has other railway data";
        }

        if (hasOtherRules)
        {
            return "it makes other rules of the same data. Give both the same version of Tappet and the very same files";
        }

        return packet.Division == place.Division.Hash ? null : "its settings share out the locations differently";
    }
}
