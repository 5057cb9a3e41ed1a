using System.Text.Json;
using Akka.Actor;
using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>
/// A railway running in real time. When its journal fails it stops working, and it starts again when the journal does.
/// </summary>
internal sealed class LiveNode : IAsyncDisposable
{
    public const int MostCommandsAtOnce = 256;

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long an answer waits for the command's messages, so that the next command sees their effect.
    /// </summary>
    private static readonly TimeSpan LongestSettling = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IdempotencyCache answers = new();
    private readonly Interlocking interlocking;
    private readonly IJournalReader journal;
    private readonly TimeProvider time;
    private volatile Session? working;
    private NodeServices services = NodeServices.None;
    private Task life = Task.CompletedTask;
    private int inProgress;

    public LiveNode(Railway railway, Interlocking interlocking, IJournalReader journal, TimeProvider time)
    {
        Railway = railway;
        this.interlocking = interlocking;
        this.journal = journal;
        this.time = time;
        Catalogue = new Catalogue(railway, interlocking.Network);
        Clock = new AdjustableClock(time, () => working?.Context.IsQuiet == true);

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

    public Catalogue Catalogue { get; }

    public Indications Indications { get; } = new();

    public Interlocking Interlocking => interlocking;

    /// <summary>What every actor last made known, or null while the node is not working.</summary>
    public Board? Board =>
        working is { Ended.IsCompleted: false } session ? session.Board
        : Indications.Status.Health == Health.Standby ? Cluster?.RemoteViews.Board
        : null;

    /// <summary>Null unless it is one node of a cluster.</summary>
    public ClusterLinks? Cluster => services.Cluster;

    /// <summary>It takes no command without a <see cref="Caller"/>.</summary>
    public bool RequiresLogin { get; init; }

    /// <summary>Trains and faults can be made up, as an instructor does.</summary>
    public bool HasSimulatedField => services.Field is null;

    /// <summary>
    /// The clock that an instructor can hurry. Null where anything outside this process depends on the time.
    /// </summary>
    public AdjustableClock? Clock { get; private set; }

    /// <summary>
    /// Completes when it first works or stands by, and fails with a <see cref="JournalException"/> if the first attempt
    /// does.
    /// </summary>
    public Task Started => started.Task;

    /// <param name="system">It is set up to write the journal that the node was given.</param>
    public void Start(ActorSystem system, NodeServices? around = null)
    {
        if (around is not null)
        {
            services = around;
            Clock = null;
            Cluster?.ForwardedCommands.Executor = given =>
                ExecuteHereAsync(new CommandReader(Catalogue).Read(given.Text, null)!, given);
        }

        life = Task.Run(() => WorkAsync(system));
    }

    /// <param name="key">A command with a key that has been seen before is answered as it was then.</param>
    /// <exception cref="NotUnderstoodException">The command is only for scenarios.</exception>
    public async Task<Outcome> ExecuteAsync(Command command, string? key = null, Caller? caller = null)
    {
        Execution.Admit(command);
        long began = time.GetTimestamp();
        var given = new GivenCommand
        {
            Text = new CommandWriter(Catalogue).Write(command),
            IdempotencyKey = key ?? string.Empty,
            By = caller?.Name ?? string.Empty,
        };
        var outcome =
            (caller is null && RequiresLogin ? "nobody is logged in" : caller?.Objection(command)) is { } objection
                ? new Outcome(CommandStatus.Forbidden, [objection])
            : Cluster is null ? await ExecuteHereAsync(command, given)
            : await DispatchAsync(Cluster, command, given);
        Metrics.Commands.Record(
            time.GetElapsedTime(began).TotalSeconds,
            KeyValuePair.Create<string, object?>(
                "outcome",
                JsonNamingPolicy.KebabCaseLower.ConvertName($"{outcome.Status}")
            )
        );
        return outcome;
    }

    /// <summary>Completes when every message has been dealt with, if that is soon.</summary>
    public Task SettleAsync() => working?.Context.SettleAsync(LongestSettling) ?? Task.CompletedTask;

    /// <summary>Each signal that is at stop although a route has been asked for, with the reasons.</summary>
    public IReadOnlyList<(Item Signal, IReadOnlyList<string> Reasons)> HeldAtStop() =>
        Board is not { } board
            ? []
            :
            [
                .. from machine in interlocking.Network.Machines
                let reasons = board.WhyAtStop(interlocking.Works, machine.Item)
                where reasons.Count > 0
                select (machine.Item, reasons),
            ];

    /// <inheritdoc cref="IJournalReader.Rows"/>
    public IEnumerable<JournalRow> JournalRows(bool latestFirst) => journal.Rows(latestFirst);

    public async ValueTask DisposeAsync()
    {
        closing.TrySetResult();
        Clock?.Dispose();
        await life;
        started.TrySetCanceled();
    }

    /// <summary>A command for several territories is accepted only if they all accept it.</summary>
    private async Task<Outcome> DispatchAsync(ClusterLinks cluster, Command command, GivenCommand given)
    {
        var outcomes = await Task.WhenAll(
            CommandRouting
                .Of(command, cluster.Division, cluster.Own, Indications.Picture().Field.Trains)
                .Select(territory =>
                    territory == cluster.Own && Indications.Status.Health != Health.Standby
                        ? ExecuteHereAsync(command, given)
                        : OnceAsync(null, given, () =>
                            cluster.ForwardedCommands.SendAsync(
                                territory,
                                given,
                                (command as Command.Press)?.For ?? TimeSpan.Zero
                            )
                        )
                )
        );
        return Array.Find(outcomes, outcome => outcome.Status != CommandStatus.Accepted) ?? outcomes[0];
    }

    private Task<Outcome> ExecuteHereAsync(Command command, GivenCommand given)
    {
        // The shift is chosen before the key is looked up, since a shift works only once the journal's keys are known.
        var session = working;
        return OnceAsync(answers, given, () => ExecuteAsync(session, command, given));
    }

    private Task<Outcome> OnceAsync(IdempotencyCache? kept, GivenCommand given, Func<Task<Outcome>> carryOut)
    {
        return kept is null || given.IdempotencyKey.Length == 0 ? CountedAsync() : kept.OnceAsync(given, CountedAsync);

        async Task<Outcome> CountedAsync()
        {
            try
            {
                return Interlocked.Increment(ref inProgress) > MostCommandsAtOnce
                    ? new(CommandStatus.Busy, [$"{MostCommandsAtOnce} commands are already in progress"])
                    : await carryOut();
            }
            finally
            {
                Interlocked.Decrement(ref inProgress);
            }
        }
    }

    private async Task<Outcome> ExecuteAsync(Session? session, Command command, GivenCommand given)
    {
        try
        {
            if (session is not { IsInCharge: true })
            {
                return Unavailable(session);
            }

            if (command is FieldCommand && !HasSimulatedField)
            {
                return new(CommandStatus.Refused, ["this node's field is real, not simulated"]);
            }

            if (await new Execution(session, given).RunAsync(command) is [_, ..] reasons)
            {
                return new(CommandStatus.Refused, reasons);
            }

            if (journal.Loss is { } loss)
            {
                await session.EndAsync(loss);
                return Unavailable(session);
            }

            await SettleAsync();
            return Outcome.Accepted;
        }
        catch (OperationCanceledException)
        {
            return Unavailable(session);
        }
    }

    private Outcome Unavailable(Session? session)
    {
        session?.Inspect();
        return new(CommandStatus.Unavailable, [Indications.Status.Problem ?? "The equipment is starting."]);
    }

    private async Task WorkAsync(ActorSystem system)
    {
        while (!closing.Task.IsCompleted)
        {
            if (services.Lease is { } lease && await HindranceAsync(lease) is { } status)
            {
                Indications.Show(status);
                started.TrySetResult();
                await closing
                    .Task.WaitAsync(LeaseTerm.BetweenRenewals, time)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                continue;
            }

            var session = new Session(
                Railway,
                interlocking,
                Cluster?.Context ?? new SessionContext(system, Clock ?? time),
                Indications,
                services
            );
            var opening = OpenAsync(session);
            await Task.WhenAny(session.Ended, closing.Task);
            await session.EndAsync("Tappet is stopping.");
            await opening;
            working = null;
            await (services.Lease?.GiveUpAsync() ?? Task.CompletedTask);
            if (
                !closing.Task.IsCompleted
                && services.Lease is null
                && started.TrySetException(new JournalException(await session.Ended))
            )
            {
                return;
            }

            await closing.Task.WaitAsync(BetweenAttempts, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Takes the lease, or gives the status of a node that cannot.</summary>
    private async Task<NodeStatus?> HindranceAsync(ILease lease)
    {
        try
        {
            if (await lease.TakeAsync() is { } holder)
            {
                return new(Health.Standby, $"Node {holder} holds the lease.");
            }

            Indications.Show(new NodeStatus(Health.Starting));
            return null;
        }
        catch (JournalException error)
        {
            return new(Health.Stopped, error.Message);
        }
    }

    private async Task OpenAsync(Session session)
    {
        try
        {
            if (journal.Loss is { } loss)
            {
                throw new JournalException(loss);
            }

            await session.StartAsync();

            // Only now is it certain which of the last shift's commands were written.
            answers.Recover(journal.KeyedRows(), time.GetUtcNow());
            working = session;
            await session.ReleaseAsync();
            session.Inspect();
            _ = session.Ended.IsCompleted || started.TrySetResult();
        }
        catch (Exception error)
        {
            // A shift that has already ended keeps its own reason.
            await session.EndAsync(error.Message);
        }
    }
}
