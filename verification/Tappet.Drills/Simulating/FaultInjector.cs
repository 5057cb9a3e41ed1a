namespace Tappet.Drills;

/// <summary>
/// Brings on a drill's faults in a simulation, and ends them. One that cannot take effect is passed over and not
/// counted.
/// </summary>
internal sealed class FaultInjector(DrillRun run)
{
    private int unfinished;

    /// <summary>Every fault is over, and every node is back at work.</summary>
    public bool IsCalm => unfinished == 0 && Array.TrueForAll(run.Territories, territory => territory.IsWell);

    public void Inject(Step.Fault fault)
    {
        if (fault.Kind.IsPacketFault() || fault.Kind.IsPartition())
        {
            DisturbNetwork(fault);
            return;
        }

        if (fault is { Target.Equipment: { } item } && fault.Kind.Fails() is not null)
        {
            FailEquipment(fault, item);
            return;
        }

        string location = fault.Target.Location ?? fault.Target.Equipment!.Location;
        if (run.Territories[run.Layout.Host(location)] is { IsWell: true } territory)
        {
            Strike(fault, territory, territory.Active);
        }
    }

    private void DisturbNetwork(Step.Fault fault)
    {
        run.Links.Faults.Add(fault);
        run.Equipment.Review();
        Begin(fault, () =>
        {
            run.Links.Faults.Remove(fault);
            run.Equipment.Review();
        });
    }

    private void FailEquipment(Step.Fault fault, Item item)
    {
        bool hasFailed = run.Equipment.Field.Lineside.Failed.Contains(item);
        if (!hasFailed && run.Equipment.Apply(new FieldCommand.Fail(item, Failed: true)))
        {
            Begin(fault, () => run.Equipment.Apply(new FieldCommand.Fail(item, Failed: false)));
        }
    }

    private void Strike(Step.Fault fault, SimulatedTerritory territory, SimulatedProcess process)
    {
        switch (fault.Kind)
        {
            case FaultKind.Crash:
                territory.StrikeAtWrite(null, (victim, writes) =>
                {
                    Begin(fault, struck: writes);
                    territory.Crash(victim, fault.For);
                });
                break;
            case FaultKind.FailedWrite:
                territory.StrikeAtWrite(null, (victim, writes) =>
                {
                    victim.LeaveWritesInDoubt();
                    territory.Store.IsFailing = true;
                    Begin(fault, () => territory.Store.IsFailing = false, writes);
                });
                break;
            case FaultKind.ActorCrash when run.Setup.Catalogue.ActorOf(fault.Target.Equipment!) is { } actor:
                territory.StrikeAtWrite(actor, (victim, writes) => CrashActor(fault, victim, actor, writes));
                break;
            case FaultKind.Pause:
                process.Freeze();
                Begin(fault, process.Thaw);
                break;
            case FaultKind.Takeover:
                // With its clock stopped too it wakes sure of its lease, and only the epoch can shut it out.
                process.Clock.Run(0);
                process.Freeze();
                Begin(fault with { For = fault.For + LeaseTerm.Term + LeaseTerm.BetweenRenewals }, () =>
                {
                    process.Clock.Run(1);
                    process.Thaw();
                });
                break;
            case FaultKind.ClockJump:
                process.Clock.Jump(fault.By);
                Begin(fault);
                break;
            case FaultKind.ClockDrift:
                process.Clock.Run(1 + ((double)fault.Rate / 100));
                Begin(fault, () => process.Do(() => process.Clock.Run(1)));
                break;
        }
    }

    /// <summary>
    /// A node does not restart a broken actor by itself, so the fault ends with an operator's command.
    /// </summary>
    private void CrashActor(Step.Fault fault, SimulatedProcess process, int actor, int writes)
    {
        if (process.ActorOf(actor) is not { IsStopped: false } victim)
        {
            return;
        }

        void Restart()
        {
            if (process.ActorOf(actor) == victim)
            {
                process.Execute(new Command.Restart(actor));
            }
        }

        Begin(fault, () => process.Do(Restart), writes);
        victim.Stop(new InvalidOperationException("a drill has crashed it"));
    }

    private void Begin(Step.Fault fault, Action? end = null, int struck = 0)
    {
        var now = run.Events.Now;
        unfinished++;
        run.Statistics.Faults[(int)fault.Kind]++;
        run.Statistics.Struck[(int)fault.Kind] += struck;
        run.Timeline?.Add(
            new(
                Lane.Fault,
                FaultKinds.Word(fault.Kind),
                fault.Target.Location ?? fault.Target.Equipment?.ToString() ?? "every node",
                now,
                now + fault.For
            )
        );
        run.Events.After(fault.For, () =>
        {
            unfinished--;
            end?.Invoke();
        });
    }
}
