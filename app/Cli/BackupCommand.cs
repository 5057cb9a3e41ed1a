using System.CommandLine;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class BackupCommand : Subcommand
{
    private readonly Option<string> data = new("--data")
    {
        HelpName = "DIR",
        Description = "The data folder. A node may be running on it.",
        Required = true,
    };
    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "DIR",
        Description = "A new or empty folder, which becomes a data folder itself.",
        Required = true,
    };

    public BackupCommand()
        : base(
            "backup",
            "Copy a SQLite journal as it is at one instant, and check the copy. The same command restores one."
        )
    {
        Add(data);
        Add(output);
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        using var journal = JournalFile.Open(call.Value(data)!);
        journal.CheckHistories();
        var folder = new OutputFolder(call.Value(output)!);
        if (Directory.EnumerateFileSystemEntries(folder.Path).Any())
        {
            throw new UsageException($"{folder.Path} is not empty. Give a new folder, so that nothing is overwritten.");
        }

        journal.CopyTo(folder.Path);
        using var copy = JournalFile.Open(folder.Path);
        copy.CheckStructure();
        long entries = copy.PastRows().Concat(copy.Rows()).LongCount();
        call.Out.WriteLine($"Copied {entries} entries of {copy.Header.RailwayName} to {folder.Path}.");
        return Task.FromResult(ExitCode.Fine);
    }
}
