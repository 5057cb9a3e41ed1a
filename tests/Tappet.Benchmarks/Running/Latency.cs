using System.Diagnostics;
using Tappet.Cluster.Tests;
using Tappet.Layout;

namespace Tappet.Benchmarks;

/// <summary>Timed from sending the HTTP request until the event stream brings the aspect. The route's overlap is at the next loop.</summary>
internal sealed class Latency : IBenchmark
{
    private const string Signal = "1DM";
    private const int Trials = 1000;

    /// <summary>The runtime compiles code afresh once it is seen to be hot.</summary>
    private static readonly TimeSpan Warming = TimeSpan.FromSeconds(15);

    public string Name => "latency";

    public string Description => "from a command to its proceed aspect on one node and across two, beside one bare durable write";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workshop = new Workshop();
        var write = await BareJournal.OnSqliteAsync(Railways.Load(workshop.Loops(2)), workshop.NewFolder(), actors: 1, bare => SampleAsync(async () =>
        {
            var clock = Stopwatch.StartNew();
            await bare.WriteAsync(1);
            return clock.Elapsed;
        }));
        var (one, two) = (await ToProceedAsync(nodes: 1), await ToProceedAsync(nodes: 2));
        foreach (var (what, samples) in new[] { ("one bare write", write), ("one node", one), ("two nodes", two) })
        {
            card.Note(what, $"median {samples.Median():0.00} ms, 99th percentile {samples.Percentile(99):0.00} ms");
        }

        card.AtMost("one node, median", one.Median() / write.Median(), 8, "bare writes");
        card.AtMost("one node, 99th percentile", one.Percentile(99), 50, "ms");
        card.AtMost("two nodes, median", two.Median() / one.Median(), 2, "times one node");
    }

    private static async Task<List<double>> ToProceedAsync(int nodes)
    {
        await using var rack = new Rack("2", nodes);
        await rack.StartAllAsync();
        await Task.WhenAll(rack.Nodes.Select(node => rack.UntilStatusAsync(node.Name, "working")));
        using var signaller = new Operator(rack.Url(rack.Nodes[0].Name, string.Empty));
        return await SampleAsync(async () =>
        {
            var cleared = signaller.Lookout.UntilAsync(Signal, proceed: true);
            await signaller.DoAsync($"set signal {Signal}");
            var taken = await cleared;
            await signaller.DoAsync($"cancel signal {Signal}");
            await signaller.Lookout.UntilAsync(Signal, proceed: false);

            // The far node's release is not waited for by the answer.
            await Task.Delay(5);
            return taken;
        });
    }

    private static async Task<List<double>> SampleAsync(Func<Task<TimeSpan>> trial)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Warming;)
        {
            await trial();
        }

        List<double> milliseconds = [];
        while (milliseconds.Count < Trials)
        {
            milliseconds.Add((await trial()).TotalMilliseconds);
        }

        return milliseconds;
    }
}
