using Google.Protobuf;

namespace Tappet.Node;

/// <summary>
/// Another territory, whichever of its nodes is working it: what is taken from it into this node's session, and what of
/// this node's field it is told.
/// </summary>
internal sealed class Neighbour(ClusterPlace place, Boundary boundary, RemoteViews views)
{
    private readonly Telemetry readingsOut = new(boundary.ReadingsOut);
    private readonly Telemetry drivesOut = new(boundary.DrivesOut);
    private readonly Telemetry readingsIn = new(boundary.ReadingsIn);
    private readonly HashSet<int> stopped = [];
    private Borders bordersOut = new();

    /// <summary>What packets say of this node's field, or null if that has changed since the last was made.</summary>
    private (ByteString Readings, ByteString Changes, ByteString Drives)? saying;

    /// <summary>The last packet that this node's session was given.</summary>
    private Packet? taken;
    private (ulong Run, long Spell) holding;

    public Territory Territory => boundary.Territory;

    public Fence Fence { get; } = new();

    /// <summary>The node that is working it, or null while it is silent.</summary>
    public PeerNode? Holder { get; private set; }

    /// <summary>How far its news has been followed.</summary>
    public (long Spell, long Until) Seen { get; private set; }

    /// <summary>Says whether there is something new to tell it.</summary>
    public bool Sensed(Item item, byte value) => Note(readingsOut, item, value);

    /// <inheritdoc cref="Sensed"/>
    public bool Driven(Item item, byte value) => Note(drivesOut, item, value);

    /// <inheritdoc cref="Sensed"/>
    public bool Bordered(Borders all)
    {
        var before = bordersOut;
        bordersOut = Packets.For(all, Territory);
        return !bordersOut.Equals(before);
    }

    public void Fill(Packet packet)
    {
        saying ??= (
            ByteString.CopyFrom(readingsOut.Values),
            ByteString.CopyFrom(readingsOut.Changes),
            ByteString.CopyFrom(drivesOut.Values)
        );
        (packet.Readings, packet.ReadingChanges, packet.Drives) = saying.Value;
        packet.Borders = bordersOut;
    }

    /// <summary>Whether a packet comes from the same unbroken spell of working as the last.</summary>
    public bool Continues(PeerNode sender, Packet packet) => sender == Holder && holding == (packet.Run, packet.Spell);

    /// <param name="messages">The packet's, as <see cref="Contact.Unpack"/> gives them.</param>
    /// <param name="session">This node's, if it is working.</param>
    public void Take(PeerNode sender, Packet packet, LinkMessage[] messages, Session? session)
    {
        Holder = sender;
        holding = (packet.Run, packet.Spell);
        views.Take(Territory, packet);
        Seen = (packet.Spell, packet.NewsAfter <= Seen.Until ? packet.NewsUntil : Seen.Until);
        if (session is null)
        {
            return;
        }

        // Inputs go first, so no actor hears of the effect of a change to the field before it has read the change.
        TakeField(packet, session);
        TakeStoppages(packet, session);
        foreach (var message in messages)
        {
            if (place.Division.Host(message.From) == Territory && place.Division.Host(message.To) == place.Own)
            {
                session.Router.Send(message);
            }
        }
    }

    /// <summary>
    /// Nothing that it said can be relied on any longer. Locks are not touched: only their owners release them.
    /// </summary>
    public void Lose(Session? session)
    {
        Holder = null;
        Seen = default;
        views.Lose(Territory, boundary.Actors);
        if (session is not null)
        {
            FallSafe(session);
        }

        Forget();
    }

    /// <summary>A new session has been told nothing.</summary>
    public void Forget()
    {
        readingsIn.Lose();
        stopped.Clear();
        taken = null;
    }

    private bool Note(Telemetry telemetry, Item item, byte value)
    {
        bool isNew = telemetry.Note(item, value);
        saying = isNew ? null : saying;
        return isNew;
    }

    private void TakeField(Packet packet, Session session)
    {
        if (packet.ReadingChanges != taken?.ReadingChanges || packet.Readings != taken.Readings)
        {
            foreach (var (item, value) in readingsIn.Take(packet.Readings.Span, packet.ReadingChanges.Span))
            {
                session.Sense(item, value);
            }
        }

        for (int drive = 0; drive < boundary.DrivesIn.Count; drive++)
        {
            if (packet.Drives[drive] != taken?.Drives[drive])
            {
                session.PostToField(new FieldCore.Drive(boundary.DrivesIn[drive].Item, packet.Drives[drive]));
            }
        }

        if (!packet.Borders.Equals(taken?.Borders))
        {
            session.PostToField(new FieldCore.Heard(Territory.Name, packet.Borders));
        }

        taken = packet;
    }

    private void TakeStoppages(Packet packet, Session session)
    {
        for (int index = 0; index < packet.Actors.Count; index++)
        {
            var news = packet.Actors[index];
            if (!news.HasStopped)
            {
                stopped.Remove(news.Actor);
            }
            else if (stopped.Add(news.Actor))
            {
                session.Router.Stopped(news.Actor);
            }
        }
    }

    private void FallSafe(Session session)
    {
        foreach (var (item, value) in readingsIn.Lose())
        {
            session.Sense(item, value);
        }

        foreach (var (item, fallback) in boundary.DrivesIn)
        {
            if (fallback is { } value)
            {
                session.PostToField(new FieldCore.Drive(item, value));
            }
        }

        foreach (int actor in boundary.Actors)
        {
            session.Router.Stopped(actor);
        }
    }
}
