using System.Diagnostics;
using System.Net;
using Tappet.App.Tests.EndToEnd;
using Tappet.Runtime;

namespace Tappet.Benchmarks;

/// <summary>Down trains follow each other along a line of loops as closely as the signals allow.</summary>
internal sealed class Endurance : IBenchmark
{
    private const int Loops = 10;

    /// <summary>An hour is compared by its first and last five minutes.</summary>
    private const int Spells = 12;
    private const double MostGrowth = 1.25;
    private const int Flooders = 600;
    private const int Stops = 20;

    private static readonly string[] Signals = ["DE", .. Enumerable.Range(1, Loops).SelectMany(loop => new[] { $"{loop}DH to {loop}DM", $"{loop}DM" })];

    public string Name => "endurance";

    public string Description => $"[minutes]: memory and latency over 60 minutes of traffic at {Pace.Fastest} times real speed, and then stop deadlines under overload";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workshop = new Workshop();
        string folder = workshop.NewFolder();
        using var tappet = new TappetProcess(workshop.Loops(Loops), folder);
        using var signaller = new Operator(await tappet.ReadyAsync());
        await signaller.HurryAsync(Pace.Fastest);
        var spell = TimeSpan.FromMinutes(arguments.Select(int.Parse).FirstOrDefault(60)) / Spells;
        List<(double Latency, double Megabytes)> spells = [];
        int trains = 0;
        while (spells.Count < Spells)
        {
            List<double> latencies = [], megabytes = [];
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < spell;)
            {
                trains += await signaller.TryAsync($"train T{trains} enters at signal DE length 400m") == HttpStatusCode.OK ? 1 : 0;
                latencies.AddRange(await SetSignalsAsync(signaller));
                tappet.Process.Refresh();
                megabytes.Add(tappet.Process.WorkingSet64 >> 20);
            }

            spells.Add((latencies.Median(), megabytes.Median()));
            card.Note($"to minute {spells.Count * spell.TotalMinutes:0.#}", $"{latencies.Count} routes, median {latencies.Median():0.0} ms, 99th percentile {latencies.Percentile(99):0.0} ms, {megabytes.Median()} MB");
        }

        var (left, accidents) = await signaller.CountAsync();
        card.Note("traffic", $"{trains - left} trains through, {Start.Entries(folder):N0} entries, {accidents} accidents", accidents == 0 && trains > left);
        card.AtMost("latency, last spell", spells[^1].Latency / spells[0].Latency, MostGrowth, "times the first");
        card.AtMost("memory, last spell", spells[^1].Megabytes / spells[0].Megabytes, MostGrowth, "times the first");

        while ((await signaller.CountAsync()).Trains > 0)
        {
            await SetSignalsAsync(signaller);
        }

        await signaller.HurryAsync(1);
        await OverloadAsync(signaller, card);
    }

    /// <summary>Gives the milliseconds that each accepted command took to be answered.</summary>
    private static async Task<List<double>> SetSignalsAsync(Operator signaller)
    {
        List<double> latencies = [];
        foreach (string route in Signals.Where(route => !signaller.Lookout.ShowsProceed(route.Split(' ')[0])))
        {
            var clock = Stopwatch.StartNew();
            latencies.AddRange(await signaller.TryAsync($"set signal {route}") == HttpStatusCode.OK ? [clock.Elapsed.TotalMilliseconds] : []);
        }

        await Task.Delay(500);
        return latencies;
    }

    /// <summary>Signal 1DH hears of track 1MT only by message, so its going to stop has to get through the flood.</summary>
    private static async Task OverloadAsync(Operator signaller, Scorecard card)
    {
        await signaller.InsistAsync("set signal 1DH to 1DM");
        using var flooding = new CancellationTokenSource();
        var flood = Task.WhenAll(Enumerable.Range(0, Flooders).Select(async flooder =>
        {
            List<HttpStatusCode> answers = [];
            while (!flooding.IsCancellationRequested)
            {
                answers.Add(await signaller.TryAsync($"{(answers.Count % 2 == 0 ? "set" : "cancel")} signal {3 + (flooder % (Loops - 2))}DM"));
            }

            return answers;
        }));

        List<TimeSpan> stops = [];
        try
        {
            while (stops.Count < Stops)
            {
                await signaller.Lookout.UntilAsync("1DH", proceed: true);
                var (watched, stopped) = (Stopwatch.GetTimestamp(), signaller.Lookout.UntilAsync("1DH", proceed: false));
                long sent = await signaller.InsistAsync("occupy track 1MT");
                stops.Add(await stopped - Stopwatch.GetElapsedTime(watched, sent));
                await signaller.InsistAsync("clear track 1MT");
            }
        }
        finally
        {
            await flooding.CancelAsync();
        }

        var counts = (await flood).SelectMany(answers => answers).CountBy(status => (int)status).OrderBy(each => each.Key).ToList();
        card.Note($"{Flooders} clients at once", string.Join(", ", counts.Select(each => $"{each.Value:N0} answered {each.Key}")), counts.Exists(each => each.Key == 429) && counts[^1].Key < 500);
        card.Times("under overload, from asking for an occupation to seeing stop", stops, limit: 1);
    }
}
