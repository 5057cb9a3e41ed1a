using System.Diagnostics;
using Tappet.Runtime;

namespace Tappet.Benchmarks;

/// <summary>What one start of the built program took. It is killed afterwards.</summary>
/// <param name="IdleLoad">The share of a core that it used while left alone.</param>
internal sealed record MeasuredStart(TimeSpan Ready, long Megabytes, long IdleWrites, double IdleLoad)
{
    /// <param name="idle">How long it is watched, after as long again for the runtime to finish recompiling.</param>
    public static async Task<MeasuredStart> MeasureAsync(string railway, string folder, TimeSpan idle)
    {
        var clock = Stopwatch.StartNew();
        using var tappet = new TappetProcess(railway, folder);
        await tappet.ReadyAsync();
        var ready = clock.Elapsed;
        await Task.Delay(idle);
        var settled = tappet.Process.TotalProcessorTime;
        var entries = Entries(folder);
        await Task.Delay(idle);
        return new(
            ready,
            tappet.Process.PeakWorkingSet64 >> 20,
            Entries(folder) - entries,
            (tappet.Process.TotalProcessorTime - settled) / idle
        );
    }

    public static long Entries(string folder)
    {
        using var file = JournalFile.Open(folder);
        return file.Written;
    }
}
