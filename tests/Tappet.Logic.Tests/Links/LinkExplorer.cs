using System.Numerics;

namespace Tappet.Logic.Tests;

/// <summary>
/// Visits every state of two link ends, within bounds. Every message that an end could ever have sent stays on the
/// network and may arrive at any time or never, which covers all loss, duplication and reordering.
/// </summary>
/// <param name="loads">
/// The most values that each end puts in its slot. All differ, so a stale one cannot pass for the latest.
/// </param>
/// <param name="restarts">The most restarts, of both ends together.</param>
internal sealed class LinkExplorer(int[] loads, int restarts)
{
    /// <summary>A greeting, its answer, an old value and the current one each take a round trip at most.</summary>
    private const int RoundsToAgree = 4;

    private readonly List<(int To, LinkState State)> messages = [];
    private readonly Dictionary<(int To, LinkState State), int> numbers = [];

    /// <summary>For each state reached, a bit for each message that may be on the network.</summary>
    private readonly Dictionary<State, BigInteger> networks = [];
    private readonly Queue<State> open = [];
    private readonly HashSet<State> waiting = [];

    public Func<LinkEnd, byte, LinkEnd> Offer { get; init; } = (end, value) => end.Offer([value]);

    public Func<LinkEnd, LinkState, Reception> Receive { get; init; } = (end, state) => end.Receive(state);

    public int States => networks.Count;

    /// <summary>Gives the first breach of the register's promises, or null if there is none.</summary>
    public string FindBreach()
    {
        var fresh = new Party(LinkEnd.Open(1), 0, 0);
        Reach(new State(fresh, fresh, ""), BigInteger.Zero);
        while (open.TryDequeue(out var state))
        {
            waiting.Remove(state);
            foreach (var (next, isStale) in Successors(state))
            {
                if (isStale)
                {
                    return "a value was taken in that is not the one in the slot";
                }

                if (next != state)
                {
                    Reach(next, networks[state]);
                }
            }
        }

        return networks.Keys.All(ComeToAgree) ? null : "the ends never agree";
    }

    /// <summary>
    /// A state is given the messages of every history that leads to it. That adds behaviour, and so hides no breach.
    /// </summary>
    private void Reach(State state, BigInteger network)
    {
        var before = networks.GetValueOrDefault(state);
        networks[state] = before | network | Bit(1, state.One.End.State) | Bit(0, state.Other.End.State);
        if (networks[state] != before && waiting.Add(state))
        {
            open.Enqueue(state);
        }
    }

    private IEnumerable<(State Next, bool IsStale)> Successors(State state)
    {
        for (int side = 0; side < 2; side++)
        {
            var party = state[side];
            byte value = (byte)(party.Loaded + 1);
            if (value <= loads[side] && Offer(party.End, value) is var end && end != party.End)
            {
                yield return (state.With(side, party with { End = end, Loaded = value }), false);
            }

            if (state.Restarts.Length < restarts)
            {
                yield return (
                    state.With(side, party with { End = LinkEnd.Open(party.End.Session + 1), View = 0 }) with
                    {
                        Restarts = state.Restarts + side,
                    },
                    false
                );
            }
        }

        for (var rest = networks[state]; !rest.IsZero; rest &= rest - 1)
        {
            var (to, message) = messages[(int)BigInteger.TrailingZeroCount(rest)];
            var (party, reception) = Hear(state[to], message);
            yield return (
                state.With(to, party),
                reception.Value is { } value && value.Values[0] != state[1 - to].Loaded
            );
        }
    }

    private (Party Party, Reception Reception) Hear(Party party, LinkState state)
    {
        var reception = Receive(party.End, state);
        return (
            party with
            {
                End = reception.Next,
                View = reception.Value?.Values[0] ?? (reception.PeerRestarted ? (byte)0 : party.View),
            },
            reception
        );
    }

    /// <summary>
    /// Once the network behaves, each end hears the other's value and both fall silent. Only a waiting end sends
    /// unasked.
    /// </summary>
    private bool ComeToAgree(State state)
    {
        for (int turn = 0; turn < 2 * RoundsToAgree; turn++)
        {
            int from = turn % 2;
            state =
                state[from].Loaded == 0
                    ? state
                    : state.With(from, state[from] with { End = Offer(state[from].End, state[from].Loaded) });
            for (bool sends = state[from].End.IsWaiting; sends; from = 1 - from)
            {
                var (party, reception) = Hear(state[1 - from], state[from].End.State);
                state = state.With(1 - from, party);
                sends = reception.Reply && from == turn % 2;
            }
        }

        return state.One.View == state.Other.Loaded
            && state.Other.View == state.One.Loaded
            && !state.One.End.IsWaiting
            && !state.Other.End.IsWaiting;
    }

    private BigInteger Bit(int to, LinkState state)
    {
        if (numbers.TryAdd((to, state), messages.Count))
        {
            messages.Add((to, state));
        }

        return BigInteger.One << numbers[(to, state)];
    }

    /// <param name="Loaded">The value in the register that this end writes, or zero before the first.</param>
    /// <param name="View">What it last heard, or zero for unknown.</param>
    private readonly record struct Party(LinkEnd End, byte Loaded, byte View);

    /// <param name="Restarts">
    /// The sides that have restarted, in order. Messages from two different orders could never be on one network.
    /// </param>
    private sealed record State(Party One, Party Other, string Restarts)
    {
        public Party this[int side] => side == 0 ? One : Other;

        public State With(int side, Party party) => side == 0 ? this with { One = party } : this with { Other = party };
    }
}
