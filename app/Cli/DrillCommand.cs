using System.CommandLine;
using Tappet.Drills;
using Tappet.Layout.Text;
using Tappet.Proof;

namespace Tappet.App.Cli;

internal sealed class DrillCommand : Subcommand
{
    private const int DefaultSeeds = 100;
    private const int MostSeeds = 100_000_000;

    /// <summary>About a month of railway time, which is the longest that a saved drill can state.</summary>
    private const int MostSteps = 250_000;

    private readonly RailwayArgument railwayName = new();
    private readonly Argument<string> written = new("drill")
    {
        Description = "A built-in drill or the path of a .conf file. Without it, each seed draws its own.",
        DefaultValueFactory = _ => string.Empty,
    };
    private readonly Option<int?> seed = new("--seed")
    {
        Description = "Run this seed, or with --seeds start from it.",
        HelpName = "N",
    };
    private readonly Option<int?> seeds = new("--seeds")
    {
        Description = $"How many seeds to run. It is {DefaultSeeds} unless a seed or a drill is named.",
        HelpName = "N",
    };
    private readonly Option<int?> steps = new("--steps")
    {
        Description =
            $"How many trains, errands and faults each seed draws: {DrillGenerator.DefaultSteps} unless given. With --cluster, how many faults: {DrillClusterOptions.DefaultFaults}.",
        HelpName = "N",
    };
    private readonly Option<string[]> faults = new("--fault")
    {
        Description = "Draw only this kind of fault. It may be given more than once.",
        HelpName = "KIND",
    };
    private readonly Option<string[]> plants = new("--plant")
    {
        Description = "Put this bug into the simulated nodes, to see it caught.",
        HelpName = "BUG",
    };
    private readonly Option<string> save = new("--save")
    {
        Description = "Write a failure, shrunk, into this folder rather than the current one.",
        HelpName = "DIR",
    };
    private readonly Option<string> html = new("--html")
    {
        Description = "Also write a report with a timeline, as one page.",
        HelpName = "FILE",
    };
    private readonly DrillClusterOptions cluster = new();

    public DrillCommand()
        : base("drill", "Inject faults under traffic, and check that the railway stays safe and gets going again.")
    {
        Add(railwayName);
        Add(written);
        foreach (
            var option in new Option[] { seed, seeds, steps, faults, plants, save, html }
                .Concat(cluster.All)
                .Append(new JsonOption())
        )
        {
            Add(option);
        }
    }

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        var kinds = Named<FaultKind>(call, faults, "fault");
        var planted = Named<PlantedBug>(call, plants, "planted fault");
        var first = Number(call, seed, 0, int.MaxValue - MostSeeds);
        var count = Number(call, seeds, 1, MostSeeds);
        var length = Number(call, steps, 1, MostSteps);
        if (call.Value(written).Length > 0 && (kinds.Count > 0 || length is not null))
        {
            throw new UsageException(
                "A written drill has its own steps and faults, so --steps and --fault do not apply."
            );
        }

        var setup = new DrillSetup(call.Load(railwayName));
        if (cluster.IsWanted(call))
        {
            return
                call.Value(written).Length > 0 || planted.Count > 0 || count is not null || call.Value(save) is not null
                ? throw new UsageException(
                    "A written drill, --plant, --seeds and --save are for the simulator, and do not go with --cluster."
                )
                : await cluster.RunAsync(call, call.Value(railwayName), setup, first ?? 1, length, kinds, page =>
                    WritePage(call, page)
                );
        }

        var given = call.Value(written) is { Length: > 0 } name
            ? DrillReader.Load(setup, call.Value(railwayName), name)
            : null;
        Drill DrillFor(long number)
        {
            var drill = given is null
                ? DrillGenerator.From(
                    setup,
                    number,
                    length ?? DrillGenerator.DefaultSteps,
                    kinds.Count > 0 ? kinds : FaultKinds.All
                )
                : given with
                {
                    Seed = number,
                };
            return drill with { Plants = [.. drill.Plants.Union(planted)] };
        }

        // A run that is cut short must not leave an older pass behind, and a path that cannot be written is refused at
        // once.
        WritePage(call, () => DrillPage.Unfinished);
        _ = call.Value(save) is { } path ? new OutputFolder(path) : null;
        long start = first ?? given?.Seed ?? 1;
        using var bar = new ProgressBar(call.Error);
        var campaign = new Campaign(setup, new Workers { Progress = bar.Show });
        campaign.Run(start, count ?? (first is null && given is null ? DefaultSeeds : 1), DrillFor);

        var report = DrillReport.Of(
            setup,
            campaign.Statistics,
            start,
            campaign.Failures.Select(each => (each.Drill.Seed, each.Breach))
        ) with
        {
            Digest = $"{campaign.Digest:x16}",
        };
        var shown = DrillFor(start);
        if (campaign.Failures is [var (failed, breach), ..])
        {
            shown = given is null ? campaign.Shrink(failed, breach).Drill : failed;
            report = report with { Replay = given is null ? Save(call, setup, shown) : null };
        }

        bar.Aside(() => report.Write(call));
        WritePage(call, () =>
        {
            var timeline = new Timeline();
            var result = SimulatedDrill.Run(setup, shown, timeline);
            return DrillPage.Write(
                report,
                $"Seed {shown.Seed}{(report.Replay is null ? string.Empty : ", shrunk")}",
                timeline,
                result.Statistics.RailwayTime,
                result.Breach
            );
        });
        return report.Exit();
    }

    private static int? Number(Invocation call, Option<int?> option, int least, int most) =>
        call.Value(option) is not { } given ? null
        : given >= least && given <= most ? given
        : throw new UsageException($"{option.Name} is from {least} to {most}, not {given}.");

    private static List<T> Named<T>(Invocation call, Option<string[]> option, string what)
        where T : struct, Enum =>
        [
            .. (call.Value(option) ?? [])
                .SelectMany(given => given.Split(','))
                .Select(given =>
                    FaultKinds.Parse<T>(given)
                    ?? throw new UsageException(
                        $"There is no {what} {Spelling.Quote(given)}. Give one of: {string.Join(", ", Enum.GetValues<T>().Select(FaultKinds.Word))}."
                    )
                )
                .Distinct(),
        ];

    private static string ForShell(string word) =>
        word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./".Contains(letter))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>Gives the command that replays it.</summary>
    private string Save(Invocation call, DrillSetup setup, Drill drill)
    {
        string file = Path.Combine(
            call.Value(save) ?? string.Empty,
            $"failed-{Path.GetFileNameWithoutExtension(call.Value(railwayName))}-{drill.Seed}.conf"
        );
        OutputFile.Write(file, new DrillWriter(setup.Catalogue).Write(drill), mayReplace: true);
        return $"tappet drill {ForShell(call.Value(railwayName))} {ForShell(file)}";
    }

    private void WritePage(Invocation call, Func<string> page)
    {
        if (call.Value(html) is { } file)
        {
            OutputFile.Write(file, page(), mayReplace: true);
        }
    }
}
