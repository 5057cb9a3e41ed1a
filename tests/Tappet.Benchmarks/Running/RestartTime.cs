using Tappet.Layout;

namespace Tappet.Benchmarks;

internal sealed class RestartTime : IBenchmark
{
    private const int Loops = 20;
    private const int Starts = 5;

    public string Name => "restart";

    public string Description =>
        $"time until ready on {Loops} loops whose traffic has journalled 1,000 entries, and 1,000,000";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workspace = new BenchmarkFolder();
        string file = workspace.Loops(Loops);
        async Task<double> ReadyAfterAsync(int entries)
        {
            string folder = workspace.NewFolder();
            await BusyLine.OnSqliteAsync(Railways.Load(file), folder, async round =>
            {
                while (MeasuredStart.Entries(folder) < entries)
                {
                    await round();
                }
            });

            var written = MeasuredStart.Entries(folder);
            var megabytes = Directory.GetFiles(folder).Sum(each => new FileInfo(each).Length) >> 20;
            List<double> seconds = [];
            for (int start = 0; start < Starts; start++)
            {
                seconds.Add(
                    (await MeasuredStart.MeasureAsync(file, folder, TimeSpan.FromMilliseconds(1))).Ready.TotalSeconds
                );
            }

            card.Note(
                $"{written:N0} entries in {megabytes} MB",
                $"{seconds.Median():0.00} s, the median of {Starts} starts"
            );
            return seconds.Median();
        }

        double few = await ReadyAfterAsync(1000);
        card.AtMost("after 1,000,000 entries", await ReadyAfterAsync(1_000_000) / few, 1.5, "times as long");
    }
}
