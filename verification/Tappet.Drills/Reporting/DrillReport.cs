using Tappet.Layout.Text;
using Tappet.Operations;

namespace Tappet.Drills;

/// <summary>
/// What a drill found and what really happened in it. It is the shape of --json, and holds no time of day, so a seed
/// always gives the same bytes.
/// </summary>
internal sealed record DrillReport(
    string Railway,
    long FirstSeed,
    long Runs,
    double RailwaySeconds,
    IReadOnlyList<DrillReport.Failure> Failures
)
{
    private const int MostListed = 5;

    public bool Passed => Failures.Count == 0;

    /// <summary>The command that replays the first failure.</summary>
    public string? Replay { get; init; }

    public string? Digest { get; init; }

    public long ActorSteps { get; init; }

    public required TrainCounts Trains { get; init; }

    public long RoutesSet { get; init; }

    public required AuthorityCounts Authorities { get; init; }

    public long CrossingWarnings { get; init; }

    public long OrdersAccepted { get; init; }

    public long OrdersRefused { get; init; }

    public required IReadOnlyList<FaultCount> Faults { get; init; }

    public Times? TimeToStop { get; init; }

    /// <summary>Stops on real processes that missed the deadline while the machine itself was stalled.</summary>
    public long StopsUntimed { get; init; }

    public Times? TimeToRecover { get; init; }

    /// <summary>
    /// By the name that a rule has in all equipment of its kind. It is empty where the rules cannot be seen.
    /// </summary>
    public required IReadOnlyList<RuleCount> Rules { get; init; }

    /// <summary>
    /// Journeys that were left out, because the drill's signaller cannot work them even with no fault.
    /// </summary>
    public required IReadOnlyList<string> JourneysLeftOut { get; init; }

    public static DrillReport Of(
        DrillSetup setup,
        DrillStatistics statistics,
        long firstSeed,
        IEnumerable<(long Seed, Breach Breach)> failures
    ) =>
        new(
            setup.Railway.Name,
            firstSeed,
            statistics.Runs,
            Math.Round(statistics.RailwayTime.TotalSeconds),
            [.. failures.Select(each => Failure.Of(each.Seed, each.Breach))]
        )
        {
            ActorSteps = statistics.ActorSteps,
            Trains = new(
                statistics.TrainsEntered,
                statistics.TrainsCompleted,
                statistics.TrainsDiverted,
                statistics.TrainsCancelled
            ),
            RoutesSet = statistics.RoutesSet,
            Authorities = new(
                statistics.Obeyed(Verbs.Request),
                statistics.Obeyed(Verbs.Issue),
                statistics.Obeyed(Verbs.GiveUp)
            ),
            CrossingWarnings = statistics.RoadsPassed,
            OrdersAccepted = statistics.OrdersAccepted,
            OrdersRefused = statistics.OrdersRefused,
            Faults = [.. FaultKinds.All.Select(kind => FaultCount.Of(kind, statistics))],
            TimeToStop = Times.Of(statistics.ToStop),
            StopsUntimed = statistics.StopsUntimed,
            TimeToRecover = Times.Of(statistics.ToRecover),
            Rules = statistics.Fired.Count == 0 ? [] : [.. RuleCounts(setup.Interlocking.Network, statistics)],
            JourneysLeftOut = [.. setup.Journeys.Unworkable.Select(NameOf).Order(StringComparer.Ordinal)],
        };

    public ExitCode Exit() => Passed ? ExitCode.Fine : ExitCode.Finding;

    public string Verdict()
    {
        string runs = $"{Runs:N0} {(Runs == 1 ? "run" : "runs")}";
        string time = Quantities.Format(TimeSpan.FromSeconds(RailwaySeconds));
        string outcome = Passed ? "Passed" : "Failed";
        return $"{outcome}: {runs} of {Railway} from seed {FirstSeed}, in {time} of railway time.";
    }

    public IReadOnlyList<string[]> Summary()
    {
        List<string[]> rows = [];
        void Row(string name, string text, bool when = true)
        {
            if (when)
            {
                rows.Add([name, text]);
            }
        }

        var (requested, issued, givenUp) = Authorities;
        Row("trains", $"{Trains.Entered:N0} entered, {Trains.Completed:N0} completed, {Trains.Diverted:N0} diverted");
        Row("routes set", $"{RoutesSet:N0}");
        Row("orders", $"{OrdersAccepted:N0} accepted, {OrdersRefused:N0} refused");
        Row("authorities", $"{requested:N0} requested, {issued:N0} issued, {givenUp:N0} given up", requested != 0);
        Row("crossing warnings", $"{CrossingWarnings:N0} timed", CrossingWarnings != 0);
        Row("time to stop", TimeToStop?.ToString() ?? "no signal had to");
        Row("not judged", $"{StopsUntimed:N0} stops that were late while this machine was stalled", StopsUntimed != 0);
        Row("time to recover", TimeToRecover?.ToString() ?? "no fault");
        Row("rules never fired", RulesNeverFired(), Rules.Count > 0);
        Row("journeys left out", Some(JourneysLeftOut), JourneysLeftOut.Count > 0);
        Row("actor steps", $"{ActorSteps:N0}, with digest {Digest}", Digest is not null);
        return rows;
    }

    public IReadOnlyList<string[]> FaultRows() => [.. Faults.Where(fault => fault.Injected > 0).Select(RowOf)];

    public void Write(IReportOutput output)
    {
        if (output.WantsJson)
        {
            output.WriteJson(this);
            return;
        }

        Columns.Write(
            output.Out,
            [
                ["fault", "times", "struck"],
                .. FaultRows(),
            ]
        );
        output.Out.WriteLine();
        Columns.Write(output.Out, Summary());
        output.Out.WriteLine();
        foreach (var failure in Failures.Take(MostListed))
        {
            output.Out.WriteLine($"FAILED  {failure}");
            foreach (string reason in failure.Reasons)
            {
                output.Out.WriteLine($"          {reason}");
            }
        }

        output.Out.WriteLine(Replay is null ? Verdict() : $"To replay the first, shrunk: {Replay}\n{Verdict()}");
    }

    private static string Some(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => $"\"{name}\""))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : string.Empty);

    private static string NameOf(Journey journey) =>
        $"{journey.From.Name} to {journey.To.Name} at {journey.To.Location}";

    private static IEnumerable<RuleCount> RuleCounts(Network network, DrillStatistics statistics) =>
        from machine in network.Machines
        from rule in machine.Rules
        let fired = statistics.Fired.GetValueOrDefault(rule)
        group (Fired: fired, Text: $"{machine.Item.Path}: {rule}") by rule.Name into alike
        let neverFired = alike.Where(each => each.Fired == 0).Select(each => each.Text)
        select new RuleCount(alike.Key, alike.Count(), alike.Sum(each => each.Fired), [.. neverFired]);

    private static string[] RowOf(FaultCount fault)
    {
        string struck = fault.Struck == 0 ? string.Empty : $"{fault.Struck:N0} {WhatIsStruck(fault.Kind)}";
        return [FaultKinds.Word(fault.Kind), $"{fault.Injected:N0}", struck];
    }

    private static string WhatIsStruck(FaultKind kind) =>
        kind switch
        {
            _ when kind.IsPacketFault() || kind.IsPartition() => "messages",
            FaultKind.Takeover => "stale outputs fenced",
            _ => "unfinished writes",
        };

    private string RulesNeverFired()
    {
        string counts = $"{Rules.Sum(rule => rule.NeverFired.Count):N0} of {Rules.Sum(rule => rule.Count):N0}";
        List<string> idle = [.. Rules.Where(rule => rule.Fired == 0).Select(rule => rule.Name)];
        return idle.Count == 0 ? counts : $"{counts}, among them every {Some(idle)}";
    }

    internal sealed record Failure(
        long Seed,
        BreachKind Kind,
        double Seconds,
        string Text,
        IReadOnlyList<string> Reasons
    )
    {
        public static Failure Of(long seed, Breach breach) =>
            new(seed, breach.Kind, breach.When.TotalSeconds, breach.Text, breach.Reasons);

        public override string ToString()
        {
            string when = Quantities.Format(TimeSpan.FromMilliseconds(Math.Round(Seconds * 1000)));
            return $"seed {Seed} at {when}, {FaultKinds.Word(Kind)}: {Text}";
        }
    }

    internal sealed record TrainCounts(long Entered, long Completed, long Diverted, long Cancelled);

    internal sealed record AuthorityCounts(long Requested, long Issued, long GivenUp);

    internal sealed record FaultCount(FaultKind Kind, long Injected, long Struck)
    {
        public static FaultCount Of(FaultKind kind, DrillStatistics statistics) =>
            new(kind, statistics.Faults[(int)kind], statistics.Struck[(int)kind]);
    }

    internal sealed record RuleCount(string Name, int Count, long Fired, IReadOnlyList<string> NeverFired);

    internal sealed record Times(long Count, double MedianSeconds, double P99Seconds, double WorstSeconds)
    {
        public static Times? Of(Histogram spread) =>
            spread.Count == 0
                ? null
                : new(
                    spread.Count,
                    spread.Within(0.5).TotalSeconds,
                    spread.Within(0.99).TotalSeconds,
                    spread.Worst.TotalSeconds
                );

        public override string ToString() =>
            $"median {MedianSeconds:0.###}s, 99% within {P99Seconds:0.###}s, worst {WorstSeconds:0.###}s, of {Count:N0}";
    }
}
