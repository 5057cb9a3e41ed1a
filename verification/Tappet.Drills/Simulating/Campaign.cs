using Tappet.Proof;

namespace Tappet.Drills;

/// <summary>
/// Runs a drill for each of a range of seeds, until some fail. The result does not depend on how many threads there
/// are.
/// </summary>
internal sealed class Campaign(DrillSetup setup, Workers workers)
{
    private const int SeedsAtOnce = 32;

    /// <summary>Shrinking stops after this many actor steps, which is some seconds.</summary>
    private const long ShrinkingAllowance = 20_000_000;

    public DrillStatistics Statistics { get; } = new();

    public ulong Digest { get; private set; }

    /// <summary>Those of the first batch that had any, in order of seed.</summary>
    public List<(Drill Drill, Breach Breach)> Failures { get; } = [];

    public void Run(long first, int count, Func<long, Drill> drillFor)
    {
        for (int done = 0; done < count && Failures.Count == 0; done += SeedsAtOnce)
        {
            Drill[] drills =
            [
                .. Enumerable
                    .Range(done, Math.Min(SeedsAtOnce, count - done))
                    .Select(offset => drillFor(first + offset)),
            ];
            foreach (
                var (drill, result) in drills.Zip(
                    (workers with { Progress = null }).Each("drilling", drills, drill =>
                        SimulatedDrill.Run(setup, drill)
                    )
                )
            )
            {
                Statistics.Add(result.Statistics);
                Digest = (Digest * 31) + result.Digest;
                Failures.AddRange(result.Breach is null ? [] : [(drill, result.Breach)]);
            }

            workers.Progress?.Invoke(new("drilling", done + drills.Length, count));
        }
    }

    /// <summary>Takes out every step that a failure of the same kind does not need.</summary>
    public (Drill Drill, Breach Breach) Shrink(Drill drill, Breach breach)
    {
        List<Step> steps = [.. drill.Steps];
        long spent = 0;
        bool Without(int start, int length)
        {
            List<Step> fewer = [.. steps.Take(start), .. steps.Skip(start + length)];
            var result = SimulatedDrill.Run(setup, drill with { Steps = fewer });
            spent += result.Statistics.ActorSteps + (long)result.Statistics.RailwayTime.TotalSeconds;
            if (fewer.Count == 0 || result.Breach?.Kind != breach.Kind)
            {
                return false;
            }

            steps = fewer;
            breach = result.Breach;
            return true;
        }

        for (
            int size = Math.Max(steps.Count / 2, 1), before = 0;
            size > 1 || before != steps.Count;
            size = Math.Max(size / 2, 1)
        )
        {
            before = size == 1 ? steps.Count : 0;
            for (int end = steps.Count; end > 0 && spent < ShrinkingAllowance; end -= size)
            {
                Without(Math.Max(end - size, 0), Math.Min(size, end));
            }
        }

        return (drill with { Steps = steps, Description = breach.Text }, breach);
    }
}
