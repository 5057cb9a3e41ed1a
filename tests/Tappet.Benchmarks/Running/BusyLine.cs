using Akka.Configuration;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Runtime;

namespace Tappet.Benchmarks;

/// <summary>
/// A line of loops in this process, with a signaller at each loop who sets and cancels both Down routes as fast as they
/// are answered.
/// </summary>
internal static class BusyLine
{
    /// <param name="work">Is given a function that runs one round of every signaller's commands.</param>
    public static async Task RunAsync(
        Railway railway,
        Interlocking interlocking,
        IJournalReader journal,
        Config store,
        ILease lease,
        Func<Func<Task>, Task> work
    )
    {
        using var system = ActorSystems.Create(store);
        await using var node = new LiveNode(
            railway,
            interlocking,
            journal,
            system,
            TimeProvider.System,
            new(Lease: lease)
        );
        await node.StartAsync();

        Command[] Orders(string verb) =>
            [
                .. Enumerable
                    .Range(1, railway.Locations.Count)
                    .SelectMany(loop => new[] { $"{loop}DH", $"{loop}DM" })
                    .Select(signal => new CommandReader(node.Catalogue).Read($"{verb} signal {signal}", null)),
            ];
        async Task GiveAsync(Command command) =>
            _ = await node.ExecuteAsync(command, $"{Guid.NewGuid()}") is { Status: not CommandStatus.Accepted } outcome
                ? throw new InvalidOperationException(outcome.Reasons[0])
                : 0;

        var setting = Orders("set");
        var cancelling = Orders("cancel");
        await work(async () =>
        {
            await Task.WhenAll(setting.Select(GiveAsync));
            await Task.WhenAll(cancelling.Select(GiveAsync));
        });
    }

    public static async Task OnSqliteAsync(Railway railway, string folder, Func<Func<Task>, Task> work)
    {
        var interlocking = railway.BuildInterlocking();
        using var data = DataFolder.Open(folder, new(railway, interlocking));
        await RunAsync(railway, interlocking, data, SqliteStore.Settings(folder), null, work);
    }
}
