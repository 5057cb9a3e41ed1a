using System.CommandLine;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Cli;

/// <summary>One of tappet's commands. It reports bad input by throwing, and exits 2 with every fault shown.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description)
        : base(name, description) => SetAction(async (parsed, _) => (int)await GuardAsync(new Invocation(parsed)));

    protected abstract Task<ExitCode> RunAsync(Invocation call);

    protected void AddOptions(Option[] options) => Array.ForEach(options, Add);

    private async Task<ExitCode> GuardAsync(Invocation call)
    {
        try
        {
            return await RunAsync(call);
        }
        catch (BadInputException bad)
        {
            call.Error.WriteLine(bad.Message);
            var faults =
                from fault in bad.Faults
                let place = fault.Place
                select new FaultReport(place.File, place.Line, place.Column, fault.Message, fault.Suggestion);
            Report(call, faults);
        }
        catch (Exception usage) when (usage is UsageException or JournalException)
        {
            call.Error.WriteLine(usage.Message);
            Report(call, [new FaultReport(null, null, null, usage.Message, null)]);
        }

        return ExitCode.BadInput;
    }

    private static void Report(Invocation call, IEnumerable<FaultReport> faults)
    {
        if (call.WantsJson)
        {
            call.WriteJson(new { Faults = faults });
        }
    }

    private sealed record FaultReport(string? File, int? Line, int? Column, string Message, string? Suggestion);
}
