using Tappet.Field;

namespace Tappet.Node;

/// <summary>
/// All that passes between this node and the others: heartbeats, link messages, inputs, trains, news and commands. It
/// outlives sessions, so a node that is not working still shows the railway. Whatever carries its packets may lose,
/// repeat or delay them.
/// </summary>
internal sealed class ClusterLinks
{
    /// <summary>News alone waits for this long, so that it goes in batches.</summary>
    private static readonly TimeSpan NewsDelay = TimeSpan.FromMilliseconds(50);

    private readonly ClusterPlace place;
    private readonly PlantedBugs bugs;
    private readonly Outbox outbox;
    private readonly RemoteViews views;
    private readonly ForwardedCommands forwarded;
    private readonly Dictionary<Territory, Neighbour> neighbours;
    private readonly Neighbour[] others;
    private readonly Dictionary<string, PeerNode> peersByName;
    private readonly PeerNode[] peers;
    private Session? session;
    private long spell;
    private bool wasReliable;
    private long newsNoticed;

    public ClusterLinks(ClusterPlace place, ulong run, PlantedBugs bugs, Outbox outbox)
    {
        this.place = place;
        this.bugs = bugs;
        this.outbox = outbox;
        views = new(place.Division, outbox);
        Publisher = new(views.Board);
        forwarded = new(run, outbox);
        neighbours = place.Boundaries.ToDictionary(
            boundary => boundary.Territory,
            boundary => new Neighbour(place, boundary, views)
        );
        others = [.. neighbours.Values.Where(neighbour => neighbour.Territory != place.Own)];
        peers =
        [
            .. from neighbour in neighbours.Values
            from name in neighbour.Territory.Nodes
            where name != place.Name
            select new PeerNode(name, neighbour, run),
        ];
        peersByName = peers.ToDictionary(peer => peer.Name);
    }

    /// <summary>What every actor of the railway last made known, on whichever node.</summary>
    public Board Board => views.Board;

    public ViewPublisher Publisher { get; }

    /// <inheritdoc cref="NodeInput.Membership"/>
    public bool IsMember { get; set; }

    /// <summary>No packet is due before this.</summary>
    public TimeSpan SendAt { get; private set; }

    /// <summary>A sentence for each other territory that is silent.</summary>
    public IEnumerable<string> Problems => others.Where(neighbour => neighbour.Holder is null).Select(Silence);

    /// <summary>
    /// A node that is behind would be vouching for indications that it has not yet been able to take back.
    /// </summary>
    private bool IsReliable => session?.IsReliable == true;

