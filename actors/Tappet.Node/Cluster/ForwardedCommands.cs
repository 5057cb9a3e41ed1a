namespace Tappet.Node;

/// <summary>Commands that this node has passed to the node that can carry them out, until each is answered.</summary>
/// <param name="run">
/// Numbers the requests, so that an answer to an earlier process is not taken for one to this.
/// </param>
internal sealed class ForwardedCommands(ulong run, Outbox outbox)
{
    /// <summary>A write that takes 10 s has failed, so only a lost packet leaves an answer later than this.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(12);

    private readonly SortedDictionary<ulong, Waiting> waiting = [];
    private ulong lastRequest = run;

    public void Send(NodeInput.Forward forward, PeerNode peer)
    {
        var until = outbox.Now + forward.Lasting + Patience;
        waiting[++lastRequest] = new(forward.Id, peer, peer.Latest?.Run, until);
        outbox.CheckBy(until);
        peer.Next.Requests.Add(new Request { Id = lastRequest, Command = forward.Command });
    }

    /// <summary>Takes the answers in a packet that has been admitted.</summary>
    public void Complete(Packet packet)
    {
        if (waiting.Count == 0)
        {
            return;
        }

        foreach (var reply in packet.Replies)
        {
            if (waiting.Remove(reply.Id, out var command))
            {
                outbox.Add(new NodeAction.Answer(command.Id, Packets.OutcomeOf(reply)));
            }
        }

        AbandonUnanswerable();
    }

    public void AbandonUnanswerable()
    {
        if (waiting.Count == 0)
        {
            return;
        }

        foreach (var (request, command) in waiting.Where(each => IsUnanswerable(each.Value)).ToList())
        {
            waiting.Remove(request);
            outbox.Add(
                new NodeAction.Answer(
                    command.Id,
                    new(CommandStatus.Unavailable, [$"Node {command.Peer.Name} did not answer."])
                )
            );
        }
    }

    private bool IsUnanswerable(Waiting command) =>
        outbox.HasCome(command.Until)
        || outbox.HasCome(command.Peer.Contact.SilentAt)
        || command.Peer.Latest?.Run != command.Run;

    /// <param name="Run">That of the process that it was sent to.</param>
    private sealed record Waiting(long Id, PeerNode Peer, ulong? Run, TimeSpan Until);
}
