using System.CommandLine;
using Tappet.Formats.Reports;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class AmendCommand : Subcommand
{
    private readonly Option<string> from = new("--from")
    {
        HelpName = "OLD",
        Description = "With --data, the railway that the journal is for. Without, the node's present settings.",
        Required = true,
    };
    private readonly Option<string> to = new("--to")
    {
        HelpName = "NEW",
        Description = "The railway, or the node's settings, as it is to be.",
        Required = true,
    };
    private readonly Option<string> data = new("--data")
    {
        HelpName = "DIR",
        Description = "The data folder of \"tappet run\".",
    };
    private readonly Option<bool> check = new("--check")
    {
        Description = "Say whether it could be done, and change nothing. The railway may be running.",
    };
    private readonly TimeoutOption timeout = new();

    public AmendCommand()
        : base(
            "amend",
            "Move a journal on to changed railway data, "
                + "once that is proved and the locations that it affects are at rest."
        ) => AddOptions([from, to, data, check, timeout, new JsonOption()]);

    protected override async Task<ExitCode> RunAsync(Invocation call)
    {
        using var clock = timeout.Start(call);
        var (before, after, journal) = Read(call);
        if (before.Binding == after.Binding)
        {
            throw new UsageException("The two mean the same, so the journal needs no amending.");
        }

        var amendment = new Amendment(before, after);
        var obstacles = amendment.Carry(journal.Rows(before)).Obstacles;
        var verdict = ExitCode.Finding;
        if (obstacles.Count == 0)
        {
            call.Error.WriteLine($"Proving {after.Railway.Name} as it is to be.");
            var report = new Verifier(after.Railway, after.Interlocking, new Workers(clock.Token))
            {
                SafetyOnly = true,
            }.Run();
            verdict = VerifyReport.ExitFor(report.Verdict);
            var unproved = report.Properties.Where(result => VerifyReport.ExitFor(result.Verdict) != ExitCode.Fine);
            obstacles.AddRange(unproved.Select(result => $"{result.Name} is not proved: see \"tappet verify\""));
        }

        bool amended = false;
        if (verdict == ExitCode.Fine && !call.Value(check))
        {
            obstacles = await journal.AmendAsync(before, after, amendment);
            amended = obstacles.Count == 0;
            verdict = amended ? ExitCode.Fine : ExitCode.Finding;
        }

        if (call.WantsJson)
        {
            call.WriteJson(
                new
                {
                    Amended = amended,
                    amendment.Affected,
                    Obstacles = obstacles,
                }
            );
            return verdict;
        }

        call.Out.WriteLine($"Affected: {string.Join(", ", amendment.Affected)}");
        obstacles.ForEach(obstacle => call.Out.WriteLine($"  {obstacle}"));
        call.Out.WriteLine(Conclusion(amended, verdict));
        return verdict;
    }

    private static string Conclusion(bool amended, ExitCode verdict) =>
        (amended, verdict) switch
        {
            (true, _) => "Amended. The register keeps all its history.",
            (false, ExitCode.Fine) => "It can be amended. Nothing has been changed.",
            _ => "It cannot be amended. Nothing has been changed.",
        };

    private (Edition Before, Edition After, StoredJournal Journal) Read(Invocation call)
    {
        if (call.Value(data) is { } folder)
        {
            return (
                Edition.Whole(Railways.Load(call.Value(from)!)),
                Edition.Whole(Railways.Load(call.Value(to)!)),
                new StoredJournal(folder)
            );
        }

        var environment = Environment.GetEnvironmentVariables();
        var before = SettingsReader.Read(call.Value(from)!, environment);
        var after = SettingsReader.Read(call.Value(to)!, environment);
        var journal = new StoredJournal(before);
        var otherPlace = new StoredJournal(after).Place;
        if (journal.Place != otherPlace)
        {
            throw new UsageException(
                "The two settings must name the same journal, "
                    + $"but one names {journal.Place} and the other {otherPlace}."
            );
        }

        return (before.Edition, after.Edition, journal);
    }
}
