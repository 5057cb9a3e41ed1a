using System.CommandLine;
using System.Globalization;
using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.App.Cli;

internal sealed class GenerateCommand : Subcommand
{
    private readonly Option<string> loops = new("--loops")
    {
        Description = $"How many passing loops, from 1 to {PassingLoops.MaxLoops}.",
        HelpName = "N",
        Required = true,
    };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The file to write. Without it, the data is printed.",
        HelpName = "OUT.conf",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the file if it exists." };

    public GenerateCommand()
        : base("generate", "Write the data of a single line with passing loops, one location each.")
    {
        Add(loops);
        Add(output);
        Add(force);
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        string given = call.Value(loops)!;
        bool isNumber = int.TryParse(given, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count);
        if (!isNumber || count is < 1 or > PassingLoops.MaxLoops)
        {
            throw new UsageException(
                $"--loops needs a whole number from 1 to {PassingLoops.MaxLoops}, not {Spelling.Quote(given)}."
            );
        }

        string text = PassingLoops.Write(count);
        if (call.Value(output) is { } path)
        {
            OutputFile.Write(path, text, call.Value(force));
            call.Error.WriteLine($"Wrote {path}.");
        }
        else
        {
            call.Out.Write(text);
        }

        return Task.FromResult(ExitCode.Fine);
    }
}
