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
            [
                .. failures.Select(each => new Failure(
                    each.Seed,
                    each.Breach.Kind,
                    each.Breach.When.TotalSeconds,
                    each.Breach.Text,
                    each.Breach.Reasons
                )),
            ]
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
            Faults =
            [
                .. FaultKinds.All.Select(kind => new FaultCount(
                    kind,
                    statistics.Faults[(int)kind],
                    statistics.Struck[(int)kind]
                )),
            ],
            TimeToStop = Times.Of(statistics.ToStop),
            StopsUntimed = statistics.StopsUntimed,
            TimeToRecover = Times.Of(statistics.ToRecover),
            Rules =
            [
                .. from machine in statistics.Fired.Count == 0 ? [] : setup.Interlocking.Network.Machines
                from rule in machine.Rules
                let fired = statistics.Fired.GetValueOrDefault(rule)
                group (Fired: fired, Text: $"{machine.Item.Path}: {rule}") by rule.Name into alike
                select new RuleCount(
                    alike.Key,
                    alike.Count(),
                    alike.Sum(each => each.Fired),
                    [.. alike.Where(each => each.Fired == 0).Select(each => each.Text)]
                ),
            ],
            JourneysLeftOut =
            [
                .. setup
                    .Journeys.Unworkable.Select(journey =>
                        $"{journey.From.Name} to {journey.To.Name} at {journey.To.Location}"
                    )
                    .Order(StringComparer.Ordinal),
            ],
        };

    public ExitCode Exit() => Passed ? ExitCode.Fine : ExitCode.Finding;

    public string Verdict() =>
        $"{(Passed ? "Passed" : "Failed")}: {Runs:N0} {(Runs == 1 ? "run" : "runs")} of {Railway} from seed {FirstSeed}, in {Quantities.Format(TimeSpan.FromSeconds(RailwaySeconds))} of railway time.";

    public IReadOnlyList<string[]> Summary()
    {
        List<string> idle = [.. Rules.Where(rule => rule.Fired == 0).Select(rule => rule.Name)];
        string[]?[] rows =
        [
            ["trains", $"{Trains.Entered:N0} entered, {Trains.Completed:N0} completed, {Trains.Diverted:N0} diverted"],
            ["routes set", $"{RoutesSet:N0}"],
            ["orders", $"{OrdersAccepted:N0} accepted, {OrdersRefused:N0} refused"],
            Authorities.Requested == 0
                ? null
                :
                [
                    "authorities",
                    $"{Authorities.Requested:N0} requested, {Authorities.Issued:N0} issued, {Authorities.GivenUp:N0} given up",
                ],
            CrossingWarnings == 0 ? null : ["crossing warnings", $"{CrossingWarnings:N0} timed"],
            ["time to stop", TimeToStop?.ToString() ?? "no signal had to"],
            StopsUntimed == 0
                ? null
                : ["not judged", $"{StopsUntimed:N0} stops that were late while this machine was stalled"],
            ["time to recover", TimeToRecover?.ToString() ?? "no fault"],
            Rules.Count == 0
                ? null
                :
                [
                    "rules never fired",
                    $"{Rules.Sum(rule => rule.NeverFired.Count):N0} of {Rules.Sum(rule => rule.Count):N0}{(idle.Count == 0 ? string.Empty : $", among them every {Some(idle)}")}",
                ],
            JourneysLeftOut.Count == 0 ? null : ["journeys left out", Some(JourneysLeftOut)],
            Digest is null ? null : ["actor steps", $"{ActorSteps:N0}, with digest {Digest}"],
        ];
        return [.. rows.OfType<string[]>()];
    }

    public IReadOnlyList<string[]> FaultRows() =>
        [
            .. Faults
                .Where(fault => fault.Injected > 0)
                .Select(fault =>
                    new[]
                    {
                        FaultKinds.Word(fault.Kind),
                        $"{fault.Injected:N0}",
                        fault.Struck == 0 ? string.Empty : $"{fault.Struck:N0} {Victims(fault.Kind)}",
                    }
                ),
        ];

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
        foreach (
            string line in Failures
                .Take(MostListed)
                .SelectMany(failure =>
                    failure.Reasons.Select(reason => $"          {reason}").Prepend($"FAILED  {failure}")
                )
        )
        {
            output.Out.WriteLine(line);
        }

        output.Out.WriteLine(Replay is null ? Verdict() : $"To replay the first, shrunk: {Replay}\n{Verdict()}");
    }

    private static string Some(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => $"\"{name}\""))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : string.Empty);

    private static string Victims(FaultKind kind) =>
        kind.IsWeather() || kind.IsPartition() ? "messages"
        : kind == FaultKind.Takeover ? "stale outputs fenced"
        : "unfinished writes";

    internal sealed record Failure(
        long Seed,
        BreachKind Kind,
        double Seconds,
        string Text,
        IReadOnlyList<string> Reasons
    )
    {
        public override string ToString() =>
            $"seed {Seed} at {Quantities.Format(TimeSpan.FromMilliseconds(Math.Round(Seconds * 1000)))}, {FaultKinds.Word(Kind)}: {Text}";
    }

    internal sealed record TrainCounts(long Entered, long Completed, long Diverted, long Cancelled);

    internal sealed record AuthorityCounts(long Requested, long Issued, long GivenUp);

    internal sealed record FaultCount(FaultKind Kind, long Injected, long Struck);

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