    /// <summary>Every node of the cluster, this one included, as this one sees it.</summary>
    public IReadOnlyList<NodeView> Nodes(TimeSpan now)
    {
        var state = wasReliable ? PeerState.Working : PeerState.Idle;
        var self = new NodeView(place.Name, place.Own.Locations, state, session?.Epoch ?? 0, IsMember, null);
        return
        [
            .. peers.Select(peer => ViewOf(peer, now)).Append(self).OrderBy(node => node.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>Is told when a session begins, and with null when it ends.</summary>
    public void Serve(Session? next)
    {
        session = next;
        if (next is not null && neighbours[place.Own] is { Holder: not null } partner)
        {
            Lose(partner);
        }

        foreach (var neighbour in neighbours.Values)
        {
            neighbour.Forget();
        }

        // Even the shortest break between two sessions must be seen as one.
        wasReliable = false;
        Array.ForEach(peers, Hasten);
    }

    public void Send(LinkMessage message)
    {
        if (neighbours[place.Division.Host(message.To)].Holder is { } peer)
        {
            peer.Next.Messages.Add(Packets.Of(message));
            Hasten(peer);
        }
    }

    public void Sensed(Item item, byte value)
    {
        foreach (var neighbour in others)
        {
            HastenIf(neighbour.Sensed(item, value), neighbour);
        }
    }

    public void Driven(Item item, byte value)
    {
        foreach (var neighbour in others)
        {
            HastenIf(neighbour.Driven(item, value), neighbour);
        }
    }

    /// <summary>Takes what has changed in this node's simulated field.</summary>
    public void Report(FieldView? view, Borders? borders)
    {
        if (view is not null)
        {
            Publisher.Note(view);
            views.Show(place.Own, view);
        }

        if (borders is not null)
        {
            Array.ForEach(others, neighbour => HastenIf(neighbour.Bordered(borders), neighbour));
        }
    }

    public void Forward(NodeInput.Forward forward)
    {
        var neighbour = neighbours[forward.Territory];
        if (neighbour.Holder is { } peer)
        {
            forwarded.Send(forward, peer);
            Hasten(peer);
        }
        else
        {
            outbox.Add(new NodeAction.Answer(forward.Id, new(CommandStatus.Unavailable, [Silence(neighbour)])));
        }
    }

    public void Answer(NodeInput.AnswerPeer answer)
    {
        var peer = peersByName[answer.Node];
        peer.Next.Replies.Add(Packets.Of(answer.Request, answer.Outcome));
        Hasten(peer);
    }

    public void TurnAway(string node, string? objection)
    {
        if (peersByName.TryGetValue(node, out var peer) && peer.Objection != objection)
        {
            peer.Objection = objection;
            outbox.IsStatusStale = true;
        }
    }

    public void Receive(Packet packet)
    {
        if (Sender(packet) is not { } peer || peer.Contact.Admit(packet.Stamp, outbox.Now) is not { } born)
        {
            return;
        }

        peer.Latest = packet;
        outbox.CheckBy(peer.Contact.SilentAt);
        var neighbour = peer.Neighbour;
        bool isObeyed = Obeys(peer, packet);
        var messages = peer.Contact.Unpack(Packets.MessagesOf(packet), packet.Stamp, born, out bool isWhole);
        forwarded.Complete(packet);
        bool isBreak = isObeyed ? !isWhole || !neighbour.Continues(peer, packet) : neighbour.Holder == peer;
        if (isBreak && neighbour.Holder is not null)
        {
            Lose(neighbour);
        }

        if (isObeyed && isWhole)
        {
            Take(peer, packet, messages);
        }
        else if (!isObeyed && packet.Spell != 0)
        {
            string message = $"Node {peer.Name} is not obeyed, because its epoch {packet.Epoch} has been superseded.";
            outbox.Add(
                new NodeAction.Log(
                    Severity.RepeatedWarning,
                    "fenced",
                    message,
                    ("peer", peer.Name),
                    ("epoch", packet.Epoch)
                )
            );
            return;
        }

        foreach (var request in packet.Requests)
        {
            outbox.Add(new NodeAction.ExecuteForPeer(peer.Name, request.Id, request.Command));
        }
    }

    public void CheckDeadlines()
    {
        foreach (var peer in peers)
        {
            if (peer.Neighbour.Holder == peer && outbox.HasCome(peer.Contact.SilentAt))
            {
                Lose(peer.Neighbour);
            }
        }

        forwarded.AbandonUnanswerable();
    }

    /// <summary>Is called after every input.</summary>
    public void Review()
    {
        if (IsReliable != wasReliable)
        {
            wasReliable = IsReliable;
            spell += wasReliable ? 1 : 0;
            Array.ForEach(peers, Hasten);
        }

        if (newsNoticed != Publisher.Latest)
        {
            newsNoticed = Publisher.Latest;
            foreach (var peer in peers)
            {
                SendBy(peer, outbox.Now + NewsDelay);
            }
        }
    }

    public void SendDue()
    {
        SendAt = TimeSpan.MaxValue;
        foreach (var peer in peers)
        {
            if (peer.DueAt <= outbox.Now)
            {
                outbox.Add(new NodeAction.SendPacket(peer.Name, Compose(peer)));
            }

            SendBy(peer, peer.DueAt);
        }
    }

    private static NodeView ViewOf(PeerNode peer, TimeSpan now)
    {
        var heard = peer.Contact.IsSilent(now) ? null : peer.Latest;
        var state =
            peer.Neighbour.Holder == peer ? PeerState.Working
            : heard is not null ? PeerState.Idle
            : peer.Objection is null ? PeerState.Silent
            : PeerState.TurnedAway;
        return new(
            peer.Name,
            peer.Territory.Locations,
            state,
            heard?.Epoch ?? 0,
            heard?.IsMember == true,
            peer.Objection
        );
    }

    private string Silence(Neighbour neighbour)
    {
        var objections = peers
            .Where(peer => peer.Neighbour == neighbour)
            .Select(peer => peer.Objection)
            .OfType<string>();
        return string.Join(' ', objections.Prepend($"Nothing is heard from {neighbour.Territory}."));
    }

    private void Hasten(PeerNode peer) => SendBy(peer, outbox.Now);

    private void HastenIf(bool hasNews, Neighbour neighbour)
    {
        if (hasNews && neighbour.Holder is { } peer)
        {
            Hasten(peer);
        }
    }

    private void SendBy(PeerNode peer, TimeSpan time)
    {
        peer.DueAt = time < peer.DueAt ? time : peer.DueAt;
        SendAt = time < SendAt ? time : SendAt;
    }

    /// <summary>The node that sent a packet, or null if it is turned away.</summary>
    private PeerNode? Sender(Packet packet)
    {
        var peer = peersByName.GetValueOrDefault(packet.Node);
        string? why = peer is null
            ? "it is not one of the other nodes in this node's settings"
            : Compatibility.Objection(place, packet);
        string? objection = why is null ? null : $"Node {packet.Node} is turned away, because {why}.";
        TurnAway(packet.Node, objection);
        if (objection is null)
        {
            return peer;
        }

        outbox.Add(new NodeAction.Log(Severity.RepeatedWarning, "turned-away", objection, ("peer", packet.Node)));
        return null;
    }

    /// <summary>
    /// Whether a fresh packet comes from the node that is working its territory. A partner may have taken over.
    /// </summary>
    private bool Obeys(PeerNode peer, Packet packet)
    {
        bool checksEpoch = !bugs.Has(PlantedBug.NoEpochCheck);
        if (packet.Spell == 0 || (checksEpoch && !peer.Neighbour.Fence.Admits(packet.Epoch)))
        {
            return false;
        }

        if (peer.Territory != place.Own)
        {
            return true;
        }

        if (checksEpoch && session?.Epoch < packet.Epoch)
        {
            session.End($"Node {peer.Name} has taken over.");
        }

        return session is null;
    }

    private void Take(PeerNode peer, Packet packet, LinkMessage[] messages)
    {
        if (peer.Neighbour.Holder is null)
        {
            string message = $"Node {peer.Name} is working {string.Join(", ", peer.Territory.Locations)}.";
            outbox.Add(
                new NodeAction.Log(Severity.Note, "contact-made", message, ("peer", peer.Name), ("epoch", packet.Epoch))
            );
            outbox.IsStatusStale = true;
        }

        peer.Neighbour.Take(peer, packet, messages, SessionThatHears(peer.Neighbour));
    }

    private void Lose(Neighbour neighbour)
    {
        outbox.Add(
            new NodeAction.Log(
                Severity.Warning,
                NodeAction.Log.ContactLost,
                Silence(neighbour),
                ("peer", neighbour.Holder!.Name)
            )
        );
        outbox.IsStatusStale = true;
        neighbour.Lose(SessionThatHears(neighbour));
    }

    /// <summary>
    /// Other territories are heard only once this node's actors have all started, and a partner never is.
    /// </summary>
    private Session? SessionThatHears(Neighbour neighbour) =>
        neighbour.Territory != place.Own && session is { IsWorking: true } ? session : null;

    private Packet Compose(PeerNode peer)
    {
        var packet = peer.Next;
        peer.Next = new();
        peer.DueAt = outbox.Now + Contact.Heartbeat;
        Compatibility.Sign(place, packet);
        packet.Epoch = session?.Epoch ?? 0;
        packet.Spell = wasReliable ? spell : 0;
        packet.IsMember = IsMember;
        (packet.SeenSpell, packet.SeenUntil) = peer.Neighbour.Holder == peer ? peer.Neighbour.Seen : default;
        packet.Stamp = peer.Contact.Next(outbox.Now, packet.Messages.Count);
        if (!wasReliable)
        {
            return packet;
        }

        // News is the bulk of a packet, and would only pile up on its way to a node that is frozen.
        peer.Neighbour.Fill(packet);
        if (!peer.Contact.IsSilent(outbox.Now) && peer.Latest is { } latest)
        {
            Publisher.Fill(packet, latest.SeenSpell == spell ? latest.SeenUntil : 0);
        }

        return packet;
    }
}
