namespace Tappet.Drills;

/// <summary>The simulated network, with the faults that are on it now.</summary>
internal sealed class Airwaves(Rig rig)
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
            rig.Score.Struck[(int)partition.Kind]++;
            return;
        }

        foreach (var fault in Faults)
        {
            if (
                !Covers(fault, from, to.Site.Number)
                || (fault.Kind == FaultKind.Corruption && parcel.Frames.Length == 0)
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
                    delay += fault.By * (0.5 + (rig.Dice.Fraction() / 2));
                    break;
                case FaultKind.Reordering:
                    delay += rig.Dice.Time(0.005, 0.6);
                    break;
                case FaultKind.Corruption:
                    parcel = parcel with { Frames = [.. parcel.Frames] };
                    ref var frame = ref parcel.Frames[rig.Dice.Below(parcel.Frames.Length)];
                    frame = Corrupt(frame);
                    break;
                default:
                    return;
            }
        }

        Deliver(parcel, to, delay);
    }

    /// <summary>
    /// How much later a frame between two actors of one node comes again, if it does. That puts the links' own defences
    /// to the test.
    /// </summary>
    public TimeSpan? Echo(int node)
    {
        foreach (var fault in Faults)
        {
            if (fault.Kind == FaultKind.Duplication && rig.Split.Covers(fault.Target, node) && Strikes(fault))
            {
                return Lateness();
            }
        }

        return null;
    }

    private TimeSpan Lateness() => rig.Dice.Time(0.002, 20);

    private bool Covers(Step.Fault fault, int from, int to) =>
        (rig.Split.Covers(fault.Target, from) && rig.Split.Covers(fault.Other, to))
        || (
            fault.Kind != FaultKind.OneWayPartition
            && rig.Split.Covers(fault.Target, to)
            && rig.Split.Covers(fault.Other, from)
        );

    private bool Strikes(Step.Fault fault)
    {
        bool strikes = fault.Kind.MostRate() == 0 || rig.Dice.Chance((double)fault.Rate / 100);
        rig.Score.Struck[(int)fault.Kind] += strikes ? 1 : 0;
        return strikes;
    }

    private static void Deliver(Parcel parcel, Host to, TimeSpan delay) =>
        to.After(delay, () => to.Trunks.Receive(parcel));

    /// <summary>Changes one bit, and leaves the safety code as it was.</summary>
    private Frame Corrupt(Frame frame)
    {
        var message = frame.Message;
        if (message.Value is null || rig.Dice.Chance(0.3))
        {
            return frame with
            {
                Message = rig.Dice.Chance(0.5)
                    ? message with
                    {
                        Sequence = message.Sequence ^ 1,
                    }
                    : message with
                    {
                        Acknowledged = message.Acknowledged ^ 1,
                    },
            };
        }

        byte[] values = message.Value.Values.ToArray();
        values[rig.Dice.Below(values.Length)] ^= 1;
        return frame with { Message = message with { Value = new(values) } };
    }
}
