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
        bool hasFolder = call.Value(data) is not null;
        bool hasSettings = call.Value(config) is not null;
        if (hasFolder == hasSettings)
        {
            throw new UsageException("Give either --data with a data folder, or --config with a node's settings.");
        }

        if (config.Read(call, _ => { }) is { } settings)
        {
            using var journal = new StoredJournal(settings);
            var rows = journal.AllRows(settings.Edition);
            Write(call, settings.Railway.Name, Register.Lines(rows));
        }
        else
        {
            using var file = JournalFile.Open(Folder(call.Value(data)!));
            file.CheckHistories();
            Write(call, file.Header.RailwayName, Register.Lines(file.PastRows().Concat(file.Rows())));
        }

        return Task.FromResult(ExitCode.Fine);
    }

    private static void Write(Invocation call, string railway, IEnumerable<RegisterLine> lines)
    {
        if (call.WantsJson)
        {
            call.WriteJson(new { Railway = railway, Register = lines });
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
    }

    /// <summary>
    /// By default each railway has a folder of its own inside one other, which is easily given by mistake.
    /// </summary>
    private static string Folder(string given)
    {
        static bool HasJournal(string folder) => File.Exists(Path.Combine(folder, JournalFile.Name));

        if (!Directory.Exists(given) || HasJournal(given))
        {
            return given;
        }

        var subfolders = Directory.EnumerateDirectories(given, "*", new EnumerationOptions());
        if (subfolders.FirstOrDefault(HasJournal) is { } inside)
        {
            throw new UsageException($"There is no {JournalFile.Name} in {given}. Did you mean --data {inside}?");
        }

        return given;
    }
}
