namespace Tappet.Node;

/// <summary>
/// The inputs that one territory reads from another's field. They are sent as present state with a count of changes,
/// so a reader whose packets were lost still sees that a track was occupied meanwhile. It does no I/O.
/// </summary>
internal sealed class Telemetry(IReadOnlyList<Item> items)
{
    /// <summary>The first value of every input is the one that restricts: occupied, undetected, tripped.</summary>
    public const byte Safe = 0;

    private readonly Dictionary<Item, int> places = items.Index().ToDictionary(each => each.Item, each => each.Index);
    private readonly byte[] values = new byte[items.Count];
    private readonly byte[] changes = new byte[items.Count];

    public ReadOnlySpan<byte> Values => values;

    public ReadOnlySpan<byte> Changes => changes;

    /// <summary>At the sender. Says whether there is something new to send.</summary>
    public bool Note(Item item, byte value)
    {
        if (!places.TryGetValue(item, out int place) || values[place] == value)
        {
            return false;
        }

        values[place] = value;
        changes[place]++;
        return true;
    }

    /// <summary>At the receiver. What restricts comes first, so a train is never between two tracks.</summary>
    public List<(Item Item, byte Value)> Take(ReadOnlySpan<byte> latest, ReadOnlySpan<byte> counts)
    {
        List<(Item, byte)> restricting = [];
        List<(Item, byte)> others = [];
        for (int place = 0; place < values.Length; place++)
        {
            bool hasMissedChange = (byte)(counts[place] - changes[place]) > 1;
            if (values[place] != Safe && (latest[place] == Safe || hasMissedChange))
            {
                values[place] = Safe;
                restricting.Add((items[place], Safe));
            }

            if (values[place] != latest[place])
            {
                values[place] = latest[place];
                others.Add((items[place], latest[place]));
            }

            changes[place] = counts[place];
        }

        return [.. restricting, .. others];
    }

    /// <summary>At the receiver, when the sender is silent.</summary>
    public List<(Item Item, byte Value)> Lose() => Take(new byte[values.Length], changes);
}
