using System.Collections.Immutable;
using Tappet.Layout.Commands;

namespace Tappet.Field;

/// <summary>The links that commands have cut or delayed, as pairs of sender and receiver.</summary>
internal sealed record LinkFaults(
    ImmutableHashSet<(int From, int To)> Cut,
    ImmutableHashSet<(int From, int To)> Delayed
)
{
    /// <summary>
    /// Three heartbeats of 250 ms go missing before a cut is noticed, which leaves time to be at stop within a second.
    /// </summary>
    public static TimeSpan Noticed { get; } = TimeSpan.FromMilliseconds(750);

    public static LinkFaults None { get; } = new([], []);

    public bool Blocks(int from, int to) =>
        (!Cut.IsEmpty && Cut.Contains((from, to))) || (!Delayed.IsEmpty && Delayed.Contains((from, to)));

    public LinkFaults After(Command.CutLink command, Network network)
    {
        var links = Between(command.One, command.Other, network)
            .SelectMany(link => new[] { link, (link.To, link.From) });
        return this with { Cut = command.Cut ? Cut.Union(links) : Cut.Except(links) };
    }

    public LinkFaults After(Command.DelayMessages command, Network network)
    {
        var links = Between(command.From, command.To, network);
        return this with { Delayed = command.Delayed ? Delayed.Union(links) : Delayed.Except(links) };
    }

    private static IEnumerable<(int From, int To)> Between(Party senders, Party receivers, Network network) =>
        from sender in network.Machines
        where senders.Includes(sender)
        from peer in network.Compiled(sender.Index).Peers
        where senders.Reaches(receivers, sender, network.Machines[peer.Actor])
        select (sender.Index, peer.Actor);
}
