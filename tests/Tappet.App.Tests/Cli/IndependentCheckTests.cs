using System.Diagnostics;
using System.Security.Cryptography;
using Tappet.Layout.Text;

namespace Tappet.App.Tests.Cli;

/// <summary>What cadical and ABC make of the files that Tappet writes.</summary>
public sealed class IndependentCheckTests : IDisposable
{
    //        1>
    //   -- A ---- B ---- C --
    private const string Line = """
        locations.line {
          box {}
          tracks {
            A { from = 0m, to = 500m, up = boundary, down = B }
            B { from = 500m, to = 1000m, up = A, down = C }
            C { from = 1000m, to = 1500m, up = B, down = buffer }
          }
          signals.1 { on = A, facing = down }
        }

        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tappet");

    public void Dispose() => folder.Delete(recursive: true);

    [NeedsSolvers]
    public async Task Recheck_confirms_a_certificate_and_fails_when_any_part_of_it_is_false()
    {
        File.WriteAllText(In("line.conf"), Line);
        Assert.Equal(0, (await CliRun.TappetAsync("verify", In("line.conf"), "--certificate", In("proof"))).Exit);

        Assert.Equal(0, Recheck("proof").Exit);
        Assert.Equal(
            (1, true),
            Forged("step-00001.cnf", "p cnf 1 1\n1 0\n"u8.ToArray(), "step-00001.cnf is not refuted")
        );
        Assert.Equal(
            (1, true),
            Forged(
                "induction.aig",
                File.ReadAllBytes(In("proof/invariant.aig")),
                "does not confirm that the invariant is inductive"
            )
        );
        Assert.Equal(1, Recheck(".").Exit);
        File.Delete(In("proof/step-00002.cnf"));
        Assert.Equal(1, Recheck("proof").Exit);
    }

    [NeedsSolvers]
    public async Task Abc_finds_a_planted_fault_in_the_exported_model()
    {
        File.WriteAllText(In("line.conf"), Line + "locations.line.routes.short { from = 1, to = C, tracks = [C] }");
        Assert.Equal(
            0,
            (await CliRun.TappetAsync("export", In("line.conf"), "--format", "aiger", "-o", In("line.aig"))).Exit
        );

        Assert.Contains("was asserted in frame", Run("berkeley-abc", "-s", "-c", "read line.aig; bmc3 -F 40").Said);
    }

    private string In(string name) => Path.Combine(folder.FullName, name);

    /// <summary>
    /// Rechecks with one file replaced and the manifest made to agree, and says whether it made a complaint.
    /// </summary>
    private (int Exit, bool Complained) Forged(string name, byte[] content, string complaint)
    {
        var file = In($"proof/{name}");
        var manifest = In("proof/manifest.json");
        var original = File.ReadAllBytes(file);
        var listed = File.ReadAllText(manifest);
        File.WriteAllBytes(file, content);
        File.WriteAllText(
            manifest,
            listed.Replace(
                Convert.ToHexStringLower(SHA256.HashData(original)),
                Convert.ToHexStringLower(SHA256.HashData(content))
            )
        );
        var (exit, said) = Recheck("proof");
        File.WriteAllBytes(file, original);
        File.WriteAllText(manifest, listed);
        return (exit, said.Contains(complaint));
    }

    private (int Exit, string Said) Recheck(string certificate)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Actors.sln")))
        {
            root = root.Parent;
        }

        return Run("bash", Path.Combine(root.FullName, ".ci", "recheck"), certificate);
    }

    private (int Exit, string Said) Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        string said = process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, said);
    }

    private sealed class NeedsSolversAttribute()
        : OutsideProgramFactAttribute(
            IsInstalled("cadical") && IsInstalled("berkeley-abc"),
            "It needs cadical and berkeley-abc."
        )
    {
        private static bool IsInstalled(string program) =>
            (Environment.GetEnvironmentVariable("PATH") ?? string.Empty)
                .Split(Path.PathSeparator)
                .Any(place => File.Exists(Path.Combine(place, program)));
    }
}
