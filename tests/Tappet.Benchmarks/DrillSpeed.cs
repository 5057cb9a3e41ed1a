using Tappet.App.Cli;
using Tappet.Drills;
using Tappet.Layout;

namespace Tappet.Benchmarks;

internal sealed class DrillSpeed : IBenchmark
{
    private const int Steps = 20_000;
    private const double LeastStepsASecond = 1_000_000;
    private const double LeastSpeed = 1000;
    private const double MostGrowthInMegabytes = 2;

    public string Name => "drill";

    public string Description => $"[railway]: speed and memory of one simulated drill of {Steps} steps, on one thread";

    public Task<bool> RunAsync(string[] arguments, TextWriter output)
    {
        var venue = new Venue(Railways.Load(arguments.FirstOrDefault() ?? "lithgow"));
        var drill = Draw.From(venue, seed: 1, Steps, FaultKinds.All);

        // This finds the witnesses, rehearses the journeys and warms the compiler, which are all done once for any number of runs.
        SimulatedDrill.Run(venue, drill with { Steps = drill.Steps.Take(Steps / 2) });
        List<long> heap = [];
        var measured = drill.Steps.Select((step, index) =>
        {
            heap.AddRange(index % (Steps / 2) == Steps / 4 ? [GC.GetTotalMemory(forceFullCollection: true)] : []);
            return step;
        });
        var before = Environment.CpuUsage.TotalTime;
        var (score, breach, _) = SimulatedDrill.Run(venue, drill with { Steps = measured });
        var cpu = Environment.CpuUsage.TotalTime - before;
        var (rate, speed, growth) = (score.ActorSteps / cpu.TotalSeconds, score.RailwayTime / cpu, (heap.LastOrDefault() - heap.FirstOrDefault()) / 1e6);
        output.WriteLine($"{score.RailwayTime.TotalHours:0} h of {venue.Railway.Name}, {score.TrainsCompleted:N0} trains and {score.ActorSteps:N0} actor steps in {cpu.TotalSeconds:0.0} s of CPU time. {breach?.Text}");
        Columns.Write(output, [
            ["figure", "measured", "target"],
            ["actor steps a second", $"{rate:N0}", $"{LeastStepsASecond:N0}"],
            ["times real time", $"{speed:N0}", $"{LeastSpeed:N0}"],
            ["live heap, early and late", string.Join(", ", heap.Select(bytes => $"{bytes / 1e6:0.0} MB")), $"within {MostGrowthInMegabytes} MB"],
        ]);
        return Task.FromResult(breach is null && rate >= LeastStepsASecond && speed >= LeastSpeed && growth <= MostGrowthInMegabytes);
    }
}
