namespace Tappet.Benchmarks;

internal sealed class StartUp : IBenchmark
{
    private const int Rounds = 2;

    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(3);

    public string Name => "start-up";

    public string Description =>
        "time until ready, memory and idling, at a first start and after kill -9: the smallest and largest targets, and 10 and 100 loops";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workspace = new BenchmarkFolder();
        async Task<MeasuredStart> WorstAsync(
            string railway,
            double? mostSeconds = null,
            int mostMegabytes = int.MaxValue
        )
        {
            List<MeasuredStart> starts = [];
            for (int round = 0; round < Rounds; round++)
            {
                string folder = workspace.NewFolder();
                starts.AddRange(
                    await MeasuredStart.MeasureAsync(railway, folder, Idle),
                    await MeasuredStart.MeasureAsync(railway, folder, Idle)
                );
            }

            var worst = new MeasuredStart(
                starts.Max(each => each.Ready),
                starts.Max(each => each.Megabytes),
                starts.Max(each => each.IdleWrites),
                starts.Select(each => each.IdleLoad).Median()
            );
            string name = Path.GetFileNameWithoutExtension(railway);
            card.Times($"{name}, until ready", [.. starts.Select(each => each.Ready)], mostSeconds);
            card.Note(
                $"{name}, peak memory and idling",
                $"{worst.Megabytes} MB, {worst.IdleWrites} writes, {worst.IdleLoad:0.0%} of a core",
                worst.Megabytes < mostMegabytes && worst.IdleWrites == 0
            );
            return worst;
        }

        await WorstAsync("lithgow", 4, 300);
        await WorstAsync("penrith-wallerawang", 8, 500);
        var shorter = await WorstAsync(workspace.Loops(10));
        var longer = await WorstAsync(workspace.Loops(100));
        card.AtMost("100 loops, until ready", longer.Ready / shorter.Ready, 10, "times 10 loops");
        card.AtMost("100 loops, memory", (double)longer.Megabytes / shorter.Megabytes, 10, "times 10 loops");
        card.AtMost("100 loops, idle", 100 * longer.IdleLoad, 5, "per cent of a core");
    }
}
