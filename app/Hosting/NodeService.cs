using Akka.Actor;
using Akka.Configuration;
using Tappet.App.Api;
using Tappet.Layout.Text;
using Tappet.Runtime;

namespace Tappet.App.Hosting;

/// <summary>
/// One node of a cluster, with its journal, its connections and its API, started together and stopped in order.
/// </summary>
internal sealed class NodeService : IAsyncDisposable
{
    private readonly TaskCompletionSource<LiveNode> ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stack<Func<ValueTask>> stops = [];
    private ApiServer? server;

    private NodeService() { }

    public LiveNode Node => ready.Task.Result;

    public IEnumerable<string> Urls => server!.Urls;

    /// <summary>
    /// Completes when it is working its own locations or standing by. It does not wait for any other node.
    /// </summary>
    public static async Task<NodeService> StartAsync(NodeSettings settings, LogQueue log, TimeProvider time)
    {
        var service = new NodeService();
        try
        {
            await service.OpenAsync(settings, log, time);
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
        while (stops.TryPop(out var stop))
        {
            await stop();
        }
    }

    private static void Listen(Transport transport)
    {
        try
        {
            transport.Listen();
        }
        catch (IOException error)
        {
            throw new UsageException(error.Message);
        }
    }

    private async Task OpenAsync(NodeSettings settings, LogQueue log, TimeProvider time)
    {
        var railway = settings.Railway;
        var interlocking = settings.Division.Interlocking;
        var (journal, lease, store) = OpenJournal(settings, log);

        // Starting is mostly compiling code, so the parts that do not need each other start side by side.
        var transport = new Transport(
            settings.Name,
            settings.Own.Locations,
            settings.Addresses,
            settings.Listen,
            settings.Trust,
            log
        );
        var listening = Task.Run(() => Listen(transport));
        var starting = Task.Run(() => ActorSystems.Create(store));
        var serving = Task.Run(() =>
            ApiServer.StartAsync(
                settings.Urls,
                ready.Task,
                time,
                settings.Trust?.Own,
                settings.Users.Count > 0 ? new Login(settings.Users) : null
            )
        );
        await Task.WhenAll(listening, starting, serving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stops.Push(() => starting.IsCompletedSuccessfully ? new(starting.Result.Terminate()) : default);
        stops.Push(transport.DisposeAsync);
        server = await serving;
        stops.Push(server.DisposeAsync);
        await listening;
        ActorSystem system = await starting;

        var port = new ClusterPort(new ClusterPlace(settings.Name, settings.Division), transport.Send, log);
        transport.Serve(port);
        var field = settings.Mqtt is { } mqtt ? new MqttField(mqtt) : null;
        stops.Push(() => field?.DisposeAsync() ?? default);
        var node = new LiveNode(railway, interlocking, journal, system, time, new(port, lease, field))
        {
            RequiresLogin = settings.Users.Count > 0,
        };
        if (settings.Otlp is { } collector)
        {
            Keep(new MetricExport(node, settings.Name, collector));
        }

        // It stops first, so that the others are told at once and commands in progress are answered.
        stops.Push(node.DisposeAsync);
        await node.StartAsync();
        ready.SetResult(node);
    }

    private (IJournalReader Journal, ILease? Lease, Config Store) OpenJournal(NodeSettings settings, LogQueue log)
    {
        void Upgraded(string note) => log.Note("upgraded", note);

        if (settings.PostgreSql is null)
        {
            var data = Keep(DataFolder.Open(settings.Data, settings.Edition));
            data.Notes.ToList().ForEach(Upgraded);
            return (data, null, SqliteStore.Settings(settings.Data));
        }

        var store = Keep(new PostgresStore(settings.PostgreSql, settings.Own));
        var journal = new PostgresJournal(store, settings.Edition, settings.Name) { Upgraded = Upgraded };
        journal.Open();
        return (journal, journal.Lease, store.Settings);
    }

    private T Keep<T>(T part)
        where T : IDisposable
    {
        stops.Push(() =>
        {
            part.Dispose();
            return default;
        });
        return part;
    }
}
