using System.CommandLine;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class JournalCommand : Subcommand
{
    private readonly Option<string> data = new("--data")
    {
        HelpName = "DIR",
        Description = "The data folder. A node may be running on it.",
    };
    private readonly ConfigOption config = new();

    public JournalCommand()
        : base("journal", "Print the register: everything that has been journalled, oldest first.")
    {
        Add(data);
        Add(config);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        if (call.Value(data) is null == call.Value(config) is null)
        {
            throw new UsageException("Give either --data with a data folder, or --config with a node's settings.");
        }

        var settings = config.Read(call);
        using var file = settings is null ? JournalFile.Open(Folder(call.Value(data)!)) : null;
        var lines = Register.Lines(
            file?.PastRows().Concat(file.Rows())
                ?? new StoredJournal(settings!).Rows(settings!.Edition, withHistory: true)
        );
        if (call.WantsJson)
        {
            call.WriteJson(new { Railway = file?.RailwayName ?? settings!.Railway.Name, Register = lines });
        }
        else
        {
            foreach (var line in lines)
            {
                call.Out.WriteLine(
                    $"{line.Time:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}  {line.Actor}  {line.Kind}  {line.Subject}: {line.Value}"
                );
            }
        }

        return Task.FromResult(ExitCode.Fine);
    }

    /// <summary>
    /// By default each railway has a folder of its own inside one other, which is easily given by mistake.
    /// </summary>
    private static string Folder(string given)
    {
        static bool HasJournal(string folder) => File.Exists(Path.Combine(folder, JournalFile.Name));

        return
            Directory.Exists(given)
            && !HasJournal(given)
            && Directory.EnumerateDirectories(given, "*", new EnumerationOptions()).FirstOrDefault(HasJournal)
                is { } inside
            ? throw new UsageException($"There is no {JournalFile.Name} in {given}. Did you mean --data {inside}?")
            : given;
    }
}
