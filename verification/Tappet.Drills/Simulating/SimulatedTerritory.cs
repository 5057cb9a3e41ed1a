namespace Tappet.Drills;

/// <summary>One territory's machines, store and wiring, and any fault that is waiting for one of its writes.</summary>
internal sealed class SimulatedTerritory
{
    /// <summary>A fault that waits for a write strikes anyway after this long.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly DrillRun run;
    private WaitingFault? waiting;

    /// <param name="plans">One for each of its machines.</param>
    public SimulatedTerritory(DrillRun run, int number, NodePlan[] plans)
    {
        this.run = run;
        Number = number;
        Store = new(run.Events, plans[0].NeedsLease);
        Processes = [.. plans.Select(plan => new SimulatedProcess(run, this, plan))];
        Active = Processes[0];
        Wiring = new(run, Processes, plans[0]);
    }

    public int Number { get; }

    public SimulatedStore Store { get; }

    public SimulatedWiring Wiring { get; }

    /// <summary>The latest process on each of its machines.</summary>
    public SimulatedProcess[] Processes { get; }

    /// <summary>The process that the store last let in.</summary>
    public SimulatedProcess Active { get; set; }

    /// <summary>A process is in charge of it, and can act.</summary>
    public bool IsUp => Active is { IsRunning: true, HasSession: true };

    /// <summary>One process is working it, any other is standing by, and no fault is on or waiting.</summary>
    public bool IsWell =>
        waiting is null
        && !Store.IsFailing
        && Active.IsReliable
        && Array.TrueForAll(Processes, process => process.IsRunning && process.HasSession == (process == Active));

    public void Start()
    {
        Array.ForEach(Processes, process => process.Handle(new NodeInput.Start()));
        Wiring.Start();
    }

    /// <summary>Kills a process, and later starts another on its machine.</summary>
    public void Crash(SimulatedProcess process, TimeSpan down)
    {
        process.Kill();
        run.Events.After(down + TimeSpan.FromMilliseconds(50), () =>
        {
            var next = new SimulatedProcess(run, this, process.Plan);
            Processes[Array.IndexOf(Processes, process)] = next;
            next.Handle(new NodeInput.Start());
        });
    }

    /// <summary>Strikes in the middle of one of the next few writes, where there is most to lose.</summary>
    /// <param name="actor">The actor whose write it waits for, or null for any.</param>
    /// <param name="strike">Is given the process, and how many writes it has caught unfinished.</param>
    public void StrikeAtWrite(int? actor, Action<SimulatedProcess, int> strike)
    {
        var fault = new WaitingFault(actor, strike) { Spared = actor is null ? run.Random.Below(6) : 0 };
        waiting = fault;
        run.Events.After(LongestWait, () =>
        {
            if (waiting == fault)
            {
                waiting = null;
                strike(Active, 0);
            }
        });
    }

    /// <summary>Gives a fault that is waiting its chance at some writes that are not yet made.</summary>
    public void BeforeCommit(SimulatedProcess process, List<SimulatedActor> writes)
    {
        if (waiting is not { } fault || process != Active)
        {
            return;
        }

        int caught = writes.Count(actor => fault.Actor is null || actor.Handle.Index == fault.Actor);
        if (caught > 0 && fault.Spared-- == 0)
        {
            waiting = null;
            fault.Strike(process, caught);
        }
    }

    private sealed class WaitingFault(int? actor, Action<SimulatedProcess, int> strike)
    {
        public int? Actor => actor;

        public Action<SimulatedProcess, int> Strike => strike;

        /// <summary>How many more batches of writes it lets through.</summary>
        public int Spared { get; set; }
    }
}
