using Google.Protobuf;

namespace Tappet.Drills;

/// <summary>The simulated network, with the faults that are on it now.</summary>
internal sealed class SimulatedNetwork(DrillRun run)
{
    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(1);

    /// <summary>The last message to be echoed, which is not echoed again.</summary>
    private LinkMessage? echoing;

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

    /// <param name="from">The number of the sender's territory.</param>
    public void Carry(Packet packet, int from, string node)
    {
        var to = ProcessNamed(node);
        if (Cutting(from, to.Territory.Number) is { } partition)
        {
            run.Statistics.Struck[(int)partition.Kind]++;
            return;
        }

        var delay = Latency;
        foreach (var fault in Faults)
        {
            bool canStrike = fault.Kind != FaultKind.Corruption || packet.Messages.Count > 0;
            if (!canStrike || !Covers(fault, from, to.Territory.Number) || !Strikes(fault))
            {
                continue;
            }

            switch (fault.Kind)
            {
                case FaultKind.Duplication:
                    Deliver(packet, to, Lateness());
                    break;
                case FaultKind.Delay:
                    delay += fault.By * (0.5 + (run.Random.Fraction() / 2));
                    break;
                case FaultKind.Reordering:
                    delay += run.Random.Time(0.005, 0.6);
                    break;
                case FaultKind.Corruption:
                    packet = packet.Clone();
                    Corrupt(packet.Messages[run.Random.Below(packet.Messages.Count)]);
                    break;
                default:
                    return;
            }
        }

        Deliver(packet, to, delay);
    }

    /// <summary>
    /// May bring a message between two actors of one node back later. That puts the links' own defences to the test.
    /// </summary>
    public void Echo(SimulatedProcess process, LinkMessage message)
    {
        int territory = process.Territory.Number;
        foreach (var fault in Faults)
        {
            bool applies = fault.Kind == FaultKind.Duplication && run.Layout.Covers(fault.Target, territory);
            if (applies && !ReferenceEquals(message, echoing) && process.Plan.Hosts(message.From) && Strikes(fault))
            {
                EchoLater(process, message);
                return;
            }
        }
    }

    private void EchoLater(SimulatedProcess process, LinkMessage message) => process.After(Lateness(), () =>
        {
            echoing = message;
            process.Handle(new NodeInput.StrayMessage(message));
        });

    private SimulatedProcess ProcessNamed(string node)
    {
        foreach (var territory in run.Territories)
        {
            foreach (var process in territory.Processes)
            {
                if (process.Name == node)
                {
                    return process;
                }
            }
        }

        throw new ArgumentException($"There is no node {node}.", nameof(node));
    }

    private TimeSpan Lateness() => run.Random.Time(0.002, 20);

    /// <summary>A node and its standby are side by side, so no fault comes between them.</summary>
    private bool Covers(Step.Fault fault, int from, int to)
    {
        bool Runs(int sender, int receiver) =>
            run.Layout.Covers(fault.Target, sender) && run.Layout.Covers(fault.Other, receiver);
        return from != to && (Runs(from, to) || (fault.Kind != FaultKind.OneWayPartition && Runs(to, from)));
    }

    private bool Strikes(Step.Fault fault)
    {
        bool strikes = fault.Kind.MostRate() == 0 || run.Random.Chance((double)fault.Rate / 100);
        run.Statistics.Struck[(int)fault.Kind] += strikes ? 1 : 0;
        return strikes;
    }

    private void Deliver(Packet packet, SimulatedProcess to, TimeSpan delay) =>
        run.Events.After(delay, () => to.Handle(new NodeInput.PacketReceived(packet)));

    /// <summary>Changes one bit, and leaves the safety code as it was.</summary>
    private void Corrupt(SentMessage message)
    {
        if (message.HasValue && message.Value.Length > 0 && !run.Random.Chance(0.3))
        {
            byte[] values = message.Value.ToByteArray();
            values[run.Random.Below(values.Length)] ^= 1;
            message.Value = ByteString.CopyFrom(values);
        }
        else if (run.Random.Chance(0.5))
        {
            message.Sequence ^= 1;
        }
        else
        {
            message.Acknowledged ^= 1;
        }
    }
}
