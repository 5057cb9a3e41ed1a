namespace Tappet.Runtime;

/// <summary>
/// All that passes between this node and the others: heartbeats, messages, inputs, trains, news and commands. It
/// outlives shifts, so a node that is not working still shows the railway. Whatever carries its packets may lose,
/// repeat or delay them.
/// </summary>
/// <remarks>The members that a shift calls are used with the switchboard's gate held. The rest take it.</remarks>
internal sealed class ClusterLinks : IDisposable
{
    /// <summary>
    /// With <see cref="Contact.Limit"/>, this leaves a signal 200 ms of its second in which to go to stop.
    /// </summary>
    private static readonly TimeSpan BetweenRounds = TimeSpan.FromMilliseconds(50);

    private readonly ulong run = (ulong)Random.Shared.NextInt64(1, long.MaxValue);
    private readonly Dictionary<string, PeerNode> nodes;
    private readonly Dictionary<Territory, Neighbour> neighbours;
    private readonly Action<string, Packet> send;
    private readonly LogQueue log;
    private readonly ITimer rounds;
    private Session? hosting;
    private Borders borders = new();
    private long spell;
    private bool wasWorking;
    private bool isFlushing;

    /// <param name="send">Sends a packet to the node of that name, without waiting.</param>
    public ClusterLinks(
        string name,
        Division division,
        SessionContext context,
        Indications indications,
        Action<string, Packet> send,
        LogQueue log
    )
    {
        Name = name;
        Division = division;
        Context = context;
        this.send = send;
        this.log = log;
        Own = division.Territories.Single(territory => territory.Nodes.Contains(name));
        RemoteViews = new(division, indications);
        Publisher = new(RemoteViews.Board);
        ForwardedCommands = new(this);
        nodes = division
            .Territories.SelectMany(territory =>
                territory.Nodes.Where(node => node != name).Select(node => new PeerNode(node, territory, run))
            )
            .ToDictionary(each => each.Name);
        neighbours = division.Territories.ToDictionary(
            territory => territory,
            territory => new Neighbour(division, Own, territory, RemoteViews)
        );
        rounds = context.Time.CreateTimer(_ => Flush(isRound: true), null, BetweenRounds, BetweenRounds);
    }

    public string Name { get; }

    public Division Division { get; }

    public Territory Own { get; }

    public SessionContext Context { get; }

    public RemoteViews RemoteViews { get; }

    public ViewPublisher Publisher { get; }

    public ForwardedCommands ForwardedCommands { get; }

    /// <summary>It has joined Akka's cluster, which the others are told so that they can join through it.</summary>
    public bool IsMember { get; set; }

    /// <summary>A sentence for each other territory that is silent.</summary>
    public IEnumerable<string> Problems =>
        Others.Where(neighbour => neighbour.Holder is null).Select(neighbour => Silence(neighbour.Territory));

    /// <summary>This node's shift, once its actors have all started.</summary>
    private Session? Open => hosting is { IsReleased: true } ? hosting : null;

    private IEnumerable<Neighbour> Others => neighbours.Values.Where(neighbour => neighbour.Territory != Own);

    public string Silence(Territory territory) =>
        string.Join(
            ' ',
            territory
                .Nodes.Select(node => nodes.GetValueOrDefault(node)?.Objection)
                .OfType<string>()
                .Prepend($"Nothing is heard from {territory}.")
        );

    /// <summary>The other node that is working a territory, if one is heard.</summary>
    public PeerNode? Holder(Territory territory) => neighbours[territory].Holder;

    public IReadOnlyList<NodeView> Nodes()
    {
        lock (Context.Gate)
        {
            var others = nodes
                .Values.Select(node => (node, Heard: node.Contact.IsSilent(Context.Now) ? null : node.Latest))
                .Select(each => new NodeView(
                    each.node.Name,
                    each.node.Territory.Locations,
                    Holder(each.node.Territory) == each.node ? PeerState.Working
                        : each.Heard is not null ? PeerState.Idle
                        : each.node.Objection is null ? PeerState.Silent
                        : PeerState.TurnedAway,
                    each.Heard?.Epoch ?? 0,
                    each.Heard?.IsMember == true,
                    each.node.Objection
                ));
            var self = new NodeView(
                Name,
                Own.Locations,
                wasWorking ? PeerState.Working : PeerState.Idle,
                hosting?.Epoch ?? 0,
                IsMember,
                null
            );
            return [.. others.Append(self).OrderBy(node => node.Name, StringComparer.Ordinal)];
        }
    }

