using Tappet.Layout.Text;
using Tappet.Proof;

namespace Tappet.Drills;

/// <summary>
/// Harms real node processes, one fault after another and under traffic, and then judges what was recorded. Every wait
/// in it has a limit.
/// </summary>
internal sealed class ClusterDrill : IDisposable
{
    private const int FaultsAtAStandstill = 5;
    private const int DrawsForABorder = 4;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LateTick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRecovery = TimeSpan.FromMinutes(2);

    /// <summary>It outlasts a signaller's turn at a slow route.</summary>
    private static readonly TimeSpan Standstill = TimeSpan.FromMinutes(7);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };
    private readonly DrillStatistics statistics = new() { Runs = 1 };
    private readonly DrillSetup setup;
    private readonly IFleet fleet;
    private readonly Workers workers;
    private readonly SeededRandom random;
    private readonly NodeLayout split;
    private readonly int[] territories;
    private readonly EventStreamRecorder recorder;
    private readonly RemoteWorkplace workplace;
    private readonly Signaller signaller;
    private readonly TrainControl control;
    private readonly BorderWatch borders;
    private readonly Queue<Journey> timetable = [];
    private TimeSpan lookedAt;
    private bool isOffering;
    private bool isFaultOn;

    public ClusterDrill(DrillSetup setup, IFleet fleet, long seed, Workers workers)
    {
        this.setup = setup;
        this.fleet = fleet;
        this.workers = workers;
        random = new(seed);
        split = setup.Splits.Of([.. fleet.Nodes.DistinctBy(locations => locations[0])]);
        territories = [.. fleet.Nodes.Select(locations => split.Host(locations[0]))];
        recorder = new(split, territories, http);
        workplace = new(setup, split, recorder, http, statistics);
        signaller = new(setup.Guide, workplace);
        control = new(workplace, signaller, statistics);
        borders = new(setup.Sightlines, split, recorder, workplace);
    }

    /// <summary>The faults that can be done to real processes, given enough of them.</summary>
    public static IReadOnlyList<FaultKind> Faults { get; } =
    [
        FaultKind.Partition,
        FaultKind.OneWayPartition,
        FaultKind.Crash,
        FaultKind.FailedWrite,
        FaultKind.Pause,
        FaultKind.Takeover,
    ];

    public Timeline Timeline { get; } = new();

    /// <exception cref="OperationCanceledException">It was interrupted.</exception>
    public async Task<DrillResult> RunAsync(int faults, IReadOnlyList<FaultKind> kinds)
    {
        // Journeys are rehearsed now, since that would hold up the drill's own clock later.
        for (int journeys = 0; journeys < 24; journeys++)
        {
            if (DrawJourney() is { } journey)
            {
                timetable.Enqueue(journey);
            }
        }

        Breach? breach = null;
        try
        {
            await RecoverAsync([.. Enumerable.Range(0, territories.Length)]);
            isOffering = true;
            List<FaultKind> round = [];
            var movedSince = recorder.Now;
            for (int done = 0; done < faults && !recorder.HasSeenIncident; done++)
            {
                // Each restart begins a release timer afresh, so faults with no break could keep every train standing
                // to the end.
                if (done % FaultsAtAStandstill == 0)
                {
                    await WorkUntilAsync(
                        () => control.LastProgress > movedSince || borders.Waiting is not null,
                        Standstill
                    );
                    movedSince = recorder.Now;
                }

                await WorkForAsync(random.Time(0.5, 3));
                round = round.Count > 0 ? round : [.. kinds.OrderBy(_ => random.Fraction())];
                int territory = random.Below(split.Count);
                int near =
                    split.Count == 1
                        ? territory
                        : random.Pick(
                            split.Neighbours[territory] is [_, ..] neighbours ? neighbours : OthersThan(territory)
                        );
                var passage = borders.Take();
                await InjectAsync(round[0], passage?.To ?? territory, passage?.From ?? near);
                round.RemoveAt(0);
                workers.Progress?.Invoke(new("faults", done + 1, faults));
            }

            await FinishAsync();
        }
        catch (BreachException stuck)
        {
            breach = stuck.Breach;
        }

        return Judge(breach);
    }

    public void Dispose() => http.Dispose();

    /// <summary>One that passes from one node to another, if a few draws find any.</summary>
    private Journey? DrawJourney()
    {
        Journey? journey = null;
        for (
            int draws = 0;
            draws < DrawsForABorder && journey?.Tracks.DistinctBy(split.Keeper).Count() is not > 1;
            draws++
        )
        {
            journey = setup.Journeys.Draw(random, other: null) ?? journey;
        }

        return journey;
    }

    private DrillResult Judge(Breach? stuck)
    {
        List<RecordedEvent> history = [.. recorder.History.OrderBy(happening => happening.When)];
        var keys = history.Exists(happening => happening is RecordedEvent.Acknowledged)
            ? fleet.JournalledKeys()
            : new HashSet<string>();
        var breach = new HistoryJudge(setup.Sightlines, split).Judge(history, keys, statistics) ?? stuck;
        foreach (var shown in history.OfType<RecordedEvent.Shown>())
        {
            statistics.RoutesSet +=
                shown is { Item.Kind: Kinds.Route, State: "set" }
                && !setup.Interlocking.Works.Find<RouteRules>(shown.Item).Route.IsAutomatic
                    ? 1
                    : 0;
            if (shown.Item.Kind == Kinds.Signal)
            {
                Timeline.Note(Lane.Signal, setup.Catalogue.NameOf(shown.Item), shown.State, shown.When);
            }
        }

        statistics.RailwayTime = recorder.Now;
        return new(
            statistics,
            breach ?? (statistics.TrainsCompleted == 0 ? Breach.NoTrainMoved(recorder.Now) : null),
            Digest: 0
        );
    }

    /// <param name="near">The territory that stops hearing it in a one-way partition.</param>
    private async Task InjectAsync(FaultKind kind, int territory, int near)
    {
        var node = recorder.InCharge(territory).GetValueOrDefault();
        var began = recorder.Now;
        var time = kind == FaultKind.FailedWrite ? random.Time(1, 6) : random.Time(0.4, 4);
        (int From, int To)[] links =
            kind == FaultKind.Partition
                ? [.. OthersThan(territory).SelectMany(other => new[] { (territory, other), (other, territory) })]
            : kind == FaultKind.OneWayPartition ? [(territory, near)]
            : [];
        void Apply(bool on)
        {
            isFaultOn = on;
            if (kind is FaultKind.Pause or FaultKind.Takeover)
            {
                fleet.Freeze(node, on);
                recorder.NoteDown(node, on);
            }
            else if (kind == FaultKind.FailedWrite)
            {
                fleet.DenyJournal(node, on);
            }

            foreach (var (from, to) in links)
            {
                NodesOf(from)
                    .SelectMany(_ => NodesOf(to), (one, other) => (one, other))
                    .ToList()
                    .ForEach(pair => fleet.Cut(pair.one, pair.other, on));
                recorder.History.Add(new RecordedEvent.Cut(recorder.Now, from, to, on));
            }
        }

        Apply(on: true);
        statistics.Faults[(int)kind]++;
        if (kind == FaultKind.Crash)
        {
            recorder.NoteDown(node, isDown: true, isForGood: true);
            await fleet.KillAsync(node);
        }
        else if (
            kind == FaultKind.Takeover
            && !await WorkUntilAsync(() => recorder.InCharge(territory) != node, LongestRecovery)
        )
        {
            throw new BreachException(
                new(
                    BreachKind.Stuck,
                    recorder.Now,
                    $"no standby took over {split.Division.Territories[territory].Name}"
                )
            );
        }

        await WorkForAsync(time);
        Apply(on: false);
        var ended = recorder.Now;
        Timeline.Add(new(Lane.Fault, FaultKinds.Word(kind), string.Join(", ", fleet.Nodes[node]), began, ended));
        await RecoverAsync(kind == FaultKind.Crash ? [node] : []);
        statistics.ToRecover.Add(recorder.Now - ended);
    }

    private int[] OthersThan(int territory) => [.. Enumerable.Range(0, split.Count).Where(other => other != territory)];

    private IEnumerable<int> NodesOf(int territory) =>
        Enumerable.Range(0, territories.Length).Where(node => territories[node] == territory);

    /// <summary>Starts some nodes, and waits for all to be well.</summary>
    private async Task RecoverAsync(int[] starting)
    {
        foreach (int node in starting)
        {
            _ = fleet
                .StartAsync(node)
                .ContinueWith(
                    started =>
                        recorder.Later(() =>
                            recorder.Follow(
                                node,
                                started.Result ?? throw Unwell($"node {node + 1} did not start", [node]),
                                workers.Cancel
                            )
                        ),
                    TaskScheduler.Default
                );
        }

        if (!await WorkUntilAsync(() => recorder.IsAllWell, LongestRecovery))
        {
            throw Unwell(
                $"the nodes were not all working {Quantities.Format(LongestRecovery)} after the last fault",
                [.. recorder.Unwell]
            );
        }
    }

    private BreachException Unwell(string text, int[] nodes) =>
        new(
            new(BreachKind.Stuck, recorder.Now, text)
            {
                Reasons =
                [
                    .. nodes.SelectMany(node =>
                        fleet
                            .LogOf(node)
                            .Prepend(
                                $"the node for {string.Join(", ", fleet.Nodes[node])} is {recorder.StatusOf(node)}"
                            )
                    ),
                ],
            }
        );

    private async Task FinishAsync()
    {
        var calm = recorder.Now;
        isOffering = false;
        bool IsOver() => recorder.HasSeenIncident || (control.IsIdle && workplace.IsClear && signaller.IsDone);
        while (!await WorkUntilAsync(IsOver, BetweenLooks))
        {
            if (recorder.Now - Standstill > calm && recorder.Now - Standstill > control.LastProgress)
            {
                throw new BreachException(
                    workplace.Missing.FirstOrDefault() is { } train
                        ? new(BreachKind.Lost, recorder.Now, $"train {train} is on no node")
                        : Breach.Stuck(
                            recorder.Now,
                            Standstill,
                            [
                                .. control.Unfinished.Select(each => each.Text),
                                .. signaller.Refused.OfType<Command.Operate>().Select(chore => $"cannot {chore.Order}"),
                            ]
                        )
                );
            }
        }
    }

    private Task<bool> WorkForAsync(TimeSpan time) => WorkUntilAsync(() => false, time);

    /// <summary>Keeps the traffic going. It gives false if the time runs out first.</summary>
    private async Task<bool> WorkUntilAsync(Func<bool> isDone, TimeSpan limit)
    {
        for (var until = recorder.Now + limit; recorder.Now < until; )
        {
            var before = recorder.Now;
            await Task.Delay(Tick, workers.Cancel);
            if (recorder.Now - before is var slept && slept > LateTick)
            {
                recorder.History.Add(new RecordedEvent.Stall(recorder.Now, slept));
            }

            recorder.CatchUp();
            if (recorder.Now - lookedAt > BetweenLooks)
            {
                lookedAt = recorder.Now;
                Look();
            }

            if (isDone())
            {
                return true;
            }
        }

        return false;
    }

    private void Look()
    {
        if (isOffering && !control.HasWaiting && timetable.TryDequeue(out var journey))
        {
            timetable.Enqueue(journey);
            control.Offer(journey, Math.Min(journey.Room, 60));
        }

        control.Work();
        if (!isOffering || isFaultOn || borders.Waiting is null)
        {
            workplace.Drive();
        }

        foreach (string train in recorder.Trains.Keys)
        {
            Timeline.Note(Lane.Train, train, workplace.Find(train)?.ToString(), recorder.Now);
        }
    }

    private sealed class BreachException(Breach breach) : Exception(breach.Text)
    {
        public Breach Breach => breach;
    }
}
