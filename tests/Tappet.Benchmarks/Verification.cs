using System.Diagnostics;
using Tappet.App.Cli;
using Tappet.Layout;

namespace Tappet.Benchmarks;

internal sealed class Verification : IBenchmark
{
    private const int Loops = 64;
    private const int Scale = 10;

    /// <summary>How many times as long a railway of ten times the length may take.</summary>
    private const int MostGrowth = 12;

    public string Name => "verify";

    public string Description => $"[long]: time and memory to verify lithgow and {Loops} loops, and with \"long\" {Loops * Scale} loops";

    public async Task<bool> RunAsync(string[] arguments, TextWriter output)
    {
        var folder = Directory.CreateTempSubdirectory("tappet");
        Task<Figures> MeasureLoopsAsync(int loops, double seconds, int megabytes)
        {
            string file = Path.Combine(folder.FullName, $"{loops}.conf");
            File.WriteAllText(file, PassingLoops.Write(loops));
            return MeasureAsync($"{loops} loops", file, seconds, megabytes);
        }

        List<Figures> runs = [await MeasureAsync("lithgow", "lithgow", 10, 2048), await MeasureLoopsAsync(Loops, 20, 2048)];
        if (arguments.Contains("long"))
        {
            runs.Add(await MeasureLoopsAsync(Loops * Scale, runs[^1].Seconds * MostGrowth, 4096));
        }

        folder.Delete(recursive: true);
        output.WriteLine($"{Environment.ProcessorCount} cores");
        Columns.Write(output, [["railway", "exit", "time", "CPU", "peak memory", "target"], .. runs.Select(run => run.Row)]);
        return runs.TrueForAll(run => run.Exit == 0 && run.Seconds <= run.MostSeconds && run.Megabytes <= run.MostMegabytes);
    }

    /// <summary>A process that has ended can no longer be asked what it used, so it is asked as it runs.</summary>
    private static async Task<Figures> MeasureAsync(string title, string railway, double mostSeconds, int mostMegabytes)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var clock = Stopwatch.StartNew();
        using var tappet = Process.Start(new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "tappet.dll"), "verify", railway]) { RedirectStandardOutput = true })!;
        var report = tappet.StandardOutput.ReadToEndAsync();
        (TimeSpan cpu, long bytes) = (default, 0);
        while (await Task.WhenAny(report, Task.Delay(50)) != report)
        {
            try
            {
                tappet.Refresh();
                (cpu, bytes) = (tappet.TotalProcessorTime, Math.Max(bytes, tappet.PeakWorkingSet64));
            }
            catch (Exception ended) when (ended is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                break;
            }
        }

        await tappet.WaitForExitAsync();
        return new(title, tappet.ExitCode, clock.Elapsed.TotalSeconds, cpu, bytes >> 20, mostSeconds, mostMegabytes);
    }

    private sealed record Figures(string Title, int Exit, double Seconds, TimeSpan Cpu, long Megabytes, double MostSeconds, int MostMegabytes)
    {
        public string[] Row => [Title, $"{Exit}", $"{Seconds:0.0} s", $"{Cpu.TotalSeconds:0.0} s", $"{Megabytes} MB", $"{MostSeconds:0} s, {MostMegabytes} MB"];
    }
}