    /// <summary>Is told when a shift begins, and with null when it ends.</summary>
    public void Serve(Session? next)
    {
        hosting = next;
        if (next is not null && neighbours[Own] is { Holder: not null } partner)
        {
            Lose(partner);
        }

        foreach (var neighbour in neighbours.Values)
        {
            neighbour.Forget();
        }

        // Even the shortest break between two shifts must be seen as one.
        wasWorking = false;
        foreach (var node in nodes.Values)
        {
            Hasten(node);
        }
    }

    public void Send(LinkMessage message)
    {
        if (Holder(Division.Host(message.To)) is { } node)
        {
            node.Outbox.Messages.Add(Packets.Of(message));
            Hasten(node);
        }
    }

    public void Sensed(Item item, byte value) => HastenWhere(neighbour => neighbour.Sensed(item, value));

    public void Driven(Item item, byte value) => HastenWhere(neighbour => neighbour.Driven(item, value));

    /// <summary>Takes what has changed in this node's simulated field.</summary>
    public void Report(FieldView? view, Borders? report)
    {
        if (view is not null)
        {
            Publisher.Note(view);
            RemoteViews.Show(Own, view);
        }

        if (report is not null)
        {
            HastenWhere(neighbour =>
                !Packets.For(report, neighbour.Territory).Equals(Packets.For(borders, neighbour.Territory))
            );
            borders = report;
        }
    }

    /// <summary>Sends a node its packet as soon as the gate is free, so that all of one step goes together.</summary>
    public void Hasten(PeerNode node)
    {
        node.DueAt = TimeSpan.Zero;
        if (!isFlushing)
        {
            isFlushing = true;
            ThreadPool.QueueUserWorkItem(_ => Flush(isRound: false));
        }
    }

    public void Receive(Packet packet)
    {
        lock (Context.Gate)
        {
            var now = Context.Now;
            NoticeSilence(now);
            if (Sender(packet) is not { } node || node.Contact.Admit(packet.Stamp, now) is not { } born)
            {
                return;
            }

            node.Latest = packet;
            var neighbour = neighbours[node.Territory];
            bool isObeyed = neighbour.Admits(packet) && (node.Territory != Own || MakeWayFor(node, packet.Epoch));
            var messages = node.Contact.Unpack(
                [.. packet.Messages.Select(sent => Packets.MessageOf(sent, packet.Data))],
                packet.Stamp,
                born,
                out bool isWhole
            );
            ForwardedCommands.Complete(packet.Replies);
            if (
                neighbour.Holder is not null
                && (isObeyed ? !isWhole || !neighbour.Continues(node, packet) : neighbour.Holder == node)
            )
            {
                Lose(neighbour);
            }

            if (isObeyed && isWhole)
            {
                if (neighbour.Holder is null)
                {
                    log.Note(
                        "contact-made",
                        $"Node {node.Name} is working {string.Join(", ", node.Territory.Locations)}.",
                        ("peer", node.Name),
                        ("epoch", packet.Epoch)
                    );
                }

                neighbour.Take(node, packet, messages, node.Territory == Own ? null : Open);
            }
            else if (!isObeyed && packet.Spell != 0)
            {
                log.WarnOnce(
                    "fenced",
                    $"Node {node.Name} is not obeyed, because its epoch {packet.Epoch} has been superseded.",
                    ("peer", node.Name),
                    ("epoch", packet.Epoch)
                );
                return;
            }

            ForwardedCommands.CarryOut(node, packet.Requests);
        }
    }

    /// <summary>Records why a node's packets never arrive. It stands until one does.</summary>
    public void TurnAway(string node, string objection)
    {
        lock (Context.Gate)
        {
            nodes.GetValueOrDefault(node)?.Objection = objection;
        }
    }

