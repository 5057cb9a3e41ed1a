using Google.Protobuf;

namespace Tappet.Runtime;

/// <summary>
/// Another territory, whichever of its nodes is working it: what is taken from it into this node's shift, and what of
/// this node's field it is told. It is used with the switchboard's gate held.
/// </summary>
internal sealed class Neighbour
{
    private readonly Division division;
    private readonly Territory own;
    private readonly RemoteViews remoteViews;
    private readonly Fence fence = new();
    private readonly Telemetry readingsOut;
    private readonly Telemetry drivesOut;
    private readonly Telemetry readingsIn;
    private readonly IReadOnlyList<Item> drivesIn;
    private readonly int[] actors;
    private readonly HashSet<int> stopped = [];
    private (ulong Run, long Spell) holding;
    private ByteString? drives;
    private Borders? borders;

    public Neighbour(Division division, Territory own, Territory territory, RemoteViews remoteViews)
    {
        this.division = division;
        this.own = own;
        Territory = territory;
        this.remoteViews = remoteViews;
        readingsOut = new(division.Readings(own, territory));
        drivesOut = new(division.Drives(own, territory));
        readingsIn = new(division.Readings(territory, own));
        drivesIn = division.Drives(territory, own);
        actors =
        [
            .. Enumerable
                .Range(0, division.Interlocking.Network.Machines.Count)
                .Where(actor => division.Host(actor) == territory),
        ];
    }

    public Territory Territory { get; }

    /// <summary>The node that is working it, or null while it is silent.</summary>
    public PeerNode? Holder { get; private set; }

    /// <summary>How far its news has been followed.</summary>
    public (long Spell, long Until) Seen { get; private set; }

    /// <summary>Says whether there is something new to tell it.</summary>
    public bool Sensed(Item item, byte value) => readingsOut.Note(item, value);

    /// <inheritdoc cref="Sensed"/>
    public bool Driven(Item item, byte value) => drivesOut.Note(item, value);

    public void Fill(Packet packet)
    {
        packet.Readings = ByteString.CopyFrom(readingsOut.Values);
        packet.ReadingChanges = ByteString.CopyFrom(readingsOut.Changes);
        packet.Drives = ByteString.CopyFrom(drivesOut.Values);
    }

    /// <summary>Whether a fresh packet from one of its nodes is to be obeyed.</summary>
    public bool Admits(Packet packet) => packet.Spell != 0 && fence.Admits(packet.Epoch);

    /// <summary>Whether a packet comes from the same unbroken spell of working as the last.</summary>
    public bool Continues(PeerNode sender, Packet packet) => sender == Holder && holding == (packet.Run, packet.Spell);

    /// <param name="session">This node's, if it is working.</param>
    /// <param name="messages">The packet's, as <see cref="Contact.Unpack"/> gives them.</param>
    public void Take(PeerNode sender, Packet packet, LinkMessage[] messages, Session? session)
    {
        Holder = sender;
        holding = (packet.Run, packet.Spell);
        remoteViews.Take(Territory, packet);
        Seen = (packet.Spell, packet.NewsAfter <= Seen.Until ? packet.NewsUntil : Seen.Until);
        if (session is null)
        {
            return;
        }

        // Inputs go first, so no actor hears of the effect of a change to the field before it has read the change.
        readingsIn
            .Take(packet.Readings.Span, packet.ReadingChanges.Span)
            .ForEach(each => session.Sense(each.Item, each.Value));
        for (int place = 0; place < drivesIn.Count; place++)
        {
            if (drives?[place] != packet.Drives[place])
            {
                session.Tell(new FieldActor.Drive(drivesIn[place], packet.Drives[place]));
            }
        }

        if (!packet.Borders.Equals(borders))
        {
            session.Tell(new FieldActor.Heard(Territory.Name, packet.Borders));
        }

        drives = packet.Drives;
        borders = packet.Borders;
        stopped.ExceptWith(packet.Actors.Where(news => !news.HasStopped).Select(news => news.Actor));
        foreach (var news in packet.Actors.Where(news => news.HasStopped && stopped.Add(news.Actor)))
        {
            session.Router.Stopped(news.Actor);
        }

        foreach (
            var message in messages.Where(message =>
                division.Host(message.From) == Territory && division.Host(message.To) == own
            )
        )
        {
            session.Router.Send(message);
        }
    }

    /// <summary>
    /// Nothing that it said can be relied on any longer. Locks are not touched: only their owners release them.
    /// </summary>
    public void Lose(Session? session)
    {
        Holder = null;
        Seen = default;
        remoteViews.Lose(Territory, actors);
        if (session is not null)
        {
            readingsIn.Lose().ForEach(each => session.Sense(each.Item, each.Value));
            foreach (var item in drivesIn.Where(item => item.Kind != Kinds.Points))
            {
                session.Tell(new FieldActor.Drive(item, Telemetry.Safe));
            }

            Array.ForEach(actors, session.Router.Stopped);
        }

        Forget();
    }

    /// <summary>A new shift has been told nothing.</summary>
    public void Forget()
    {
        readingsIn.Lose();
        stopped.Clear();
        drives = null;
        borders = null;
    }
}
