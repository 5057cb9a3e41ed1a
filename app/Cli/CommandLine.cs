using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Tappet.Layout.Text;

namespace Tappet.App.Cli;

/// <summary>
/// The <c>tappet</c> command. It writes only to the writers that it is given, so tests can run it in their own process.
/// </summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error)
    {
        var parsed = AllCommands().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction usage)
        {
            // Help and corrections after a mistake are not results.
            usage.ShowHelp = args.Length == 0;
            await parsed.InvokeAsync(new InvocationConfiguration { Output = error, Error = error });
            var words = parsed.Tokens.Where(token => token.Type == TokenType.Command).Select(token => token.Value);
            string command = string.Join(' ', words.Prepend("tappet"));
            await error.WriteLineAsync($"For help: {command} --help");
            return (int)ExitCode.BadInput;
        }

        // Without a timeout no signal is caught, so Ctrl-C ends a command at once unless the command itself listens for
        // it.
        return await parsed.InvokeAsync(
            new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            }
        );
    }

    /// <summary>Every command is registered here, in the order that help lists them.</summary>
    private static RootCommand AllCommands() =>
        new("Tappet: a distributed railway interlocking. It is not certified for controlling trains.")
        {
            new RunCommand(),
            new NodeCommand(),
            new Command("cluster", "Set up or run a railway on several nodes.")
            {
                new ClusterUpCommand(),
                new ClusterInitCommand(),
            },
            new PlayCommand(),
            new CheckCommand(),
            new ListCommand(),
            new VerifyCommand(),
            new DrillCommand(),
            new DiffCommand(),
            new InitCommand(),
            new ImportCommand(),
            new ExportCommand(),
            new GenerateCommand(),
            new JournalCommand(),
            new BackupCommand(),
            new AmendCommand(),
        };
}
