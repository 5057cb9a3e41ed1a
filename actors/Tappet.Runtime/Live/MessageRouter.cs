using Tappet.Field;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>
/// The one place where a message passes from actor to actor, and where an actor learns that a peer is silent.
/// It may lose any message, since links repeat them. It is used with the switchboard's gate held.
/// </summary>
/// <param name="deliver">Posts to an actor of this node, or passes a message to the node that has the actor.</param>
internal sealed class MessageRouter(Network network, Action<int, Stimulus> deliver)
{
    private readonly Dictionary<(int From, int To), TimeSpan> unnoticed = [];
    private LinkFaults faults = LinkFaults.None;

    public void Send(LinkMessage message)
    {
        if (!faults.Blocks(message.From, message.To))
        {
            deliver(message.To, message);
        }
    }

    public void Stopped(int actor)
    {
        foreach (var peer in network.Compiled(actor).Peers)
        {
            deliver(peer.Actor, new Stimulus.Silence(actor));
        }
    }

    public void Apply(Command.DelayMessages command) => faults = faults.After(command, network);

    public void Apply(Command.CutLink command, TimeSpan now)
    {
        var next = faults.After(command, network);
        foreach (var link in next.Cut.Except(faults.Cut))
        {
            unnoticed[link] = now + LinkFaults.Noticed;
        }

        faults = next;
    }

    /// <summary>Tells actors of each cut that has lasted long enough for heartbeats to be missed.</summary>
    public void NoticeCuts(TimeSpan now)
    {
        foreach (var (link, _) in unnoticed.Where(cut => cut.Value <= now).ToList())
        {
            unnoticed.Remove(link);
            if (faults.Cut.Contains(link))
            {
                deliver(link.To, new Stimulus.Silence(link.From));
            }
        }
    }
}
