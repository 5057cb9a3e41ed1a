namespace Tappet.Drills;

/// <summary>
/// One territory's equipment as its nodes reach it. It does what real equipment behind a broker must: it repeats every
/// input, obeys only the latest epoch, and lets an output that is not repeated fall safe.
/// </summary>
internal sealed class SimulatedWiring
{
    private readonly DrillRun run;
    private readonly SimulatedProcess[] processes;
    private readonly Dictionary<Item, int> places;
    private readonly Output[] outputs;
    private readonly byte?[] obeyed;
    private readonly TimeSpan[] validUntil;
    private readonly Fence fence = new();
    private readonly Action repeat;

    /// <summary>It is replaced rather than changed, since a node may not have taken it yet.</summary>
    private byte[] readings;
    private bool isExpiryDue;

    /// <param name="processes">Those that hear it, as they are replaced.</param>
    public SimulatedWiring(DrillRun run, SimulatedProcess[] processes, NodePlan plan)
    {
        this.run = run;
        this.processes = processes;
        var inputs = plan.Wiring!.Inputs;
        places = inputs.Index().ToDictionary(each => each.Item, each => each.Index);
        readings = [.. inputs.Select(run.Equipment.Field.Read)];
        outputs = [.. plan.DrivenOutputs];
        obeyed = new byte?[outputs.Length];
        validUntil = new TimeSpan[outputs.Length];
        repeat = Repeat;
    }

    public void Start() => run.Events.After(run.Random.Time(0.001, 0.25), repeat);

    public void Changed(Item item, byte value)
    {
        if (!places.TryGetValue(item, out int place))
        {
            return;
        }

        readings = [.. readings];
        readings[place] = value;
        foreach (var process in processes)
        {
            process.Handle(new NodeInput.InputsHeard(place, [value]));
        }
    }

    public void Obey(NodeAction.Drive drive)
    {
        if (!fence.Admits(drive.Epoch))
        {
            run.Statistics.Struck[(int)FaultKind.Takeover] += drive.Outputs.Length;
            return;
        }

        var until = run.Events.Now + WiredField.OutputLife;
        foreach (var (place, value) in drive.Outputs)
        {
            validUntil[place] = until;
            Set(place, value);
        }

        ExpireAt(until);
    }

    /// <summary>A frozen node sends no mark, and has no use for repeats that would only lie in its buffer.</summary>
    private void Repeat()
    {
        foreach (var process in processes)
        {
            if (process.IsRunning)
            {
                process.Handle(new NodeInput.MarkReturned(process.Clock.Now));
                process.Handle(new NodeInput.InputsHeard(0, readings));
            }
        }

        run.Events.After(Contact.Heartbeat, repeat);
    }

    private void Set(int place, byte value)
    {
        if (obeyed[place] != value)
        {
            obeyed[place] = value;
            run.Equipment.Drive(outputs[place].Item, value);
        }
    }

    private void ExpireAt(TimeSpan time)
    {
        if (!isExpiryDue)
        {
            isExpiryDue = true;
            run.Events.After(time - run.Events.Now, Expire);
        }
    }

    private void Expire()
    {
        isExpiryDue = false;
        var next = TimeSpan.MaxValue;
        for (int place = 0; place < outputs.Length; place++)
        {
            if (validUntil[place] > run.Events.Now)
            {
                next = validUntil[place] < next ? validUntil[place] : next;
            }
            else if (outputs[place].Fallback is { } fallback)
            {
                Set(place, fallback);
            }
        }

        if (next != TimeSpan.MaxValue)
        {
            ExpireAt(next);
        }
    }
}
