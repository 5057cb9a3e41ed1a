namespace Tappet.Logic;

/// <summary>
/// One end of a two-way link, as a pure state machine. It sends the owner's current value and no other until that is
/// acknowledged, and sends none until the far end has shut out its earlier sessions. So only one value can ever be
/// taken in, whatever the network loses, repeats or reorders: each direction is a one-slot register.
/// </summary>
/// <param name="Confirmed">The far end knows this session.</param>
/// <param name="Slot">The last value sent.</param>
/// <param name="InFlight">That value is not yet acknowledged.</param>
internal readonly record struct LinkEnd(
    long Session,
    long PeerSession,
    bool Confirmed,
    long Sent,
    Payload? Slot,
    bool InFlight,
    long Received
)
{
    /// <summary>It has to keep sending until it is answered.</summary>
    public bool IsWaiting => !Confirmed || InFlight;

    public LinkState State => new(Session, PeerSession, !Confirmed, Sent, Received, InFlight ? Slot : null);

    /// <param name="session">Above zero, and above every session that this end has used before.</param>
    public static LinkEnd Open(long session) => default(LinkEnd) with { Session = session };

    /// <summary>Takes the owner's current value into the slot, if the slot is free and holds another.</summary>
    public LinkEnd Offer(ReadOnlySpan<byte> current) =>
        IsWaiting || current.IsEmpty || (Slot is not null && Slot.Values.SequenceEqual(current))
            ? this
            : this with
            {
                Slot = new Payload(current),
                Sent = Sent + 1,
                InFlight = true,
            };

    public Reception Receive(LinkState state)
    {
        if (state.Session < PeerSession)
        {
            return new(this, PeerRestarted: false, null, Reply: false);
        }

        bool restarted = state.Session > PeerSession;
        var next = restarted ? Open(Session) with { PeerSession = state.Session } : this;
        if (state.PeerSession != Session)
        {
            return new(next, restarted, null, Reply: true);
        }

        bool isNew = state.Value is not null && state.Sequence > next.Received;
        next = next with
        {
            Confirmed = true,
            InFlight = next.InFlight && state.Acknowledged != next.Sent,
            Received = isNew ? state.Sequence : next.Received,
        };
        return new(next, restarted, isNew ? state.Value : null, Reply: state.Greeting || state.Value is not null);
    }
}

/// <param name="PeerRestarted">What was heard before is no longer known.</param>
/// <param name="Value">A value to take in.</param>
/// <param name="Reply">The far end is waiting for an answer.</param>
internal readonly record struct Reception(LinkEnd Next, bool PeerRestarted, Payload? Value, bool Reply);
