using System.ComponentModel;
using System.Diagnostics;
using Tappet.Layout.Text;

namespace Tappet.Benchmarks;

/// <summary>What a program took to run from start to end, in a process of its own.</summary>
/// <param name="Exit">Null if it was stopped at its limit.</param>
internal sealed record TimedProcess(int? Exit, string Output, double Seconds, TimeSpan Cpu, long Megabytes)
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    public static bool IsInstalled(string program) =>
        Array.Exists(Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [], folder =>
            File.Exists(Path.Combine(folder, program))
        );

    /// <exception cref="InvalidOperationException">It did not exit with 0.</exception>
    public static async Task<TimedProcess> TappetAsync(params string[] arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var job = await RunAsync(
            TimeSpan.FromHours(1),
            host,
            [Path.Combine(AppContext.BaseDirectory, "tappet.dll"), .. arguments]
        );
        return job.Exit == 0
            ? job
            : throw new InvalidOperationException($"tappet {string.Join(' ', arguments)} failed:\n{job.Output}");
    }

    /// <summary>A process that has ended can no longer be asked what it used, so it is asked as it runs.</summary>
    public static async Task<TimedProcess> RunAsync(TimeSpan limit, string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEndAsync();
        TimeSpan cpu = default;
        long bytes = 0;
        bool isStopped = false;
        while (!isStopped && await Task.WhenAny(output, Task.Delay(BetweenLooks)) != output)
        {
            try
            {
                process.Refresh();
                cpu = process.TotalProcessorTime;
                bytes = Math.Max(bytes, process.PeakWorkingSet64);
            }
            catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
            {
                break;
            }

            if (isStopped = clock.Elapsed >= limit)
            {
                process.Kill();
            }
        }

        await process.WaitForExitAsync();
        return new(isStopped ? null : process.ExitCode, await output, clock.Elapsed.TotalSeconds, cpu, bytes >> 20);
    }

    public override string ToString() =>
        $"{(Exit is null ? "stopped after " : string.Empty)}{Seconds:0.0} s, {Cpu.TotalSeconds:0.0} s of CPU time, {Megabytes} MB";
}
