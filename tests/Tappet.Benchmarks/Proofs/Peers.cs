using Tappet.Layout;
using Tappet.Proof;

namespace Tappet.Benchmarks;

/// <summary>A peer that is stopped at its limit gives a lower bound.</summary>
internal sealed class Peers : IBenchmark
{
    private const string Abc = "berkeley-abc";
    private const string Cadical = "cadical";
    private const int Satisfiable = 10;

    public string Name => "peers";

    public string Description =>
        "[seconds]: verify beside ABC's pdr on the same circuit, and CaDiCaL on the same invariant, each stopped after 600 s";

    public async Task RunAsync(string[] arguments, Scorecard card)
    {
        if (!TimedProcess.IsInstalled(Abc) || !TimedProcess.IsInstalled(Cadical))
        {
            card.NotMeasured(Name, $"{Abc} and {Cadical}");
            return;
        }

        using var workspace = new BenchmarkFolder();
        var limit = TimeSpan.FromSeconds(arguments.Select(int.Parse).FirstOrDefault(600));
        var loop = workspace.Loops(1);
        var line = workspace.Loops(64);
        TimedProcess[] ours =
        [
            await TimedProcess.TappetAsync("verify", loop),
            await TimedProcess.TappetAsync("verify", "lithgow"),
            await TimedProcess.TappetAsync("verify", line),
        ];
        string query = WriteOneQuery(line, workspace.PathOf("step.cnf"));

        async Task<TimedProcess> PdrAsync(string railway)
        {
            string file = Path.Combine(workspace.NewFolder(), "model.aig");
            await TimedProcess.TappetAsync("export", railway, "--format", "aiger", "-o", file);
            var job = await TimedProcess.RunAsync(limit, Abc, "-s", "-c", $"read {file}; pdr");
            return job.Exit is null || job.Output.Contains("Property proved", StringComparison.Ordinal)
                ? job
                : throw new InvalidOperationException($"ABC disagrees: {job.Output}");
        }

        // Each uses one core. CPU time is what counts for them, so that sharing the machine does not lengthen their
        // times.
        var theirs = await Task.WhenAll(PdrAsync(loop), PdrAsync("lithgow"));
        var monolith = await TimedProcess.RunAsync(
            TimeSpan.FromSeconds(Math.Min(limit.TotalSeconds, 10 * ours[2].Seconds)),
            Cadical,
            "-q",
            "-n",
            query
        );
        _ = monolith.Exit is Satisfiable or 1
            ? throw new InvalidOperationException($"CaDiCaL disagrees: {monolith.Output}")
            : 0;

        Compare(card, "1 loop", ours[0], "ABC pdr", theirs[0], 100);
        Compare(card, "Lithgow", ours[1], "ABC pdr", theirs[1], 100);
        Compare(card, "64 loops", ours[2], "CaDiCaL", monolith, 5);
    }

    private static void Compare(
        Scorecard card,
        string railway,
        TimedProcess ours,
        string peer,
        TimedProcess theirs,
        int target
    )
    {
        card.Note($"{railway}, verify", $"{ours}");
        card.Note($"{railway}, {peer}", $"{theirs}");
        card.AtLeast(
            $"{railway}, beside {peer}",
            theirs.Cpu.TotalSeconds / ours.Seconds,
            target,
            theirs.Exit is null ? "or more times faster" : "times faster"
        );
    }

    /// <summary>Asks whether any step from within the invariant that verify finds leads out of it.</summary>
    private static string WriteOneQuery(string source, string file)
    {
        var railway = Railways.Load(source);
        var proof = new Verifier(railway, railway.BuildInterlocking(), new Workers()) { SafetyOnly = true }
            .Run()
            .Proof!;
        var circuit = new Circuit(proof.Model, proof.Invariant.Assumptions);
        Expr[] claims = [.. proof.Invariant.Lemmas.Select(lemma => proof.Lemmas[lemma].Claim)];
        int lost = circuit.Aig.Any([.. claims.Select(claim => Aig.Not(circuit.Encoder.Encode(claim, circuit.Next)))]);
        using var writer = File.CreateText(file);
        new Cnf(circuit.Aig, [.. claims.Select(claim => circuit.Encoder.Encode(claim)), lost]).WriteDimacs(writer);
        return file;
    }
}
