using System.CommandLine;
using System.CommandLine.Invocation;

namespace Tappet.App.Cli;

/// <summary>The <c>tappet</c> command. It writes only to the writers that it is given, so tests can run it in their own process.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error)
    {
        // Every command is registered here, in the order that help lists them.
        var root = new RootCommand("Tappet: a distributed railway interlocking. It is not certified for controlling trains.")
        {
            new RunCommand(),
            new PlayCommand(),
            new CheckCommand(),
            new ListCommand(),
            new VerifyCommand(),
            new ExportCommand(),
            new GenerateCommand(),
            new JournalCommand(),
        };

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction usage)
        {
            // Help and corrections after a mistake are not results.
            usage.ShowHelp = args.Length == 0;
            await parsed.InvokeAsync(new InvocationConfiguration { Output = error, Error = error });
            string command = parsed.CommandResult.Command == root ? "tappet" : $"tappet {parsed.CommandResult.Command.Name}";
            await error.WriteLineAsync($"For help: {command} --help");
            return (int)ExitCode.BadInput;
        }

        // Without a timeout no signal is caught, so Ctrl-C ends a command at once unless the command itself listens for it.
        return await parsed.InvokeAsync(new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }
}
