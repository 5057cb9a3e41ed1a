using System.Diagnostics;
using Tappet.App.Cli;
using Tappet.App.Tests.EndToEnd;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.Benchmarks;

internal sealed class StartUp : IBenchmark
{
    private const int Rounds = 3;
    private const int MostMegabytes = 300;

    /// <summary>A railway with more actors than this has twice as long.</summary>
    private const int SmallRailway = 200;

    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(3);

    public string Name => "start-up";

    public string Description => "[railway]: time until ready, memory and idle writes, for a first start and after kill -9";

    public async Task<bool> RunAsync(string[] arguments, TextWriter output)
    {
        string railway = arguments.FirstOrDefault() ?? "lithgow";
        int actors = Railways.Load(railway).BuildInterlocking().Network.Machines.Count;
        int mostSeconds = actors <= SmallRailway ? 4 : 8;
        List<(string Start, Figures Figures)> runs = [];
        for (int round = 0; round < Rounds; round++)
        {
            var folder = Directory.CreateTempSubdirectory("tappet");
            runs.Add(("first", await MeasureAsync(railway, folder.FullName)));
            runs.Add(("after kill", await MeasureAsync(railway, folder.FullName)));
            folder.Delete(recursive: true);
        }

        output.WriteLine($"{railway}: {actors} actors, {Environment.ProcessorCount} cores");
        Columns.Write(output, [
            ["start", "ready", "CPU", "peak memory", "idle writes", "idle CPU"],
            .. runs.OrderBy(run => run.Start != "first").Select(run => run.Figures.Row(run.Start)),
            ["target", $"{mostSeconds} s", "", $"{MostMegabytes} MB", "0"],
        ]);
        return runs.TrueForAll(run => run.Figures.Ready.TotalSeconds <= mostSeconds && run.Figures is { Megabytes: < MostMegabytes, IdleWrites: 0 });
    }

    private static async Task<Figures> MeasureAsync(string railway, string folder)
    {
        var clock = Stopwatch.StartNew();
        using var tappet = new TappetProcess(railway, folder);
        await tappet.ReadyAsync();
        var (ready, cpu, entries) = (clock.Elapsed, tappet.Process.TotalProcessorTime, Entries(folder));

        // The runtime goes on recompiling hot code for a moment after the start.
        await Task.Delay(Idle);
        var settled = tappet.Process.TotalProcessorTime;
        await Task.Delay(Idle);
        return new(ready, cpu, tappet.Process.PeakWorkingSet64 >> 20, Entries(folder) - entries, (tappet.Process.TotalProcessorTime - settled) / Idle);
    }

    private static int Entries(string folder)
    {
        using var file = JournalFile.Open(folder);
        return file.Rows().Count();
    }

    private sealed record Figures(TimeSpan Ready, TimeSpan Cpu, long Megabytes, int IdleWrites, double IdleLoad)
    {
        public string[] Row(string start) => [start, $"{Ready.TotalSeconds:0.00} s", $"{Cpu.TotalSeconds:0.00} s", $"{Megabytes} MB", $"{IdleWrites}", $"{IdleLoad:0.0%}"];
    }
}