    /// <summary>
    /// Notices silence, and sends the packets that are due. News alone waits for a round, so that it goes in batches.
    /// </summary>
    public void Flush(bool isRound)
    {
        lock (Context.Gate)
        {
            var now = Context.Now;
            NoticeSilence(now);

            // A node that is behind would be vouching for indications that it has not yet been able to take back.
            bool isWorking = Open?.IsReliable == true;
            spell += isWorking && !wasWorking ? 1 : 0;
            foreach (
                var node in nodes.Values.Where(node =>
                    node.DueAt <= now || isWorking != wasWorking || (isRound && node.Told != Publisher.Latest)
                )
            )
            {
                send(node.Name, Compose(node, now, isWorking));
            }

            wasWorking = isWorking;
            isFlushing = false;
        }
    }

    public void Dispose() => rounds.Dispose();

    private void HastenWhere(Func<Neighbour, bool> hasNews)
    {
        foreach (var neighbour in Others)
        {
            if (hasNews(neighbour) && neighbour.Holder is { } node)
            {
                Hasten(node);
            }
        }
    }

    private PeerNode? Sender(Packet packet)
    {
        var node = nodes.GetValueOrDefault(packet.Node);
        string? why =
            node is null ? "it is not one of the other nodes in this node's settings"
            : packet.Data != Division.Interlocking.Network.DataHash ? "it has other railway data"
            : packet.Rules != Division.RulesHash ? "its version of Tappet makes other rules of the same data"
            : packet.Division != Division.Hash ? "its settings share out the locations differently"
            : null;
        string? objection = why is null ? null : $"Node {packet.Node} is turned away, because {why}.";
        node?.Objection = objection;
        if (objection is not null)
        {
            log.WarnOnce("turned-away", objection, ("peer", packet.Node));
        }

        return objection is null ? node : null;
    }

    /// <summary>Says whether this node's partner is the one to be believed.</summary>
    private bool MakeWayFor(PeerNode partner, long epoch)
    {
        if (hosting?.Epoch < epoch)
        {
            _ = hosting.EndAsync($"Node {partner.Name} has taken over.");
        }

        return hosting is null;
    }

    private void NoticeSilence(TimeSpan now)
    {
        foreach (var neighbour in neighbours.Values.Where(neighbour => neighbour.Holder?.Contact.IsSilent(now) == true))
        {
            Lose(neighbour);
        }

        ForwardedCommands.Abandon(now);
    }

    private void Lose(Neighbour neighbour)
    {
        log.Warn("contact-lost", Silence(neighbour.Territory), ("peer", neighbour.Holder!.Name));
        Metrics.Silences.Add(1);
        neighbour.Lose(neighbour.Territory == Own ? null : Open);
    }

    private Packet Compose(PeerNode node, TimeSpan now, bool isWorking)
    {
        var packet = node.Outbox;
        var neighbour = neighbours[node.Territory];

        // It is due a little early, since it waits for a round.
        node.Outbox = new();
        node.DueAt = now + Contact.Heartbeat - (BetweenRounds / 2);
        node.Told = Publisher.Latest;
        packet.Node = Name;
        packet.Data = Division.Interlocking.Network.DataHash;
        packet.Rules = Division.RulesHash;
        packet.Division = Division.Hash;
        packet.Epoch = hosting?.Epoch ?? 0;
        packet.Spell = isWorking ? spell : 0;
        packet.IsMember = IsMember;
        (packet.SeenSpell, packet.SeenUntil) = neighbour.Holder == node ? neighbour.Seen : default;
        packet.Stamp = node.Contact.Next(now, packet.Messages.Count);
        if (isWorking)
        {
            neighbour.Fill(packet);
            packet.Borders = Packets.For(borders, node.Territory);

            // News is the bulk of a packet, and would only pile up on its way to a node that is frozen.
            if (!node.Contact.IsSilent(now) && node.Latest is { } latest)
            {
                Publisher.Fill(packet, latest.SeenSpell == spell ? latest.SeenUntil : 0);
            }
        }

        return packet;
    }
}
