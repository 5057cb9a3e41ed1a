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
    private int lastHeard = -1;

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
        lastHeard = link;
        return reception.Value is not null || reception.PeerRestarted ? Views(link, reception.Value) : [];
    }

    /// <summary>Gives the frames that are due: new values, answers and repeats.</summary>
    public IReadOnlyList<Frame> Send(ReadOnlySpan<byte> state, bool stateChanged, TimeSpan now, IControllerObserver? observer)
    {
        List<Frame>? frames = null;
        RepeatAt = TimeSpan.MaxValue;
        for (int link = 0; link < ends.Length; link++)
        {
            ref var end = ref ends[link];
            if ((stateChanged || link == lastHeard) && !end.IsWaiting)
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

            if (owed[link] || (end.IsWaiting && repeatAt[link] <= now))
            {
                (frames ??= []).Add(Frame.Seal(compiled.Machine.Index, actors[link], dataHash, now, end.Message));
                owed[link] = false;
                repeatAt[link] = now + RepeatAfter;
            }

            RepeatAt = end.IsWaiting && repeatAt[link] < RepeatAt ? repeatAt[link] : RepeatAt;
        }

        lastHeard = -1;
        return frames ?? (IReadOnlyList<Frame>)[];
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
