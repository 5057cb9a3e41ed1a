using System.Diagnostics;
using Tappet.Layout;
using Tappet.Proof;

namespace Tappet.Benchmarks;

/// <summary>Generated loops are all alike, which flatters a prover that solves identical queries once.</summary>
internal sealed class Unshared : IBenchmark
{
    public string Name => "unshared";

    public string Description => "[loops...]: time to verify 6 and 64 loops with identical queries shared and not";

    public Task RunAsync(string[] arguments, Scorecard card)
    {
        // Compiling would otherwise be counted in the first figure alone.
        Verify(2, shares: false);
        foreach (int loops in arguments.Length > 0 ? arguments.Select(int.Parse) : [6, 64])
        {
            card.Note($"{loops} loops, shared", Verify(loops, shares: true));
            card.Note($"{loops} loops, not shared", Verify(loops, shares: false));
        }

        return Task.CompletedTask;
    }

    private static string Verify(int loops, bool shares)
    {
        var clock = Stopwatch.StartNew();
        var railway = Railways.Parse(PassingLoops.Write(loops));
        var checker = new Checker(new OrToolsSolver()) { SharesShapes = shares };
        var report = new Verifier(railway, railway.BuildInterlocking(), new Workers()) { Checker = checker }.Run();
        return $"{clock.Elapsed.TotalSeconds:0.0} s, {checker.Shapes:N0} queries solved, {report.Verdict}";
    }
}
