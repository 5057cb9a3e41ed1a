using Akka.Actor;
using Tappet.App.Api;
using Tappet.Layout;
using Tappet.Runtime;

namespace Tappet.App.Hosting;

/// <summary>A node with its data folder and its API, started together and stopped in order.</summary>
internal sealed class Service : IAsyncDisposable
{
    private readonly TaskCompletionSource<LiveNode> ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task<ActorSystem> system;
    private readonly Task<ApiServer> server;
    private DataFolder? data;
    private LiveNode? node;

    private Service(string folder, string[] urls, TimeProvider time)
    {
        // Starting is mostly compiling code, so the parts that do not need each other start side by side.
        system = Task.Run(() => ActorSystems.Create(SqliteStore.Settings(folder)));
        server = Task.Run(() => ApiServer.StartAsync(urls, ready.Task, time));
    }

    public LiveNode Node => ready.Task.Result;

    public IEnumerable<string> Urls => server.Result.Urls;

    /// <param name="load">Gives the railway.</param>
    /// <param name="say">Is told what the operator should know of the journal.</param>
    public static async Task<Service> StartAsync(
        Func<Railway> load,
        string folder,
        string[] urls,
        TimeProvider time,
        Action<string>? say = null
    )
    {
        var service = new Service(folder, urls, time);
        try
        {
            await service.StartAsync(load(), folder, time, say ?? (_ => { }));
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        ready.TrySetCanceled();
        await Task.WhenAll(system, server).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The node goes first, so that signals are seen to go to stop and commands in progress are answered.
        await (node?.DisposeAsync() ?? default);
        await (server.IsCompletedSuccessfully ? server.Result.DisposeAsync() : default);
        await (system.IsCompletedSuccessfully ? system.Result.Terminate() : Task.CompletedTask);
        data?.Dispose();
    }

    private async Task StartAsync(Railway railway, string folder, TimeProvider time, Action<string> say)
    {
        using var stored = new StoredJournal(folder);
        var earlier = stored.EarlierEdition(railway);
        railway = earlier ?? railway;
        var interlocking = railway.BuildInterlocking();
        data = DataFolder.Open(folder, new(railway, interlocking));
        data.Notes.ToList().ForEach(say);
        if (earlier?.Source.BuiltIn is { } name)
        {
            say(JournalRailway.Advice(earlier, name, folder));
        }

        node = new LiveNode(railway, interlocking, data, await system, time);

        // Nothing is journalled unless the node can be reached.
        await server;
        await node.StartAsync();
        ready.SetResult(node);
    }
}
