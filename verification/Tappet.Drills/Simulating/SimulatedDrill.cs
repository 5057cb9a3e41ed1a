namespace Tappet.Drills;

/// <param name="Breach">Null if it passed.</param>
/// <param name="Digest">The same for two runs only if their actors took the same steps at the same times.</param>
internal sealed record DrillResult(DrillStatistics Statistics, Breach? Breach, ulong Digest);

/// <summary>
/// Runs one drill in virtual time: its steps, and then on without faults until every train has arrived and all is put
/// back.
/// </summary>
internal sealed class SimulatedDrill
{
    /// <summary>Far more than any instant needs. Actors that keep each other busy would otherwise stop time.</summary>
    private const int MostStepsAtOnce = 2_000_000;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    /// <summary>Time for the nodes to find each other before the first step.</summary>
    private static readonly TimeSpan Opening = TimeSpan.FromSeconds(2);

    /// <summary>
    /// With no fault on, this long without progress is a stuck railway. It outlasts a signaller's trying again several
    /// times.
    /// </summary>
    private static readonly TimeSpan Standstill = TimeSpan.FromMinutes(30);

    private readonly DrillRun run;
    private readonly FaultInjector injector;
    private readonly Signaller signaller;
    private readonly TrainControl control;
    private readonly Expectations expectations;
    private readonly IEnumerator<Step> steps;
    private TimeSpan origin = Opening;
    private bool hasSteps = true;
    private Step.Await? awaited;
    private TimeSpan lastFaultAt;
    private TimeSpan steppedAt;
    private TimeSpan? recovery;
    private bool isRecovering;
    private bool hasRechecked;
    private bool isOver;

    private SimulatedDrill(DrillSetup setup, Drill drill, Timeline? timeline)
    {
        run = new(setup, drill, timeline);
        var workplace = new SimulatedWorkplace(run);
        injector = new(run);
        signaller = new(setup.Guide, workplace);
        steps = drill.Steps.GetEnumerator();
        control = new(workplace, signaller, run.Statistics);
        expectations = new(setup.Interlocking, run.Board, run.Equipment.Field);
    }

    private TimeSpan Now => run.Events.Now;

    public static DrillResult Run(DrillSetup setup, Drill drill, Timeline? timeline = null) =>
        new SimulatedDrill(setup, drill, timeline).Run();

    /// <summary>An accident does not rule a journey out, so that a drill will meet it and report it.</summary>
    public static bool Rehearse(DrillSetup setup, Journey journey)
    {
        var train = new Step.Train(TimeSpan.Zero, journey.From, journey.To, Length: 20);
        var result = Run(setup, new Drill(Seed: 0, Nodes: [], Steps: [train]));
        return result.Statistics.TrainsDiverted == 0 && result.Breach?.Kind != BreachKind.Stuck;
    }

    private DrillResult Run()
    {
        Array.ForEach(run.Territories, territory => territory.Start());
        run.Events.After(Opening, Look);
        TakeNext();
        try
        {
            while (!isOver && run.Breach is null)
            {
                run.Events.RunNext();
                StepActors();
                run.Equipment.Settle();
            }
        }
        catch (RestlessException restless)
        {
            run.Fail(new(BreachKind.Restless, Now, "the actors never come to rest") { Reasons = [restless.Message] });
        }

        var statistics = run.Statistics;
        statistics.RailwayTime = Now;
        statistics.RoadsPassed = run.Equipment.Field.Traffic.RoadsPassed;
        statistics.RoutesSet = run.Setup.RouteSettings.Sum(statistics.Fired.GetValueOrDefault);
        if (recovery is { } time)
        {
            statistics.ToRecover.Add(time);
        }

        if (statistics.TrainsCompleted + statistics.TrainsDiverted == 0)
        {
            run.Fail(Breach.NoTrainMoved(Now));
        }

        return new(statistics, run.Breach, run.Digest);
    }

