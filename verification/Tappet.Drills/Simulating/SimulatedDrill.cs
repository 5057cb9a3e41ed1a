namespace Tappet.Drills;

/// <param name="Breach">Null if it passed.</param>
/// <param name="Digest">The same for two runs only if their actors took the same steps at the same times.</param>
internal sealed record DrillResult(Score Score, Breach? Breach, ulong Digest);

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

    private readonly Rig rig;
    private readonly Saboteur saboteur;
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

    private SimulatedDrill(Venue venue, Drill drill, Timeline? timeline)
    {
        rig = new(venue, drill, timeline);
        var workplace = new SimulatedWorkplace(rig);
        saboteur = new(rig);
        signaller = new(venue.Handbook, workplace);
        steps = drill.Steps.GetEnumerator();
        control = new(workplace, signaller, rig.Score);
        expectations = new(venue.Interlocking, rig.Board, rig.Trackside.Field);
    }

    private TimeSpan Now => rig.Agenda.Now;

    public static DrillResult Run(Venue venue, Drill drill, Timeline? timeline = null) =>
        new SimulatedDrill(venue, drill, timeline).Run();

    /// <summary>An accident does not rule a journey out, so that a drill will meet it and report it.</summary>
    public static bool Rehearse(Venue venue, Journey journey) =>
        Run(venue, new(0, [], [new Step.Train(default, journey.From, journey.To, 20)]))
            is { Score.TrainsDiverted: 0, Breach: null or { Kind: not BreachKind.Stuck } };

    private DrillResult Run()
    {
        Array.ForEach(rig.Sites, site => site.Start(0));
        rig.Agenda.After(Opening, Look);
        TakeNext();
        try
        {
            while (!isOver && rig.Breach is null)
            {
                rig.Agenda.RunNext();
                for (int count = 0; rig.Ready.TryDequeue(out var desk); count++)
                {
                    desk.Step();
                    _ =
                        count < MostStepsAtOnce
                            ? 0
                            : throw new RestlessException("The actors keep sending messages with no time passing.");
                }

                rig.Trackside.Settle();
            }
        }
        catch (RestlessException restless)
        {
            rig.Fail(new(BreachKind.Restless, Now, "the actors never come to rest") { Reasons = [restless.Message] });
        }

        var score = rig.Score;
        score.RailwayTime = Now;
        score.RoadsPassed = rig.Trackside.Field.Traffic.RoadsPassed;
        score.RoutesSet = rig.Venue.RouteSettings.Sum(score.Fired.GetValueOrDefault);
        if (recovery is { } time)
        {
            score.ToRecover.Add(time);
        }

        if (score.TrainsCompleted + score.TrainsDiverted == 0)
        {
            rig.Fail(Breach.NoTrainMoved(Now));
        }

        return new(score, rig.Breach, rig.Digest);
    }

    private void TakeNext()
    {
        if (hasSteps = steps.MoveNext())
        {
            rig.Agenda.After(origin + steps.Current.At - Now, () => Take(steps.Current));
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
                control.Offer(rig.Venue.Journeys.Find(train.From, train.To)!, train.Length);
                break;
            case Step.Fault fault:
                saboteur.Inject(fault);
                break;
            case Step.Do { Command: Command.Expect expect }:
                if (expectations.Unmet(expect) is [var found, ..] unmet)
                {
                    rig.Fail(
                        new(
                            BreachKind.Unmet,
                            Now,
                            $"{new CommandWriter(rig.Venue.Catalogue).Write(expect)}, but {found}"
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
            && (rig.Trackside.Field.Traffic.On(awaited.Track) is not null || Now - origin - awaited.At >= awaited.For)
        )
        {
            origin = Now - awaited.At;
            steppedAt = Now;
            awaited = null;
            TakeNext();
        }

        if (!saboteur.IsCalm)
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

        if (saboteur.IsCalm && (!hasSteps || awaited is { For: null }))
        {
            JudgeRecovery();
        }

        rig.Agenda.After(BetweenLooks, Look);
    }

    private IReadOnlyList<string> WhyNotCleared(Route? route) =>
        rig.Venue.Interlocking.Works.FindOrNull<RouteRules>(route?.Id) is not { } rules ? []
        : expectations.WhyAtStop(rules.Route.Signal) is [_, ..] reasons ? reasons
        : rig.Board.Why(!rules.IsAvailable);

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
                        rig.Board.WhyRefused(chore.Actor, chore.Order)
                            .Take(1)
                            .Select(reason => $"cannot {chore.Order}: {reason}")
                    ),
                .. awaited is null ? [] : new[] { $"no train has come to {awaited.Track}" },
            ];
            rig.Fail(Breach.Stuck(Now, Standstill, reasons));
        }
    }
}
