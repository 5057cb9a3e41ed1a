using Akka.Actor;
using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>
/// A railway running in real time: a <see cref="NodeHost"/> joined to its journal, its lease, the other nodes, real
/// equipment and people.
/// </summary>
internal sealed class LiveNode : IAsyncDisposable
{
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IJournalReader journal;
    private readonly TimeProvider time;
    private readonly NodeServices services;
    private readonly NodeHost host;
    private readonly CommandDispatcher commands;

    /// <summary>
    /// Calls to the journal and its lease, which are made one after another and never with the core waiting.
    /// </summary>
    private Task storeCalls = Task.CompletedTask;
    private bool hasBegun;

    /// <param name="system">It is set up to write the same journal.</param>
    public LiveNode(
        Railway railway,
        Interlocking interlocking,
        IJournalReader journal,
        ActorSystem system,
        TimeProvider time,
        NodeServices? services = null
    )
    {
        Railway = railway;
        Interlocking = interlocking;
        Catalogue = new Catalogue(railway, interlocking.Network);
        this.journal = journal;
        this.time = time;
        this.services = services ?? NodeServices.None;
        Clock = services is null ? new AdjustableClock(time, () => host is { Board: not null, IsQuiet: true }) : null;
        var plan = new NodePlan(railway, interlocking, Cluster?.Place)
        {
            Wiring = services?.Field?.Plan,
            NeedsLease = services?.Lease is not null,
        };
        host = new(plan, system, Clock ?? time, Perform);
        commands = new(this, host, journal, time);

        // Items are listed in the order that they are first shown, which should not depend on which actor starts first.
        foreach (
            var output in interlocking
                .Network.Machines.SelectMany(machine => machine.Outputs)
                .Where(output => output.IsShown)
        )
        {
            Indications.Show(new ItemState(output.Item, ItemState.Unknown));
        }
    }

    public Railway Railway { get; }

    public Interlocking Interlocking { get; }

    public Catalogue Catalogue { get; }

    public Indications Indications { get; } = new();

    /// <inheritdoc cref="NodeCore.Board"/>
    public Board? Board => host.Board;

    /// <summary>Null unless it is one node of a cluster.</summary>
    public ClusterPort? Cluster => services.Cluster;

    /// <summary>It takes no command without a <see cref="Caller"/>.</summary>
    public bool RequiresLogin { get; init; }

    /// <summary>Trains and faults can be made up, as an instructor does.</summary>
    public bool HasSimulatedField => services.Field is null;

    /// <summary>
    /// The clock that an instructor can hurry. Null where anything outside this process depends on the time.
    /// </summary>
    public AdjustableClock? Clock { get; }

    /// <summary>Completes when it first works or stands by.</summary>
    /// <exception cref="JournalException">It has no lease to wait for, and its first attempt failed.</exception>
    public Task StartAsync()
    {
        hasBegun = true;
        Cluster?.Connect(host);
        services.Field?.Connect(host);
        host.Handle(new NodeInput.Start());
        return started.Task;
    }

    /// <inheritdoc cref="CommandDispatcher.ExecuteAsync"/>
    public Task<Outcome> ExecuteAsync(Command command, string? key = null, Caller? caller = null) =>
        commands.ExecuteAsync(command, key, caller);

    /// <summary>
    /// Completes when every message has been dealt with, if that is soon, and what is due to other nodes is sent.
    /// </summary>
    public async Task SettleAsync()
    {
        await host.SettleAsync(CommandDispatcher.LongestSettling);
        await storeCalls;
        host.Handle(NodeInput.Wake.Instance);
        await host.SettleAsync(CommandDispatcher.LongestSettling);
    }

    /// <summary>Each signal that is at stop although a route has been asked for, with the reasons.</summary>
    public IReadOnlyList<(Item Signal, IReadOnlyList<string> Reasons)> HeldAtStop()
    {
        if (Board is not { } board)
        {
            return [];
        }

        return
        [
            .. from machine in Interlocking.Network.Machines
            let reasons = board.WhyAtStop(Interlocking.Works, machine.Item)
            where reasons.Count > 0
            select (machine.Item, reasons),
        ];
    }

