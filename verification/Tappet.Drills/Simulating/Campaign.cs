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
            var offsets = Enumerable.Range(done, Math.Min(SeedsAtOnce, count - done));
            Drill[] drills = [.. offsets.Select(offset => drillFor(first + offset))];
            RunBatch(drills);
            workers.Progress?.Invoke(new("drilling", done + drills.Length, count));
        }
    }

    /// <summary>Takes out every step that a failure of the same kind does not need.</summary>
    public (Drill Drill, Breach Breach) Shrink(Drill drill, Breach breach)
    {
        List<Step> steps = [.. drill.Steps];
        long spent = 0;
        void TryRemoving(int start, int length)
        {
            List<Step> fewer = [.. steps.Take(start), .. steps.Skip(start + length)];
            var result = SimulatedDrill.Run(setup, drill with { Steps = fewer });
            spent += result.Statistics.ActorSteps + (long)result.Statistics.RailwayTime.TotalSeconds;
            if (fewer.Count > 0 && result.Breach?.Kind == breach.Kind)
            {
                steps = fewer;
                breach = result.Breach;
            }
        }

        void TryRemovingRunsOf(int size)
        {
            for (int end = steps.Count; end > 0 && spent < ShrinkingAllowance; end -= size)
            {
                TryRemoving(Math.Max(end - size, 0), Math.Min(size, end));
            }
        }

        for (int size = steps.Count / 2; size > 1; size /= 2)
        {
            TryRemovingRunsOf(size);
        }

        // Taking out one step can make another needless, so this goes on until none comes out.
        int before;
        do
        {
            before = steps.Count;
            TryRemovingRunsOf(1);
        } while (steps.Count != before);

        return (drill with { Steps = steps, Description = breach.Text }, breach);
    }

    private void RunBatch(Drill[] drills)
    {
        var quietWorkers = workers with { Progress = null };
        var results = quietWorkers.Each("drilling", drills, drill => SimulatedDrill.Run(setup, drill));
        foreach (var (drill, result) in drills.Zip(results))
        {
            Statistics.Add(result.Statistics);
            Digest = (Digest * 31) + result.Digest;
            if (result.Breach is { } breach)
            {
                Failures.Add((drill, breach));
            }
        }
    }
}
