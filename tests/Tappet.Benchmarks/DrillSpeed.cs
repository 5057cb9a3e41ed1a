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

    public Task RunAsync(string[] arguments, Scorecard card)
    {
        var setup = new DrillSetup(Railways.Load(arguments.FirstOrDefault() ?? "lithgow"));
        var drill = DrillGenerator.From(setup, seed: 1, Steps, FaultKinds.All);

        // This finds the witnesses, rehearses the journeys and warms the compiler, which are all done once for any
        // number of runs.
        SimulatedDrill.Run(setup, drill with { Steps = drill.Steps.Take(Steps / 2) });
        List<long> heap = [];
        var measured = drill.Steps.Select(
            (step, index) =>
            {
                heap.AddRange(index % (Steps / 2) == Steps / 4 ? [LiveBytes()] : []);
                return step;
            }
        );
        var before = Environment.CpuUsage.TotalTime;
        var (statistics, breach, _) = SimulatedDrill.Run(setup, drill with { Steps = measured });
        var cpu = Environment.CpuUsage.TotalTime - before;
        var rate = statistics.ActorSteps / cpu.TotalSeconds;
        var speed = statistics.RailwayTime / cpu;
        var growth = (heap.LastOrDefault() - heap.FirstOrDefault()) / 1e6;
        card.Note(
            setup.Railway.Name,
            $"{statistics.RailwayTime.TotalHours:0} h, {statistics.TrainsCompleted:N0} trains and {statistics.ActorSteps:N0} actor steps in {cpu.TotalSeconds:0.0} s of CPU time. {breach?.Text}",
            breach is null
        );
        card.AtLeast("actor steps", Math.Round(rate), LeastStepsASecond, "a second");
        card.AtLeast("speed", Math.Round(speed), LeastSpeed, "times real time");
        card.AtMost(
            $"growth of a live heap of {heap.FirstOrDefault() / 1e6:0.0} MB over half the run",
            growth,
            MostGrowthInMegabytes,
            "MB"
        );
        return Task.CompletedTask;
    }

    private static long LiveBytes()
    {
        GC.Collect();
        return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
    }
}
