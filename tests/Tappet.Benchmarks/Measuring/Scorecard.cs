namespace Tappet.Benchmarks;

/// <summary>Prints figures as they are found, and remembers whether any missed its target.</summary>
internal sealed class Scorecard(TextWriter output)
{
    private const int MostMegabytes = 400;

    public bool IsMet { get; private set; } = true;

    public void Note(string what, string figure, bool isMet = true)
    {
        IsMet &= isMet;
        output.WriteLine($"{what}: {figure}{(isMet ? string.Empty : "  MISSED")}");
    }

    /// <summary>A figure that could not be measured has not met its target.</summary>
    public void NotMeasured(string what, string need) => Note(what, $"not measured without {need}", isMet: false);

    public void AtMost(string what, double figure, double limit, string unit) =>
        Note(what, $"{figure:#,0.##} {unit}, target at most {limit:#,0.##}", figure <= limit);

    public void AtLeast(string what, double figure, double limit, string unit) =>
        Note(what, $"{figure:#,0.##} {unit}, target at least {limit:#,0.##}", figure >= limit);

    public void Times(string what, IReadOnlyList<TimeSpan> times, double? limit = null) =>
        Note(
            what,
            $"{times.Min().TotalSeconds:0.00} to {times.Max().TotalSeconds:0.00} s in {times.Count} trials{(limit is null ? string.Empty : $", target {limit} s")}",
            !(times.Max().TotalSeconds > limit)
        );

    public void Memory(ProcessCluster cluster)
    {
        long[] peaks = [.. cluster.Nodes.Select(node => cluster.Process(node.Name).PeakWorkingSet64 >> 20)];
        Note(
            "peak memory of each node",
            $"{string.Join(", ", peaks)} MB, target {MostMegabytes} MB",
            peaks.Max() < MostMegabytes
        );
    }
}
