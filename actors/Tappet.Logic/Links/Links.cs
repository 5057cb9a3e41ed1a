namespace Tappet.Logic;

/// <summary>One machine's ends of all its links, and when each must next send.</summary>
internal sealed class Links(CompiledMachine compiled, ulong dataHash)
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMilliseconds(250);

    private readonly Peer[] peers = compiled.Peers;
    private readonly int[] actors = [.. compiled.Peers.Select(peer => peer.Actor)];
    private readonly LinkEnd[] ends = new LinkEnd[compiled.Peers.Length];
    private readonly bool[] owed = new bool[compiled.Peers.Length];
    private readonly TimeSpan[] repeatAt = new TimeSpan[compiled.Peers.Length];
    private readonly byte[] saying = new byte[compiled.Peers.Select(peer => peer.Sends.Length).DefaultIfEmpty().Max()];
    private readonly Assignment[] hearing = new Assignment[compiled.Peers.Select(peer => peer.Hears.Length).DefaultIfEmpty().Max()];
    private readonly Frame[] sending = new Frame[compiled.Peers.Length];

    /// <summary>Something that the link's wires read has changed, or a frame has come that may have freed its slot.</summary>
    private readonly bool[] mayHaveNews = new bool[compiled.Peers.Length];

    /// <summary>When a frame must next be repeated, or <see cref="TimeSpan.MaxValue"/> if all are answered.</summary>
    public TimeSpan RepeatAt { get; private set; }

    public Links Copy()
    {
        var copy = new Links(compiled, dataHash) { RepeatAt = RepeatAt };
        ends.CopyTo(copy.ends, 0);
        owed.CopyTo(copy.owed, 0);
        repeatAt.CopyTo(copy.repeatAt, 0);
        return copy;
    }

    public void Open(int incarnation)
    {
        // The low half counts the sessions that silence ends within one incarnation.
        Array.Fill(ends, LinkEnd.Open((long)incarnation << 32));
        Array.Fill(owed, true);
    }

    /// <summary>Starts a new session with a peer, and gives the changes that make its views unknown.</summary>
    public ReadOnlySpan<Assignment> Forget(int actor)
    {
        int link = Array.BinarySearch(actors, actor);
        if (link < 0)
        {
            return [];
        }

        ends[link] = LinkEnd.Open(ends[link].Session + 1);
        owed[link] = true;
        return Views(link, null);
    }

    /// <summary>Gives the changes that a frame makes to the views.</summary>
    public ReadOnlySpan<Assignment> Receive(Frame frame)
    {
        int link = Array.BinarySearch(actors, frame.From);
        if (link < 0 || (frame.Message.Value is { } value && !Fits(value.Values, peers[link].Hears)))
        {
            return [];
        }

        var reception = ends[link].Receive(frame.Message);
        ends[link] = reception.Next;
        owed[link] |= reception.Reply;
        mayHaveNews[link] = true;
        return reception.Value is not null || reception.PeerRestarted ? Views(link, reception.Value) : [];
    }

    /// <summary>Gives the frames that are due: new values, answers and repeats.</summary>
    /// <param name="before">The state at the last call. At the first, no link is yet open to take a value.</param>
    public IReadOnlyList<Frame> Send(ReadOnlySpan<byte> state, ReadOnlySpan<byte> before, TimeSpan now, IControllerObserver? observer)
    {
        for (int variable = state.CommonPrefixLength(before); variable < before.Length; variable += 1 + state[(variable + 1)..].CommonPrefixLength(before[(variable + 1)..]))
        {
            foreach (int link in compiled.Told[variable])
            {
                mayHaveNews[link] = true;
            }
        }

        int count = 0;
        var next = TimeSpan.MaxValue;
        for (int link = 0; link < ends.Length; link++)
        {
            if ((mayHaveNews[link] || owed[link] || repeatAt[link] <= now) && Due(link, state, now, observer) is { } frame)
            {
                sending[count++] = frame;
            }

            next = repeatAt[link] < next ? repeatAt[link] : next;
        }

        RepeatAt = next;
        return count == 0 ? [] : sending[..count];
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

    private Frame? Due(int link, ReadOnlySpan<byte> state, TimeSpan now, IControllerObserver? observer)
    {
        ref var end = ref ends[link];
        if (mayHaveNews[link] && !end.IsWaiting)
        {
            var values = saying.AsSpan(0, peers[link].Sends.Length);
            compiled.Say(link, state, values);
            end = end.Offer(values);
            if (end is { InFlight: true, Slot: { } slot })
            {
                owed[link] = true;
                observer?.Sent(peers[link], slot);
            }
        }

        bool isDue = owed[link] || (end.IsWaiting && repeatAt[link] <= now);
        (mayHaveNews[link], owed[link]) = (false, false);
        repeatAt[link] = !end.IsWaiting ? TimeSpan.MaxValue : isDue ? now + RepeatAfter : repeatAt[link];
        return isDue ? Frame.Seal(compiled.Machine.Index, actors[link], dataHash, now, end.Message) : null;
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
}
