using System.Diagnostics;
using Tappet.Layout;

namespace Tappet.Benchmarks;

/// <summary>
/// Timed from sending the HTTP request until the event stream brings the aspect. The route's overlap is at the next
/// loop.
/// </summary>
internal sealed class Latency : IBenchmark
{
    private const string Signal = "1DM";
    private const int Trials = 500;

    /// <summary>The runtime compiles code afresh once it is seen to be hot.</summary>
    private static readonly TimeSpan Warming = TimeSpan.FromSeconds(10);

    /// <summary>
    /// Commands come one by one to a machine that has been idle, so the bare write is made to do the same.
    /// </summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    public string Name => "latency";

    public string Description =>
        "from a command to its proceed aspect on one node and across two, beside one bare durable write";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workspace = new BenchmarkFolder();
        List<double> Noted(string what, List<double> samples)
        {
            card.Note(what, $"median {samples.Median():0.00} ms, 99th percentile {samples.Percentile(99):0.00} ms");
            return samples;
        }

        Task<List<double>> BareAsync(TimeSpan pause) =>
            BareJournal.OnSqliteAsync(Railways.Load(workspace.Loops(2)), workspace.NewFolder(), actors: 1, bare =>
                SampleAsync(pause, async () =>
                {
                    var clock = Stopwatch.StartNew();
                    await bare.WriteAsync(1);
                    return clock.Elapsed;
                })
            );

        Noted("bare writes with no pause", await BareAsync(TimeSpan.Zero));
        var write = Noted("one bare write", await BareAsync(Pause));
        var one = Noted("one node", await ToProceedAsync(nodes: 1));
        var two = Noted("two nodes", await ToProceedAsync(nodes: 2));
        card.AtMost("one node, median", one.Median() / write.Median(), 8, "bare writes");
        card.AtMost("one node, 99th percentile", one.Percentile(99), 50, "ms");
        card.AtMost("two nodes, median", two.Median() / one.Median(), 2, "times one node");
    }

    private static async Task<List<double>> ToProceedAsync(int nodes)
    {
        await using var cluster = new ProcessCluster("2", nodes);
        await cluster.StartAllAsync();
        await Task.WhenAll(cluster.Nodes.Select(node => cluster.UntilStatusAsync(node.Name, "working")));
        using var signaller = new Operator(cluster.Url(cluster.Nodes[0].Name, string.Empty));
        return await SampleAsync(Pause, async () =>
        {
            // The answer to the last cancelling did not wait for the far node, so the route may not be free yet.
            var watched = Stopwatch.GetTimestamp();
            var cleared = signaller.Follower.UntilAsync(Signal, proceed: true);
            long sent = await signaller.InsistAsync($"set signal {Signal}");
            var taken = await cleared - Stopwatch.GetElapsedTime(watched, sent);
            await signaller.InsistAsync($"cancel signal {Signal}");
            await signaller.Follower.UntilAsync(Signal, proceed: false);
            return taken;
        });
    }

    private static async Task<List<double>> SampleAsync(TimeSpan pause, Func<Task<TimeSpan>> trial)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Warming; )
        {
            await trial();
        }

        List<double> milliseconds = [];
        while (milliseconds.Count < Trials)
        {
            await Task.Delay(pause);
            milliseconds.Add((await trial()).TotalMilliseconds);
        }

        return milliseconds;
    }
}
