using Tappet.Layout;

namespace Tappet.Benchmarks;

internal sealed class ProofSpeed : IBenchmark
{
    public string Name => "verify";

    public string Description => "time and memory to verify the built-in railways, 64 loops and 640 loops";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        using var workspace = new BenchmarkFolder();
        async Task<TimedProcess> VerifyAsync(string railway)
        {
            var job = await TimedProcess.TappetAsync("verify", railway);
            card.Note(Path.GetFileNameWithoutExtension(railway), $"{job}");
            return job;
        }

        Dictionary<string, double> seconds = [];
        foreach (string railway in Railways.BuiltIn)
        {
            seconds[railway] = (await VerifyAsync(railway)).Seconds;
        }

        card.AtMost("Lithgow", seconds["lithgow"], 5, "s");
        card.AtMost("all built-in railways", seconds.Values.Sum(), 60, "s");

        var shorter = await VerifyAsync(workspace.Loops(64));
        var longer = await VerifyAsync(workspace.Loops(640));
        card.AtMost("64 loops", shorter.Seconds, 20, "s");
        card.AtMost("64 loops", shorter.Megabytes, 2048, "MB");
        card.AtMost("640 loops", longer.Seconds / shorter.Seconds, 12, "times as long as 64");
        card.AtMost("640 loops", longer.Megabytes, 4096, "MB");
    }
}