    private void StepActors()
    {
        for (int count = 0; run.Ready.TryDequeue(out var actor); count++)
        {
            if (count == MostStepsAtOnce)
            {
                throw new RestlessException("The actors keep sending messages with no time passing.");
            }

            actor.Step();
        }
    }

    private void TakeNext()
    {
        hasSteps = steps.MoveNext();
        if (hasSteps)
        {
            run.Events.After(origin + steps.Current.At - Now, () => Take(steps.Current));
        }
    }

    private void Take(Step step)
    {
        steppedAt = Now;
        switch (step)
        {
            case Step.Await wait:
                awaited = wait;
                return;
            case Step.Train train:
                control.Offer(run.Setup.Journeys.Find(train.From, train.To)!, train.Length);
                break;
            case Step.Fault fault:
                injector.Inject(fault);
                break;
            case Step.Do { Command: Command.Expect expect }:
                Check(expect);
                break;
            case Step.Do order:
                signaller.Meddle(order.Command, order.For);
                steppedAt += order.For;
                break;
        }

        TakeNext();
    }

    private void Check(Command.Expect expect)
    {
        var unmet = expectations.Unmet(expect);
        if (unmet is [var found, ..])
        {
            string expected = new CommandWriter(run.Setup.Catalogue).Write(expect);
            run.Fail(new(BreachKind.Unmet, Now, $"{expected}, but {found}") { Reasons = [.. unmet.Skip(1)] });
        }
    }

    private bool HasEnded(Step.Await wait) =>
        run.Equipment.Field.Traffic.On(wait.Track) is not null || Now - origin - wait.At >= wait.For;

    private void Look()
    {
        control.Work();
        if (awaited is not null && HasEnded(awaited))
        {
            origin = Now - awaited.At;
            steppedAt = Now;
            awaited = null;
            TakeNext();
        }

        if (!injector.IsCalm)
        {
            lastFaultAt = Now;
            isRecovering = true;
            recovery = null;
        }
        else if (isRecovering && !(control.StandingSince <= lastFaultAt))
        {
            isRecovering = false;
            recovery = Now - lastFaultAt;
        }

        if (injector.IsCalm && (!hasSteps || awaited is { For: null }))
        {
            JudgeRecovery();
        }

        run.Events.After(BetweenLooks, Look);
    }

    private void JudgeRecovery()
    {
        if (!hasSteps && control.IsIdle && signaller.IsDone)
        {
            isOver = hasRechecked;
            hasRechecked = true;
            signaller.Recheck();
        }
        else if (!signaller.IsStartingOver && IsAtStandstill())
        {
            run.Fail(Breach.Stuck(Now, Standstill, WhyStuck()));
        }
    }

    private bool IsAtStandstill()
    {
        var since = Now - Standstill;
        return control.LastProgress < since && lastFaultAt < since && steppedAt < since;
    }

    private List<string> WhyStuck()
    {
        List<string> reasons = [];
        foreach (var train in control.Unfinished)
        {
            reasons.Add(train.Text);
            reasons.AddRange(WhyNotCleared(train.Route));
        }

        foreach (var refused in signaller.Refused.OfType<Command.Operate>())
        {
            if (run.Board.WhyRefused(refused.Actor, refused.Order) is [var reason, ..])
            {
                reasons.Add($"cannot {refused.Order}: {reason}");
            }
        }

        if (awaited is not null)
        {
            reasons.Add($"no train has come to {awaited.Track}");
        }

        return reasons;
    }

    private IReadOnlyList<string> WhyNotCleared(Route? route)
    {
        if (run.Setup.Interlocking.Works.FindOrNull<RouteRules>(route?.Id) is not { } rules)
        {
            return [];
        }

        var reasons = expectations.WhyAtStop(rules.Route.Signal);
        return reasons is [_, ..] ? reasons : run.Board.Why(!rules.IsAvailable);
    }
}
