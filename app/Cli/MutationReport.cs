using Tappet.Drills;
using Tappet.Layout;
using Tappet.Proof;

namespace Tappet.App.Cli;

/// <summary>Reports mutants as they are decided, and then sums them up.</summary>
internal sealed class MutationReport(Invocation call, Railway railway, Traces traces, TraceFiles files)
{
    private readonly Dictionary<Mutant, string?> written = [];

    public static ExitCode ExitFor(IEnumerable<Fate> fates) =>
        fates.Any(fate => fate.Need == Need.Undecided) ? ExitCode.Undecided : ExitCode.Fine;

    public IReadOnlyList<JUnitCase> Cases(IEnumerable<Fate> fates) =>
        [
            .. fates.Select(fate => new JUnitCase(
                "mutants",
                fate.Mutant.Name,
                ExitFor([fate]),
                $"{Word(fate.Need)}: {Why(fate)}",
                CommandsOf(fate) ?? []
            )),
        ];

    /// <summary>One thread at a time may call it.</summary>
    public void Note(Fate fate)
    {
        written[fate.Mutant] = fate.Result is null ? null : files.Write(fate.Result, traces, fate.Mutant);
        if (!call.WantsJson)
        {
            call.Out.WriteLine($"{Word(fate.Need), -9}  {fate.Mutant.Name}  {Why(fate)}");
        }
    }

    public void Finish(IReadOnlyList<Fate> fates)
    {
        var counts = Enum.GetValues<Need>()
            .Select(need => (Word: Word(need), Count: fates.Count(fate => fate.Need == need)))
            .ToList();
        if (call.WantsJson)
        {
            call.WriteJson(
                new
                {
                    Railway = railway.Name,
                    Totals = counts.ToDictionary(),
                    Mutants = fates.Select(fate => new
                    {
                        fate.Mutant.Name,
                        fate.Mutant.Change,
                        Verdict = fate.Need,
                        Property = fate.Result?.Name is { Length: > 0 } property ? property : null,
                        fate.Result?.Detail,
                        Commands = CommandsOf(fate),
                        Trace = written[fate.Mutant],
                    }),
                }
            );
            return;
        }

        call.Out.WriteLine(
            $"\n{railway.Name}: {string.Join(", ", counts.Select(each => $"{each.Count} {each.Word}"))}."
        );
        if (fates.Any(fate => fate.Need == Need.Needed && written[fate.Mutant] is null))
        {
            call.Out.WriteLine("Add --traces DIR to have each counterexample as a scenario for tappet play.");
        }
    }

    private static string Word(Need need) => need.ToString().ToLowerInvariant();

    private static string Why(Fate fate) =>
        fate.Result is not { } result ? "still proved"
        : result.Name.Length == 0 ? $"{result.Detail}"
        : $"{result.Name}: {result.Detail}";

    private IReadOnlyList<string>? CommandsOf(Fate fate) =>
        fate.Result?.Commands is { } commands ? traces.Lines(commands) : null;
}
