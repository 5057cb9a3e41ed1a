namespace Tappet.Drills;

/// <summary>The simulated network, with the faults that are on it now.</summary>
internal sealed class SimulatedNetwork(DrillRun run)
{
    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(1);

    public List<Step.Fault> Faults { get; } = [];

    /// <summary>The partition that stands between two nodes, if one does.</summary>
    public Step.Fault? Cutting(int from, int to)
    {
        foreach (var fault in Faults)
        {
            if (fault.Kind.IsPartition() && Covers(fault, from, to))
            {
                return fault;
            }
        }

        return null;
    }

    public void Carry(Parcel parcel, Host to)
    {
        var delay = Latency;
        var from = parcel.From.Site.Number;
        if (Cutting(from, to.Site.Number) is { } partition)
        {
            run.Statistics.Struck[(int)partition.Kind]++;
            return;
        }

        foreach (var fault in Faults)
        {
            if (
                !Covers(fault, from, to.Site.Number)
                || (fault.Kind == FaultKind.Corruption && parcel.Messages.Length == 0)
                || !Strikes(fault)
            )
            {
                continue;
            }

            switch (fault.Kind)
            {
                case FaultKind.Duplication:
                    Deliver(parcel, to, Lateness());
                    break;
                case FaultKind.Delay:
                    delay += fault.By * (0.5 + (run.Random.Fraction() / 2));
                    break;
                case FaultKind.Reordering:
                    delay += run.Random.Time(0.005, 0.6);
                    break;
                case FaultKind.Corruption:
                    parcel = parcel with { Messages = [.. parcel.Messages] };
                    ref var message = ref parcel.Messages[run.Random.Below(parcel.Messages.Length)];
                    message = Corrupt(message);
                    break;
                default:
                    return;
            }
        }

        Deliver(parcel, to, delay);
    }

    /// <summary>
    /// How much later a message between two actors of one node comes again, if it does. That puts the links' own
    /// defences to the test.
    /// </summary>
    public TimeSpan? Echo(int node)
    {
        foreach (var fault in Faults)
        {
            if (fault.Kind == FaultKind.Duplication && run.Split.Covers(fault.Target, node) && Strikes(fault))
            {
                return Lateness();
            }
        }

        return null;
    }

    private TimeSpan Lateness() => run.Random.Time(0.002, 20);

    private bool Covers(Step.Fault fault, int from, int to) =>
        (run.Split.Covers(fault.Target, from) && run.Split.Covers(fault.Other, to))
        || (
            fault.Kind != FaultKind.OneWayPartition
            && run.Split.Covers(fault.Target, to)
            && run.Split.Covers(fault.Other, from)
        );

    private bool Strikes(Step.Fault fault)
    {
        bool strikes = fault.Kind.MostRate() == 0 || run.Random.Chance((double)fault.Rate / 100);
        run.Statistics.Struck[(int)fault.Kind] += strikes ? 1 : 0;
        return strikes;
    }

    private static void Deliver(Parcel parcel, Host to, TimeSpan delay) =>
        to.After(delay, () => to.Trunks.Receive(parcel));

    /// <summary>Changes one bit, and leaves the safety code as it was.</summary>
    private LinkMessage Corrupt(LinkMessage message)
    {
        var state = message.State;
        if (state.Value is null || run.Random.Chance(0.3))
        {
            return message with
            {
                State = run.Random.Chance(0.5)
                    ? state with
                    {
                        Sequence = state.Sequence ^ 1,
                    }
                    : state with
                    {
                        Acknowledged = state.Acknowledged ^ 1,
                    },
            };
        }

        byte[] values = state.Value.Values.ToArray();
        values[run.Random.Below(values.Length)] ^= 1;
        return message with { State = state with { Value = new(values) } };
    }
}
