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
        Description =
            "The railway that the journal is for, or without --data the node's present settings. "
            + "It is needed only if version 0.1.0 was the last to run the journal, on a file of your own.",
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
        var (after, given, stored) = Read(call);
        using var journal = stored;
        var before = given ?? journal.Read(contents => EditionOf(contents, after.Railway));
        var states = journal.States(before);
        var header = journal.Read(contents => contents.Header);

        // Version 0.1.0 amended data that was only respelt, and a script that asks for that with --from still succeeds.
        bool isSame = given is null
            ? header.IsOf(after.Railway) && header.HoldsLocationsOf(after)
            : given.Binding == after.Binding;
        if (isSame)
        {
            throw new UsageException("The two mean the same, so the journal needs no amending.");
        }

        var amendment = new Amendment(before, after);
        var obstacles = amendment.Carry(states).Obstacles;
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
            obstacles = await journal.AmendAsync(amendment, call.Error.WriteLine);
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

        call.Out.WriteLine($"Affected: {string.Join(", ", amendment.Affected.DefaultIfEmpty("nothing"))}");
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

    /// <param name="wanted">It serves for a journal with no text of its own, if the data is not changing.</param>
    private static Edition EditionOf(IJournalContents journal, Railway wanted)
    {
        var railway = JournalRailway.Of(journal)
            ?? (journal.Header.IsOf(wanted) ? wanted : null)
            ?? throw new UsageException(
                $"{journal.Description} is of format 1, which does not hold the text of its railway. "
                    + "Give --from with the data as it was."
            );
        return Edition.Of(railway, PartOf(journal.Header, railway));
    }

    /// <summary>The locations of a journal that holds only part of a railway, as that railway spells them.</summary>
    private static List<string>? PartOf(JournalHeader header, Railway railway)
    {
        if (header.Part is null)
        {
            return null;
        }

        var held = railway
            .Locations.Select(location => location.Id)
            .Where(header.Holds)
            .Order(StringComparer.Ordinal)
            .ToList();
        return held.Count > 0
            ? held
            : throw new UsageException($"{railway.Name} has none of the journal's locations: {header.Part}.");
    }

    /// <summary>Gives the edition that is wanted, the present one if that was given, and the journal.</summary>
    private (Edition After, Edition? Before, StoredJournal Journal) Read(Invocation call) =>
        call.Value(data) is { } folder ? ReadRailways(call, folder) : ReadSettings(call);

    private (Edition After, Edition? Before, StoredJournal Journal) ReadRailways(Invocation call, string folder)
    {
        var before = call.Value(from) is { } old ? Railways.Load(old) : null;
        var after = Railways.Load(call.Value(to)!);
        var journal = new StoredJournal(folder);
        var header = journal.Read(contents => contents.Header);
        before = before is null ? null : journal.EarlierEdition(before) ?? before;
        return (
            Edition.Of(after, PartOf(header, after)),
            before is null ? null : Edition.Of(before, PartOf(header, before)),
            journal
        );
    }

    private (Edition After, Edition? Before, StoredJournal Journal) ReadSettings(Invocation call)
    {
        var environment = Environment.GetEnvironmentVariables();
        var before = call.Value(from) is { } old ? JournalSettings.Read(old, environment, _ => { }) : null;
        var after = SettingsReader.Read(call.Value(to)!, environment);
        var journal = new StoredJournal(after);
        using var named = new StoredJournal(before ?? after);
        if (named.Place != journal.Place)
        {
            throw new UsageException(
                "The two settings must name the same journal, "
                    + $"but one names {named.Place} and the other {journal.Place}."
            );
        }

        return (after.Edition, before?.Edition, journal);
    }
}
