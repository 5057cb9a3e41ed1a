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
            $"How many trains, errands and faults each seed draws: {DrillGenerator.DefaultSteps} unless given. "
            + $"With --cluster, how many faults: {DrillClusterOptions.DefaultFaults}.",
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
        AddOptions([seed, seeds, steps, faults, plants, save, html, .. cluster.All, new JsonOption()]);
    }

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        var kinds = Named<FaultKind>(call, faults, "fault");
        var planted = Named<PlantedBug>(call, plants, "planted fault");
        var first = Number(call, seed, 0, int.MaxValue - MostSeeds);
        var count = Number(call, seeds, 1, MostSeeds);
        var length = Number(call, steps, 1, MostSteps);
        bool isWritten = call.Value(written).Length > 0;
        if (isWritten && (kinds.Count > 0 || length is not null))
        {
            throw new UsageException(
                "A written drill has its own steps and faults, so --steps and --fault do not apply."
            );
        }

        var setup = new DrillSetup(call.Load(railwayName));
        if (cluster.IsWanted(call))
        {
            if (isWritten || planted.Count > 0 || count is not null || call.Value(save) is not null)
            {
                throw new UsageException(
                    "A written drill, --plant, --seeds and --save are for the simulator, and do not go with --cluster."
                );
            }

            string railway = call.Value(railwayName);
            return await cluster.RunAsync(call, railway, setup, first ?? 1, length, kinds, page =>
                WritePage(call, page)
            );
        }

        var given = isWritten ? DrillReader.Load(setup, call.Value(railwayName), call.Value(written)) : null;
        Drill Generate(long number) =>
            DrillGenerator.From(
                setup,
                number,
                length ?? DrillGenerator.DefaultSteps,
                kinds.Count > 0 ? kinds : FaultKinds.All
            );
        Drill DrillFor(long number)
        {
            var drill = given is null ? Generate(number) : given with { Seed = number };
            return drill with { Plants = [.. drill.Plants.Union(planted)] };
        }

        long start = first ?? given?.Seed ?? 1;
        int runs = count ?? (first is null && given is null ? DefaultSeeds : 1);
        return Simulate(call, setup, start, runs, DrillFor, isWritten);
    }

    private ExitCode Simulate(
        Invocation call,
        DrillSetup setup,
        long start,
        int runs,
        Func<long, Drill> drillFor,
        bool isWritten
    )
    {
        // A run that is cut short must not leave an older pass behind, and a path that cannot be written is refused at
        // once.
        WritePage(call, () => DrillPage.Unfinished);
        if (call.Value(save) is { } path)
        {
            _ = new OutputFolder(path);
        }

        using var bar = new ProgressBar(call.Error);
        var campaign = new Campaign(setup, new Workers { Progress = bar.Show });
        campaign.Run(start, runs, drillFor);

        var failures = campaign.Failures.Select(each => (each.Drill.Seed, each.Breach));
        var report = DrillReport.Of(setup, campaign.Statistics, start, failures) with
        {
            Digest = $"{campaign.Digest:x16}",
        };
        var shown = drillFor(start);
        if (campaign.Failures is [var (failed, breach), ..])
        {
            shown = isWritten ? failed : campaign.Shrink(failed, breach).Drill;
            report = report with { Replay = isWritten ? null : Save(call, setup, shown) };
        }

        bar.Aside(() => report.Write(call));
        WritePage(call, () => PageOf(report, setup, shown));
        return report.Exit();
    }

    /// <summary>Runs one drill again, to record its timeline.</summary>
    private static string PageOf(DrillReport report, DrillSetup setup, Drill shown)
    {
        var timeline = new Timeline();
        var result = SimulatedDrill.Run(setup, shown, timeline);
        string title = report.Replay is null ? $"Seed {shown.Seed}" : $"Seed {shown.Seed}, shrunk";
        return DrillPage.Write(report, title, timeline, result.Statistics.RailwayTime, result.Breach);
    }

    private static int? Number(Invocation call, Option<int?> option, int least, int most)
    {
        int? given = call.Value(option);
        if (given < least || given > most)
        {
            throw new UsageException($"{option.Name} is from {least} to {most}, not {given}.");
        }

        return given;
    }

    private static List<T> Named<T>(Invocation call, Option<string[]> option, string what)
        where T : struct, Enum
    {
        string choices = string.Join(", ", Enum.GetValues<T>().Select(FaultKinds.Word));
        T Parse(string word) =>
            FaultKinds.Parse<T>(word)
            ?? throw new UsageException($"There is no {what} {Spelling.Quote(word)}. Give one of: {choices}.");

        var words = (call.Value(option) ?? []).SelectMany(given => given.Split(','));
        return [.. words.Select(Parse).Distinct()];
    }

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
