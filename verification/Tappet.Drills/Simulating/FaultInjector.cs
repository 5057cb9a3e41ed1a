using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>
/// Brings on a drill's faults in a simulation, and ends them. One that cannot take effect is passed over and not
/// counted.
/// </summary>
internal sealed class FaultInjector(DrillRun run)
{
    private int unfinished;

    /// <summary>Every fault is over, and every node is back at work.</summary>
    public bool IsCalm => unfinished == 0 && Array.TrueForAll(run.Sites, site => site.IsWell);

    public void Inject(Step.Fault fault)
    {
        if (fault.Kind.IsWeather() || fault.Kind.IsPartition())
        {
            run.Links.Faults.Add(fault);
            run.Equipment.Review();
            Begin(fault, () =>
            {
                run.Links.Faults.Remove(fault);
                run.Equipment.Review();
            });
        }
        else if (fault is { Target.Equipment: { } item } && fault.Kind.Fails() is not null)
        {
            if (
                !run.Equipment.Field.Lineside.Failed.Contains(item)
                && run.Equipment.Apply(new FieldCommand.Fail(item, Failed: true))
            )
            {
                Begin(fault, () => run.Equipment.Apply(new FieldCommand.Fail(item, Failed: false)));
            }
        }
        else if (
            run.Sites[run.Split.Host(fault.Target.Location ?? fault.Target.Equipment!.Location)] is
            { IsWell: true } site
        )
        {
            Strike(fault, site, site.Active);
        }
    }

    private void Strike(Step.Fault fault, Site site, Host host)
    {
        switch (fault.Kind)
        {
            case FaultKind.Crash or FaultKind.FailedWrite:
                site.LieInWait(null, (victim, writes) =>
                {
                    Begin(fault, struck: writes);
                    site.Lose(victim, isKilled: fault.Kind == FaultKind.Crash, fault.For);
                });
                break;
            case FaultKind.ActorCrash when run.Setup.Catalogue.ActorOf(fault.Target.Equipment!) is { } actor:
                site.LieInWait(actor, (victim, writes) =>
                {
                    if (victim.DeskOf(actor) is { } desk)
                    {
                        Begin(fault, struck: writes);
                        victim.StopActor(desk, fault.For);
                    }
                });
                break;
            case FaultKind.Pause:
                host.Freeze();
                Begin(fault, host.Thaw);
                break;
            case FaultKind.Takeover:
                // With its clock stopped too it wakes sure of its lease, and only the epoch can shut it out.
                host.Clock.Run(0);
                host.Freeze();
                run.Events.After(LeaseTerm.Term, () => site.Start(1 - host.Slot));
                Begin(fault with { For = fault.For + LeaseTerm.Term }, () =>
                {
                    host.Clock.Run(1);
                    host.Thaw();
                });
                break;
            case FaultKind.ClockJump:
                host.Clock.Jump(fault.By);
                Begin(fault);
                break;
            case FaultKind.ClockDrift:
                host.Clock.Run(1 + ((double)fault.Rate / 100));
                Begin(fault, () => host.Do(() => host.Clock.Run(1)));
                break;
        }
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
