namespace Tappet.Logic;

/// <summary>One machine's ends of all its links, and when each must next send.</summary>
internal sealed class Links(CompiledMachine compiled, ulong dataHash)
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMilliseconds(250);

    private readonly Peer[] peers = compiled.Peers;
    private readonly int[] actors = compiled.PeerActors;
    private readonly Link[] links = new Link[compiled.Peers.Length];
    private readonly Assignment[] hearing = new Assignment[compiled.MostWires];
    private readonly LinkMessage[] sending = new LinkMessage[compiled.Peers.Length];
    private readonly ulong[] busy = new ulong[BitSet.WordsFor(compiled.Peers.Length)];

    /// <summary>When a message must next be repeated, or <see cref="TimeSpan.MaxValue"/> if all are answered.</summary>
    public TimeSpan RepeatAt { get; private set; }

    /// <summary>The links that may have something to send, now or later. Most have not.</summary>
    private BitSet Busy => new(busy);

    public Links Copy()
    {
        var copy = new Links(compiled, dataHash) { RepeatAt = RepeatAt };
        links.CopyTo(copy.links, 0);
        busy.CopyTo(copy.busy, 0);
        return copy;
    }

    public void Open(int incarnation)
    {
        for (int link = 0; link < links.Length; link++)
        {
            // The low half counts the sessions that silence ends within one incarnation.
            Open(link, (long)incarnation << 32);
        }
    }

    /// <summary>Starts a new session with a peer, and gives the changes that make its views unknown.</summary>
    public ReadOnlySpan<Assignment> Forget(int actor)
    {
        int link = actors.AsSpan().IndexOf(actor);
        if (link < 0)
        {
            return [];
        }

        Open(link, links[link].End.Session + 1);
        return Views(link, null);
    }

    /// <summary>Gives the changes that a message makes to the views.</summary>
    public ReadOnlySpan<Assignment> Receive(LinkMessage message)
    {
        int link = actors.AsSpan().IndexOf(message.From);
        if (link < 0 || (message.State.Value is { } value && !Fits(value.Values, peers[link].Hears)))
        {
            return [];
        }

        ref var near = ref links[link];
        var reception = near.End.Receive(message.State);
        near.End = reception.Next;
        near.IsOwed = near.IsOwed || reception.Reply;
        near.MayHaveNews = true;
        Busy.Add(link);
        return reception.Value is not null || reception.PeerRestarted ? Views(link, reception.Value) : [];
    }

    /// <summary>Is told of the variables that have changed since the last <see cref="Send"/>.</summary>
    public void Note(Differences changed)
    {
        foreach (int variable in changed)
        {
            foreach (int link in compiled.Told[variable])
            {
                links[link].MayHaveNews = true;
                Busy.Add(link);
            }
        }
    }

    /// <summary>Gives the messages that are due: new values, answers and repeats.</summary>
    public LinkMessage[] Send(ReadOnlySpan<byte> state, TimeSpan now, IControllerObserver? observer)
    {
        int count = 0;
        var next = TimeSpan.MaxValue;
        var marks = Busy;
        for (int link = marks.After(BitSet.None); link != BitSet.None; link = marks.After(link))
        {
            ref var near = ref links[link];
            bool mayBeDue = near.MayHaveNews || near.IsOwed || near.RepeatAt <= now;
            if (mayBeDue && Due(link, state, now, observer) is { } message)
            {
                sending[count++] = message;
            }

            if (near.RepeatAt == TimeSpan.MaxValue)
            {
                marks.Remove(link);
            }

            next = near.RepeatAt < next ? near.RepeatAt : next;
        }

        RepeatAt = next;
        return count switch
        {
            0 => [],
            1 => [sending[0]],
            _ => sending[..count],
        };
    }

    private static bool Fits(ReadOnlySpan<byte> values, Wire[] wires)
    {
        bool fits = values.Length == wires.Length;
        for (int wire = 0; fits && wire < wires.Length; wire++)
        {
            fits = values[wire] < wires[wire].Unknown;
        }

        return fits;
    }

    private void Open(int link, long session)
    {
        links[link].End = LinkEnd.Open(session);
        links[link].IsOwed = true;
        Busy.Add(link);
    }

    private LinkMessage? Due(int link, ReadOnlySpan<byte> state, TimeSpan now, IControllerObserver? observer)
    {
        ref var near = ref links[link];
        if (near.MayHaveNews && !near.End.IsWaiting)
        {
            Span<byte> values = stackalloc byte[peers[link].Sends.Length];
            compiled.Say(link, state, values);
            near.End = near.End.Offer(values);
            if (near.End is { InFlight: true, Slot: { } slot })
            {
                near.IsOwed = true;
                observer?.Sent(peers[link], slot);
            }
        }

        bool isDue = near.IsOwed || (near.End.IsWaiting && near.RepeatAt <= now);
        near.MayHaveNews = false;
        near.IsOwed = false;
        if (!near.End.IsWaiting)
        {
            near.RepeatAt = TimeSpan.MaxValue;
        }
        else if (isDue)
        {
            near.RepeatAt = now + RepeatAfter;
        }

        return isDue ? LinkMessage.Seal(compiled.Machine.Index, actors[link], dataHash, now, near.End.State) : null;
    }

    private ReadOnlySpan<Assignment> Views(int link, Payload? heard)
    {
        var wires = peers[link].Hears;
        for (int wire = 0; wire < wires.Length; wire++)
        {
            hearing[wire] = new(wires[wire].View, heard is null ? wires[wire].Unknown : heard.Values[wire]);
        }

        return hearing.AsSpan(0, wires.Length);
    }

    private struct Link
    {
        public LinkEnd End;
        public TimeSpan RepeatAt;

        /// <summary>A message is to be sent at once.</summary>
        public bool IsOwed;

        /// <summary>
        /// Something that its wires read has changed, or a message has come that may have freed its slot.
        /// </summary>
        public bool MayHaveNews;
    }
}
