using Tappet.Formats.Tables;
using Tappet.Layout.Text;
using Tappet.Operations;

namespace Tappet.App.Cli;

internal sealed class DiffCommand : Subcommand
{
    private readonly RailwayArgument old = new("old");
    private readonly RailwayArgument now = new("new");

    public DiffCommand()
        : base("diff", "List what changed in routes and locking between two railways. It exits 1 if anything did.")
    {
        Add(old);
        Add(now);
        Add(new JsonOption());
    }

    protected override Task<ExitCode> RunAsync(Invocation call)
    {
        var changes = RailwayChanges.Between(call.Load(old), call.Load(now));
        if (call.WantsJson)
        {
            call.WriteJson(new { Changes = changes });
        }
        else
        {
            changes.ForEach(call.Out.WriteLine);
            call.Out.WriteLine(
                changes.Count switch
                {
                    0 => "No changes in routes or locking.",
                    1 => "1 change.",
                    var count => $"{count} changes.",
                }
            );
        }

        return Task.FromResult(changes.Count == 0 ? ExitCode.Fine : ExitCode.Finding);
    }
}