    /// <inheritdoc cref="IJournalReader.Rows"/>
    public IEnumerable<JournalRow> JournalRows(bool latestFirst) => journal.Rows(latestFirst);

    public async ValueTask DisposeAsync()
    {
        started.TrySetCanceled();
        Clock?.Dispose();
        if (hasBegun)
        {
            host.Handle(new NodeInput.Stop());
            await stopped.Task;
            await storeCalls;

            // The others are told at once, rather than left to notice.
            host.Handle(NodeInput.Wake.Instance);
        }

        host.Dispose();
    }

    private void Perform(NodeAction action)
    {
        switch (action)
        {
            case NodeAction.Show show:
                Indications.Show(show.News);
                break;
            case NodeAction.SendPacket send:
                Cluster?.Send(send.Node, send.Packet);
                break;
            case NodeAction.OutputsDue:
                services.Field?.Hurry();
                break;
            case NodeAction.Log log:
                Cluster?.Log.Write(log);
                Metrics.Count(log);
                break;
            case NodeAction.OpenJournal:
                CallStore(OpenJournal);
                break;
            case NodeAction.RenewLease renew:
                CallStore(() => RenewLease(renew.Session));
                break;
            case NodeAction.GiveUpLease:
                CallStore(GiveUpLease);
                break;
            case NodeAction.ActorsReady ready:
                _ = Task.Run(() => BeginWorkAsync(ready.Session));
                break;
            case NodeAction.SessionEnded ended:
                FailFirstAttempt(ended.Reason);
                break;
            case NodeAction.Stopped:
                stopped.TrySetResult();
                break;
            default:
                commands.Perform(action);
                break;
        }
    }

    private void CallStore(Action call) => storeCalls = storeCalls.ContinueWith(_ => call(), TaskScheduler.Default);

    private void OpenJournal()
    {
        var answer = TryOpenJournal();
        host.Handle(answer);
        if (answer is NodeInput.JournalUnusable unusable)
        {
            FailFirstAttempt(unusable.Reason);
        }

        if (answer is not NodeInput.JournalOpened)
        {
            started.TrySetResult();
        }
    }

    private NodeInput TryOpenJournal()
    {
        try
        {
            if (journal.Loss is { } loss)
            {
                return new NodeInput.JournalUnusable(loss);
            }

            return services.Lease?.Take() is { } holder
                ? new NodeInput.LeaseHeldBy(holder)
                : new NodeInput.JournalOpened(services.Lease?.Epoch ?? 0);
        }
        catch (Exception error)
        {
            // Whatever went wrong, the core must have its answer, or it would never try again.
            return new NodeInput.JournalUnusable(error.Message);
        }
    }

    private void RenewLease(long session)
    {
        string? problem;
        try
        {
            problem = services.Lease?.Renew();
        }
        catch (Exception error)
        {
            problem = error.Message;
        }

        host.Handle(new NodeInput.LeaseRenewal(session, problem));
    }

    private void GiveUpLease()
    {
        try
        {
            services.Lease?.GiveUp();
        }
        finally
        {
            host.Handle(new NodeInput.LeaseGivenUp());
        }
    }

    private async Task BeginWorkAsync(long session)
    {
        try
        {
            commands.Open(session);
        }
        catch (Exception error)
        {
            host.Handle(new NodeInput.EndSession(session, error.Message));
            return;
        }

        host.Handle(new NodeInput.BeginWork(session));
        await host.SettleAsync(Session.Late);
        if (host.Board is not null)
        {
            started.TrySetResult();
        }
    }

    /// <summary>A node with a lease has a store that may come back, and a partner to stand by for.</summary>
    private void FailFirstAttempt(string reason)
    {
        if (services.Lease is null)
        {
            started.TrySetException(new JournalException(reason));
        }
    }
}
