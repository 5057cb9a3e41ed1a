using Tappet.Drills;
using Tappet.Operations;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.Proof.Tests;

/// <summary>Small railways, and the ways that tests verify them.</summary>
internal static class SmallRailways
{
    //        2>     1     4>
    //   -- A ---- B ------- C ---- D --
    //              `-- Siding --|
    //               <3
    private const string Tracks = """
        locations.j.tracks {
          A { from = 0m, to = 800m, up = boundary, down = B }
          B { from = 800m, to = 900m, up = A, down { points = 1, normal = C, reverse = Siding } }
          C { from = 900m, to = 1.5km, up = B, down = D }
          D { from = 1.5km, to = 2.5km, up = C, down = boundary }
          Siding { from = 900m, to = 1.2km, up = B, down = buffer }
        }

        """;

    public const string Panel =
        Tracks
        + """
            locations.j {
              box {}
              points.1 {}
              signals { 2 { on = A, facing = down }, 3 { on = Siding, facing = up, kind = shunt }, 4 { on = C, facing = down } }
            }

            """;

    public const string Levers =
        Tracks
        + """
            locations.j {
              box.levers { 1 {}, 2 {}, 3 {}, 4 {}, 5 {}, 6 {} }
              keys.K { released-by = "lever 6" }
              frames.G { key = K, levers { 1G {} } }
              points.1 { lever = 1 }
              signals {
                2 { on = A, facing = down, lever = 2, other-levers { Siding = 5 } }
                3 { on = Siding, facing = up, kind = shunt, lever = 3 }
                4 { on = C, facing = down, lever = 4 }
              }
            }

            """;

    private static readonly Checker Shared = new(new OrToolsSolver());

    /// <summary>Tests run side by side, so each keeps to one thread.</summary>
    public static Workers Alone { get; } = new() { Threads = 1 };

    public static Railway Named(string name) =>
        name switch
        {
            nameof(Panel) => Railways.Parse(Panel),
            nameof(Levers) => Railways.Parse(Levers),
            "Loop" => Railways.Parse(PassingLoops.Write(1)),
            _ => Railways.Load(name),
        };

    public static Report Verify(
        this Railway railway,
        Interlocking interlocking = null,
        bool safetyOnly = false,
        Lemma[] candidates = null,
        params string[] without
    ) =>
        new Verifier(railway, interlocking ?? railway.BuildInterlocking(), Alone)
        {
            Checker = Shared,
            SafetyOnly = safetyOnly,
            Candidates = candidates ?? [],
            Without = without,
        }.Run();

    public static Result Property(this Report report, string name) =>
        report.Properties.Single(result => result.Name == name);

    /// <summary>
    /// Asserts that something is violated, and that its trace, read back from text, ends in the same thing on the real
    /// actors with no line refused.
    /// </summary>
    public static Result ShouldReplay(this Report report, Railway railway, Interlocking interlocking)
    {
        Assert.Equal(CheckVerdict.Violated, report.Verdict);
        var result = report.Properties.First(each => each.Verdict == CheckVerdict.Violated);
        var scenario = new ScenarioReader(new Catalogue(railway, interlocking.Network)).Parse(
            new Traces(railway, interlocking).Write([], result.Commands)
        );
        var findings = new ScenarioRun(railway, interlocking, SteppedActors.For)
            .Play(scenario.Commands)
            .SelectMany(failure => failure.Findings)
            .ToList();
        Assert.Contains(findings, finding => finding.Text == result.Detail);
        Assert.DoesNotContain(findings, finding => finding.Kind == FindingKind.Refused);
        return result;
    }
}
