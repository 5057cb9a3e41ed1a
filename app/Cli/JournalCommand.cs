using System.CommandLine;
using Tappet.Runtime;

namespace Tappet.App.Cli;

internal sealed class JournalCommand : Subcommand
{
    private readonly Option<string> data = new("--data") { HelpName = "DIR", Description = "The data folder. A node may be running on it.", Required = true };

    public JournalCommand()
        : base("journal", "Print the register: everything that has been journalled, oldest first.")
    {
        Add(data);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        using var file = JournalFile.Open(Folder(call.Value(data) ?? string.Empty));
        if (call.WantsJson)
        {
            call.WriteJson(new { Railway = file.RailwayName, Register = Register.Lines(file.Rows()) });
        }
        else
        {
            foreach (var line in Register.Lines(file.Rows()))
            {
                call.Out.WriteLine($"{line.Time:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}  {line.Actor}  {line.Kind}  {line.Subject}: {line.Value}");
            }
        }

        return Task.FromResult(ExitCode.Fine);
    }

    /// <summary>By default each railway has a folder of its own inside one other, which is easily given by mistake.</summary>
    private static string Folder(string given)
    {
        static bool HasJournal(string folder) => File.Exists(Path.Combine(folder, JournalFile.Name));

        return Directory.Exists(given) && !HasJournal(given) && Directory.EnumerateDirectories(given, "*", new EnumerationOptions()).FirstOrDefault(HasJournal) is { } inside
            ? throw new UsageException($"There is no {JournalFile.Name} in {given}. Did you mean --data {inside}?")
            : given;
    }
}
