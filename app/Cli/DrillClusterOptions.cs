using System.CommandLine;
using Tappet.Drills;
using Tappet.Layout.Text;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.App.Cli;

/// <summary>The part of "drill" that is done to real processes.</summary>
internal sealed class DrillClusterOptions
{
    public const int DefaultFaults = 10;
    private const int DefaultNodes = 3;

    private readonly Option<bool> cluster = new("--cluster")
    {
        Description = "Drill real node processes on loopback, in real time.",
    };
    private readonly Option<int?> nodes = new("--nodes")
    {
        Description = $"With --cluster, how many nodes share out the locations: {DefaultNodes} unless given.",
        HelpName = "N",
    };
    private readonly Option<string> postgreSql = new("--postgresql")
    {
        Description = "With --cluster, give each node a standby, with their journals in this database on loopback.",
        HelpName = "CONNECTION",
    };

    public IEnumerable<Option> All => [cluster, nodes, postgreSql];

    public bool IsWanted(Invocation call)
    {
        bool hasClusterOption = call.Value(nodes) is not null || call.Value(postgreSql) is not null;
        if (hasClusterOption && !call.Value(cluster))
        {
            throw new UsageException("--nodes and --postgresql go only with --cluster.");
        }

        return call.Value(cluster);
    }

    /// <param name="railway">As the user named it.</param>
    /// <param name="kinds">Empty for every kind that can be done.</param>
    public async Task<ExitCode> RunAsync(
        Invocation call,
        string railway,
        DrillSetup setup,
        int seed,
        int? faults,
        List<FaultKind> kinds,
        Action<Func<string>> writePage
    )
    {
        if (OperatingSystem.IsWindows())
        {
            throw new UsageException("--cluster freezes processes with signals, so it needs Linux or macOS.");
        }

        var parts = call.Value(nodes) ?? Math.Min(DefaultNodes, setup.Railway.Locations.Count);
        var database = call.Value(postgreSql);
        var plan = ClusterPlan.Make(setup.Railway, parts, database is null ? 1 : 2, [], port: 0);
        var chosen = ChooseFaults(kinds, parts, hasStandbys: database is not null);

        writePage(() => DrillPage.Unfinished);
        using var stop = new StopSignals();
        using var interrupted = new CancellationTokenSource();
        using var bar = new ProgressBar(call.Error);
        using var journals = new FleetJournals(
            plan.DistinctBy(node => node.Locations[0]).Select(node => new Territory(node.Locations, [])),
            database
        );
        await using var fleet = new Fleet(railway, plan, journals);
        using var drill = new ClusterDrill(setup, fleet, seed, new Workers(interrupted.Token) { Progress = bar.Show });
        var running = Task.Run(() => drill.RunAsync(faults ?? DefaultFaults, chosen));
        await Task.WhenAny(running, stop.Requested);
        await interrupted.CancelAsync();
        if (stop.Requested.IsCompleted)
        {
            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            bar.Aside(() =>
                call.Error.WriteLine("The drill was interrupted, so nothing is decided. Its nodes are being stopped.")
            );
            return ExitCode.Undecided;
        }

        var (statistics, breach, _) = await running;
        var report = DrillReport.Of(setup, statistics, seed, breach is null ? [] : [(seed, breach)]);
        bar.Aside(() => report.Write(call));
        writePage(() =>
            DrillPage.Write(report, $"{plan.Count} real processes", drill.Timeline, statistics.RailwayTime, breach)
        );
        return report.Exit();
    }

    /// <summary>The kinds that were asked for, or all that this cluster can be given if none was.</summary>
    private static List<FaultKind> ChooseFaults(List<FaultKind> asked, int parts, bool hasStandbys)
    {
        bool IsPossible(FaultKind kind) => kind == FaultKind.Takeover ? hasStandbys : parts > 1 || !kind.IsPartition();
        var possible = ClusterDrill.Faults.Where(IsPossible).ToList();
        if (asked.Except(possible).ToList() is [var impossible, ..])
        {
            string condition = impossible == FaultKind.Takeover ? " without --postgresql" : string.Empty;
            string choices = string.Join(", ", possible.Select(FaultKinds.Word));
            throw new UsageException(
                $"This cluster cannot be given {FaultKinds.Word(impossible)}{condition}. Give one of: {choices}."
            );
        }

        return asked.Count > 0 ? asked : possible;
    }
}
