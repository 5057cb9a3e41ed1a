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
    private TimeSpan troubledAt;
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
    public static bool Rehearse(DrillSetup setup, Journey journey) =>
        Run(setup, new(0, [], [new Step.Train(default, journey.From, journey.To, 20)]))
            is { Statistics.TrainsDiverted: 0, Breach: null or { Kind: not BreachKind.Stuck } };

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
                if (expectations.Unmet(expect) is [var found, ..] unmet)
                {
                    run.Fail(
                        new(
                            BreachKind.Unmet,
                            Now,
                            $"{new CommandWriter(run.Setup.Catalogue).Write(expect)}, but {found}"
                        )
                        {
                            Reasons = [.. unmet.Skip(1)],
                        }
                    );
                }

                break;
            case Step.Do order:
                signaller.Meddle(order.Command, order.For);
                steppedAt += order.For;
                break;
        }

        TakeNext();
    }

    private void Look()
    {
        control.Work();
        if (
            awaited is not null
            && (run.Equipment.Field.Traffic.On(awaited.Track) is not null || Now - origin - awaited.At >= awaited.For)
        )
        {
            origin = Now - awaited.At;
            steppedAt = Now;
            awaited = null;
            TakeNext();
        }

        if (!injector.IsCalm)
        {
            troubledAt = Now;
            isRecovering = true;
            recovery = null;
        }
        else if (isRecovering && !(control.StandingSince <= troubledAt))
        {
            isRecovering = false;
            recovery = Now - troubledAt;
        }

        if (injector.IsCalm && (!hasSteps || awaited is { For: null }))
        {
            JudgeRecovery();
        }

        run.Events.After(BetweenLooks, Look);
    }

    private IReadOnlyList<string> WhyNotCleared(Route? route) =>
        run.Setup.Interlocking.Works.FindOrNull<RouteRules>(route?.Id) is not { } rules ? []
        : expectations.WhyAtStop(rules.Route.Signal) is [_, ..] reasons ? reasons
        : run.Board.Why(!rules.IsAvailable);

    private void JudgeRecovery()
    {
        if (!hasSteps && control.IsIdle && signaller.IsDone)
        {
            isOver = hasRechecked;
            hasRechecked = true;
            signaller.Recheck();
        }
        else if (
            !signaller.IsStartingOver
            && Now - Standstill > control.LastProgress
            && Now - Standstill > troubledAt
            && Now - Standstill > steppedAt
        )
        {
            string[] reasons =
            [
                .. control.Unfinished.SelectMany(train => WhyNotCleared(train.Route).Prepend(train.Text)),
                .. signaller
                    .Refused.OfType<Command.Operate>()
                    .SelectMany(chore =>
                        run.Board.WhyRefused(chore.Actor, chore.Order)
                            .Take(1)
                            .Select(reason => $"cannot {chore.Order}: {reason}")
                    ),
                .. awaited is null ? [] : new[] { $"no train has come to {awaited.Track}" },
            ];
            run.Fail(Breach.Stuck(Now, Standstill, reasons));
        }
    }
}
