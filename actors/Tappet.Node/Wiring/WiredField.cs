namespace Tappet.Node;

/// <summary>
/// A node's dealings with real equipment. Both directions carry present state over and over, so silence is the safe
/// state at either end, and a lost message needs no recovery.
/// </summary>
internal sealed class WiredField(WiringPlan plan, PlantedBugs bugs, Outbox outbox)
{
    /// <summary>How long equipment may obey an output that is not repeated.</summary>
    public static readonly TimeSpan OutputLife = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan OneTick = TimeSpan.FromTicks(1);

    private readonly InputFreshness inputs = new(plan.Inputs.Count, plan.Silence);
    private readonly Dictionary<Item, int> places = plan
        .Outputs.Index()
        .ToDictionary(each => each.Item, each => each.Index);
    private readonly (Output Output, byte Value)?[] driven = new (Output, byte)?[plan.Outputs.Count];
    private readonly bool[] isDue = new bool[plan.Outputs.Count];
    private readonly Queue<int> due = [];
    private Session? session;
    private long epoch;
    private TimeSpan repeatAt = TimeSpan.MaxValue;

    /// <summary>No input that is believed falls silent before this has passed.</summary>
    private TimeSpan inputsLastUntil = TimeSpan.MaxValue;

    /// <summary>
    /// When the node woke from being frozen, until its actors have caught up with the field. Otherwise null.
    /// </summary>
    private TimeSpan? wokeAt;

    /// <summary>
    /// When a mark that was sent since waking came back, and so all that had lain in a buffer had been read.
    /// </summary>
    private TimeSpan? readUpAt;
    private bool isHeard;
    private string? fault;

    /// <summary>What is wrong with the connection, in whole sentences.</summary>
    public string? Problem =>
        isHeard ? null
        : fault is null ? $"Nothing is heard from {plan.Carrier}."
        : $"Nothing is heard from {plan.Carrier}: {fault}.";

    /// <summary>Gives a session the present inputs and every change to them, until called with null.</summary>
    public void Serve(Session? next)
    {
        session = next;
        if (next is null)
        {
            // The session has let its outputs fall safe. That is said once, since it is safe to obey from anyone.
            repeatAt = TimeSpan.MaxValue;
            Forget(output => output.Fallback is null);
            return;
        }

        epoch = bugs.Has(PlantedBug.NoEpochCheck) ? 0 : next.Epoch;
        Forget(_ => true);
        RepeatAfterHeartbeat();
        foreach (var (place, item) in plan.Inputs.Index())
        {
            next.Sense(item, inputs.Values[place]);
        }

        foreach (var (item, value) in plan.Fixed)
        {
            next.Sense(item, value);
        }
    }

    public void Mark(TimeSpan sentAt)
    {
        if (sentAt <= outbox.Now)
        {
            inputs.Mark(sentAt);
            readUpAt ??= sentAt >= wokeAt ? outbox.Now : null;
            CheckCarrier();
        }
    }

    public void Hear(int first, ReadOnlySpan<byte> values)
    {
        for (int place = first; place < first + values.Length; place++)
        {
            if (inputs.Take(place, values[place - first], outbox.Now))
            {
                session?.Sense(plan.Inputs[place], inputs.Values[place]);
            }
        }

        if (inputs.IsCurrent(outbox.Now) && inputs.CurrentUntil < inputsLastUntil)
        {
            inputsLastUntil = inputs.CurrentUntil;
            outbox.CheckBy(inputsLastUntil + OneTick);
        }
    }

    public void NoteFault(string? reason)
    {
        fault = reason;
        outbox.IsStatusStale = true;
    }

    public void Drive(Output output, byte value)
    {
        int place = places[output.Item];
        driven[place] = (output, value);
        MakeDue(place);
    }

    public void SendDue(int most)
    {
        List<(int, byte)> outputs = new(Math.Min(most, due.Count));
        while (outputs.Count < most && due.TryDequeue(out int place))
        {
            isDue[place] = false;
            if (driven[place] is { } order && (wokeAt is null || order.Value == order.Output.Fallback))
            {
                outputs.Add((place, order.Value));
            }
        }

        if (outputs.Count > 0)
        {
            outbox.Add(new NodeAction.Drive([.. outputs], epoch));
        }
    }

    public void CheckDeadlines()
    {
        CheckCarrier();
        if (outbox.Now > inputsLastUntil)
        {
            foreach (int place in inputs.Expire(outbox.Now, out inputsLastUntil))
            {
                session?.Sense(plan.Inputs[place], Telemetry.Safe);
            }
        }

        if (inputsLastUntil != TimeSpan.MaxValue)
        {
            outbox.CheckBy(inputsLastUntil + OneTick);
        }

        if (outbox.HasCome(repeatAt))
        {
            // Equipment may have fallen safe meanwhile. It must not be brought back by what was decided before.
            // The last repeat may not have left, so the one before it is what counts.
            if (outbox.Now - repeatAt >= OutputLife - (2 * Contact.Heartbeat))
            {
                wokeAt = outbox.Now;
                readUpAt = null;
            }

            RepeatAfterHeartbeat();
            MakeAllDue();
        }
    }

    /// <summary>Is called after every input.</summary>
    public void Review()
    {
        if (wokeAt is null || readUpAt is not { } since)
        {
            return;
        }

        // A busy node may never be quiet. If it is not late, it has dealt with what it read that long ago.
        if (session?.IsQuiet != false || (outbox.HasCome(since + Session.Late) && session.IsReliable))
        {
            wokeAt = null;
            readUpAt = null;
            MakeAllDue();
        }
    }

    private void CheckCarrier()
    {
        bool wasHeard = isHeard;
        isHeard = !outbox.HasCome(inputs.CurrentUntil + OneTick);
        outbox.IsStatusStale |= isHeard != wasHeard;
    }

    private void RepeatAfterHeartbeat()
    {
        repeatAt = outbox.Now + Contact.Heartbeat;
        outbox.CheckBy(repeatAt);
    }

    private void MakeAllDue()
    {
        for (int place = 0; place < driven.Length; place++)
        {
            MakeDue(place);
        }
    }

    private void MakeDue(int place)
    {
        if (isDue[place])
        {
            return;
        }

        if (due.Count == 0)
        {
            outbox.Add(new NodeAction.OutputsDue());
        }

        isDue[place] = true;
        due.Enqueue(place);
    }

    private void Forget(Func<Output, bool> isForgotten)
    {
        for (int place = 0; place < driven.Length; place++)
        {
            if (driven[place] is { } order && isForgotten(order.Output))
            {
                driven[place] = null;
            }
        }
    }
}
