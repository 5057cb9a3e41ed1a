using System.Diagnostics;
using System.Net;
using Tappet.Runtime;

namespace Tappet.Benchmarks;

/// <summary>Down trains follow each other along a line of loops as closely as the signals allow.</summary>
internal sealed class Endurance : IBenchmark
{
    private const int Loops = 10;

    /// <summary>An hour is compared by its first and last five minutes.</summary>
    private const int Spells = 12;
    private const double MostGrowth = 1.25;

    private static readonly string[] Signals =
    [
        "DE",
        .. Enumerable.Range(1, Loops).SelectMany(loop => new[] { $"{loop}DH to {loop}DM", $"{loop}DM" }),
    ];

    public string Name => "endurance";

    public string Description =>
        $"[minutes]: memory and latency over 60 minutes of traffic at {AdjustableClock.Fastest} times real speed";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workspace = new BenchmarkFolder();
        string folder = workspace.NewFolder();
        using var tappet = new TappetProcess(workspace.Loops(Loops), folder);
        using var signaller = new Operator(await tappet.ReadyAsync());
        await signaller.HurryAsync(AdjustableClock.Fastest);
        var spell = TimeSpan.FromMinutes(arguments.Select(int.Parse).FirstOrDefault(60)) / Spells;
        List<(double Latency, double Megabytes)> spells = [];
        int trains = 0;
        while (spells.Count < Spells)
        {
            List<double> latencies = [],
                megabytes = [];
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < spell; )
            {
                trains +=
                    await signaller.TryAsync($"train T{trains} enters at signal DE length 400m") == HttpStatusCode.OK
                        ? 1
                        : 0;
                latencies.AddRange(await SetSignalsAsync(signaller));
                tappet.Process.Refresh();
                megabytes.Add(tappet.Process.WorkingSet64 >> 20);
            }

            spells.Add((latencies.Median(), megabytes.Median()));
            card.Note(
                $"to minute {spells.Count * spell.TotalMinutes:0.#}",
                $"{latencies.Count} routes, median {latencies.Median():0.0} ms, 99th percentile {latencies.Percentile(99):0.0} ms, {megabytes.Median()} MB"
            );
        }

        var (left, accidents) = await signaller.CountAsync();
        card.Note(
            "traffic",
            $"{trains - left} trains through, {MeasuredStart.Entries(folder):N0} entries, {accidents} accidents",
            accidents == 0 && trains > left
        );
        card.AtMost("latency, last spell", spells[^1].Latency / spells[0].Latency, MostGrowth, "times the first");
        card.AtMost("memory, last spell", spells[^1].Megabytes / spells[0].Megabytes, MostGrowth, "times the first");
    }

    /// <summary>Gives the milliseconds that each accepted command took to be answered.</summary>
    private static async Task<List<double>> SetSignalsAsync(Operator signaller)
    {
        List<double> latencies = [];
        foreach (string route in Signals.Where(route => !signaller.Follower.ShowsProceed(route.Split(' ')[0])))
        {
            var clock = Stopwatch.StartNew();
            latencies.AddRange(
                await signaller.TryAsync($"set signal {route}") == HttpStatusCode.OK
                    ? [clock.Elapsed.TotalMilliseconds]
                    : []
            );
        }

        await Task.Delay(500);
        return latencies;
    }
}
