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
    private readonly NodeLayout layout;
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
        layout = setup.Layouts.Of([.. fleet.Nodes.DistinctBy(locations => locations[0])]);
        territories = [.. fleet.Nodes.Select(locations => layout.Host(locations[0]))];
        recorder = new(layout, territories, http);
        workplace = new(setup, layout, recorder, http, statistics);
        signaller = new(setup.Guide, workplace);
        control = new(workplace, signaller, statistics);
        borders = new(setup.Sightlines, layout, recorder, workplace);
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
            await InjectAllAsync(faults, kinds);

            await FinishAsync();
        }
        catch (BreachException stuck)
        {
            breach = stuck.Breach;
        }

        return Judge(breach);
    }

    public void Dispose() => http.Dispose();

    /// <summary>Goes through the kinds in rounds, each in a new order.</summary>
    private async Task InjectAllAsync(int faults, IReadOnlyList<FaultKind> kinds)
    {
        Queue<FaultKind> round = [];
        var movedSince = recorder.Now;
        bool IsMoving() => control.LastProgress > movedSince || borders.Waiting is not null;
        for (int done = 0; done < faults && !recorder.HasSeenIncident; done++)
        {
            // Each restart begins a release timer afresh, so faults with no break could keep every train standing
            // to the end.
            if (done % FaultsAtAStandstill == 0)
            {
                await WorkUntilAsync(IsMoving, Standstill);
                movedSince = recorder.Now;
            }

            await WorkForAsync(random.Time(0.5, 3));
            if (round.Count == 0)
            {
                round = new(kinds.OrderBy(_ => random.Fraction()));
            }

            int territory = random.Below(layout.Count);
            int near = DrawNeighbour(territory);
            var passage = borders.Take();
            await InjectAsync(round.Dequeue(), passage?.To ?? territory, passage?.From ?? near);
            workers.Progress?.Invoke(new("faults", done + 1, faults));
        }
    }

    private int DrawNeighbour(int territory)
    {
        if (layout.Count == 1)
        {
            return territory;
        }

        return random.Pick(layout.Neighbours[territory] is [_, ..] neighbours ? neighbours : OthersThan(territory));
    }

    /// <summary>One that passes from one node to another, if a few draws find any.</summary>
    private Journey? DrawJourney()
    {
        Journey? journey = null;
        for (int draws = 0; draws < DrawsForABorder; draws++)
        {
            journey = setup.Journeys.Draw(random, other: null) ?? journey;
            if (journey?.Tracks.DistinctBy(layout.Keeper).Count() > 1)
            {
                break;
            }
        }

        return journey;
    }

    private DrillResult Judge(Breach? stuck)
    {
        List<RecordedEvent> history = [.. recorder.History.OrderBy(recorded => recorded.When)];
        var keys = history.Exists(recorded => recorded is RecordedEvent.Acknowledged)
            ? fleet.JournalledKeys()
            : new HashSet<string>();
        var breach = new HistoryJudge(setup.Sightlines, layout).Judge(history, keys, statistics) ?? stuck;
        foreach (var shown in history.OfType<RecordedEvent.Shown>())
        {
            bool isRouteSet = shown is { Item.Kind: Kinds.Route, State: "set" };
            if (isRouteSet && !setup.Interlocking.Works.Find<RouteRules>(shown.Item).Route.IsAutomatic)
            {
                statistics.RoutesSet++;
            }
            if (shown.Item.Kind == Kinds.Signal)
            {
                Timeline.Note(Lane.Signal, setup.Catalogue.NameOf(shown.Item), shown.State, shown.When);
            }
        }

        statistics.RailwayTime = recorder.Now;
        if (statistics.TrainsCompleted == 0)
        {
            breach ??= Breach.NoTrainMoved(recorder.Now);
        }

        return new(statistics, breach, Digest: 0);
    }

    /// <param name="near">The territory that stops hearing it in a one-way partition.</param>
    private async Task InjectAsync(FaultKind kind, int territory, int near)
    {
        var node = recorder.InCharge(territory).GetValueOrDefault();
        var began = recorder.Now;
        var time = kind == FaultKind.FailedWrite ? random.Time(1, 6) : random.Time(0.4, 4);
        var links = LinksCutBy(kind, territory, near);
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
                Cut(from, to, on);
            }
        }

        Apply(on: true);
        statistics.Faults[(int)kind]++;
        if (kind == FaultKind.Crash)
        {
            recorder.NoteDown(node, isDown: true, isForGood: true);
            await fleet.KillAsync(node);
        }
        else if (kind == FaultKind.Takeover)
        {
            await AwaitTakeoverAsync(territory, node);
        }

        await WorkForAsync(time);
        Apply(on: false);
        var ended = recorder.Now;
        Timeline.Add(new(Lane.Fault, FaultKinds.Word(kind), string.Join(", ", fleet.Nodes[node]), began, ended));
        await RecoverAsync(kind == FaultKind.Crash ? [node] : []);
        statistics.ToRecover.Add(recorder.Now - ended);
    }

    private (int From, int To)[] LinksCutBy(FaultKind kind, int territory, int near) =>
        kind switch
        {
            FaultKind.Partition =>
            [
                .. OthersThan(territory).SelectMany(other => new[] { (territory, other), (other, territory) }),
            ],
            FaultKind.OneWayPartition => [(territory, near)],
            _ => [],
        };

    /// <summary>Cuts or mends the links from every node of one territory to every node of another.</summary>
    private void Cut(int from, int to, bool isCut)
    {
        foreach (int sender in NodesOf(from))
        {
            foreach (int receiver in NodesOf(to))
            {
                fleet.Cut(sender, receiver, isCut);
            }
        }

        recorder.History.Add(new RecordedEvent.Cut(recorder.Now, from, to, isCut));
    }

    private async Task AwaitTakeoverAsync(int territory, int frozen)
    {
        if (!await WorkUntilAsync(() => recorder.InCharge(territory) != frozen, LongestRecovery))
        {
            string name = layout.Division.Territories[territory].Name;
            throw new BreachException(new(BreachKind.Stuck, recorder.Now, $"no standby took over {name}"));
        }
    }

    private int[] OthersThan(int territory) =>
        [.. Enumerable.Range(0, layout.Count).Where(other => other != territory)];

    private IEnumerable<int> NodesOf(int territory) =>
        Enumerable.Range(0, territories.Length).Where(node => territories[node] == territory);

    /// <summary>Starts some nodes, and waits for all to be well.</summary>
    private async Task RecoverAsync(int[] starting)
    {
        foreach (int node in starting)
        {
            _ = fleet
                .StartAsync(node)
                .ContinueWith(started => recorder.Later(() => Follow(node, started.Result)), TaskScheduler.Default);
        }

        if (!await WorkUntilAsync(() => recorder.IsAllWell, LongestRecovery))
        {
            throw Unwell(
                $"the nodes were not all working {Quantities.Format(LongestRecovery)} after the last fault",
                [.. recorder.Unwell]
            );
        }
    }

    private void Follow(int node, Uri? address)
    {
        if (address is null)
        {
            throw Unwell($"node {node + 1} did not start", [node]);
        }

        recorder.Follow(node, address, workers.Cancel);
    }

    private BreachException Unwell(string text, int[] nodes) =>
        new(new(BreachKind.Stuck, recorder.Now, text) { Reasons = [.. nodes.SelectMany(StatusAndLogOf)] });

    private IEnumerable<string> StatusAndLogOf(int node) =>
        fleet.LogOf(node).Prepend($"the node for {string.Join(", ", fleet.Nodes[node])} is {recorder.StatusOf(node)}");

    private async Task FinishAsync()
    {
        var calm = recorder.Now;
        isOffering = false;
        bool IsOver() => recorder.HasSeenIncident || (control.IsIdle && workplace.IsClear && signaller.IsDone);
        while (!await WorkUntilAsync(IsOver, BetweenLooks))
        {
            if (recorder.Now - Standstill > calm && recorder.Now - Standstill > control.LastProgress)
            {
                throw new BreachException(WhyUnfinished());
            }
        }
    }

    private Breach WhyUnfinished()
    {
        if (workplace.Missing.FirstOrDefault() is { } train)
        {
            return new(BreachKind.Lost, recorder.Now, $"train {train} is on no node");
        }

        var trains = control.Unfinished.Select(each => each.Text);
        var refusals = signaller.Refused.OfType<Command.Operate>().Select(undo => $"cannot {undo.Order}");
        return Breach.Stuck(recorder.Now, Standstill, [.. trains, .. refusals]);
    }

    private Task<bool> WorkForAsync(TimeSpan time) => WorkUntilAsync(() => false, time);

    /// <summary>Keeps the traffic going. It gives false if the time runs out first.</summary>
    private async Task<bool> WorkUntilAsync(Func<bool> isDone, TimeSpan limit)
    {
        for (var until = recorder.Now + limit; recorder.Now < until; )
        {
            var before = recorder.Now;
            await Task.Delay(Tick, workers.Cancel);
            var slept = recorder.Now - before;
            if (slept > LateTick)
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
