using Tappet.Field;
using Tappet.Layout.Commands;

namespace Tappet.Node;

/// <summary>
/// The one place where a message passes from actor to actor, and where an actor learns that a peer is silent. It may
/// lose any message, since links repeat them.
/// </summary>
/// <param name="deliver">Posts to an actor of this node, or passes a message to the node that has the actor.</param>
internal sealed class MessageRouter(NodePlan plan, Outbox outbox, Action<int, Stimulus> deliver)
{
    private readonly SortedDictionary<(int From, int To), TimeSpan> unnoticed = [];
    private LinkFaults faults = LinkFaults.None;

    private Network Network => plan.Network;

    public void Send(LinkMessage message)
    {
        if (faults.Blocks(message.From, message.To))
        {
            return;
        }

        deliver(message.To, message);
        if (plan.Bugs.Has(PlantedBug.AcceptOldFrame) && message.State.Value is { } value)
        {
            BypassLink(message.From, message.To, value.Values);
        }
    }

    public void Stopped(int actor)
    {
        foreach (var peer in Network.Compiled(actor).Peers)
        {
            deliver(peer.Actor, new Stimulus.Silence(actor));
            if (plan.Bugs.Has(PlantedBug.ReleaseOnTimeout) && HoldsLocksOf(peer.Actor, actor))
            {
                // The first value of a request is that nothing is asked for.
                BypassLink(actor, peer.Actor, new byte[peer.Sends.Length]);
            }
        }
    }

    public void Apply(Command.DelayMessages command) => faults = faults.After(command, Network);

    public void Apply(Command.CutLink command)
    {
        var next = faults.After(command, Network);
        var noticedAt = outbox.Now + LinkFaults.Noticed;
        foreach (var link in next.Cut.Except(faults.Cut))
        {
            unnoticed[link] = noticedAt;
        }

        outbox.CheckBy(noticedAt);
        faults = next;
    }

    /// <summary>Tells actors of each cut that has lasted long enough for heartbeats to be missed.</summary>
    public void NoticeCuts()
    {
        if (unnoticed.Count == 0)
        {
            return;
        }

        foreach (var (link, _) in unnoticed.Where(cut => outbox.HasCome(cut.Value)).ToList())
        {
            unnoticed.Remove(link);
            if (faults.Cut.Contains(link))
            {
                deliver(link.To, new Stimulus.Silence(link.From));
            }
        }
    }

    private bool HoldsLocksOf(int owner, int signal) =>
        Network.Machines[signal].Item.Kind == Kinds.Signal
        && Network.Machines[owner].Item.Kind is Kinds.Track or Kinds.Points;

    /// <summary>
    /// Gives an actor word from a peer that has not come through their link. Only a planted bug does this.
    /// </summary>
    private void BypassLink(int from, int to, ReadOnlySpan<byte> values)
    {
        var wires = Network.Compiled(to).Peers.First(peer => peer.Actor == from).Hears;
        for (int wire = 0; wire < wires.Length; wire++)
        {
            deliver(to, new Stimulus.Sensed(wires[wire].View, values[wire]));
        }
    }
}
