using Akka.Actor;
using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>A railway running in real time. When its journal fails it stops working, and it starts again when the journal does.</summary>
internal sealed class Node : IAsyncDisposable
{
    public const int MostCommandsAtOnce = 256;

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(1);

    /// <summary>How long an answer waits for the command's messages, so that the next command sees their effect.</summary>
    private static readonly TimeSpan LongestSettling = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Receipts receipts = new();
    private readonly Interlocking interlocking;
    private readonly IJournalReader journal;
    private readonly TimeProvider time;
    private volatile Shift? working;
    private Task life = Task.CompletedTask;
    private int inProgress;

    public Node(Railway railway, Interlocking interlocking, IJournalReader journal, TimeProvider time)
    {
        (Railway, this.interlocking, this.journal, this.time) = (railway, interlocking, journal, time);
        Catalogue = new Catalogue(railway, interlocking.Network);
        Pace = new Pace(time, () => working?.Switchboard.IsQuiet == true);

        // Items are listed in the order that they are first shown, which should not depend on which actor starts first.
        foreach (var output in interlocking.Network.Machines.SelectMany(machine => machine.Outputs).Where(output => output.Use.HasFlag(OutputUse.Shown)))
        {
            Indications.Show(new ItemState(output.Item, ItemState.Unknown));
        }
    }

    public Railway Railway { get; }

    public Catalogue Catalogue { get; }

    public Indications Indications { get; } = new();

    public Interlocking Interlocking => interlocking;

    /// <summary>What every actor last made known, or null while the node is not working.</summary>
    public Board? Board => working is { Ended.IsCompleted: false } shift ? shift.Board : null;

    /// <summary>Trains and faults can be made up, as an instructor does.</summary>
    public bool HasSimulatedField { get; } = true;

    /// <summary>The clock that an instructor can hurry. Null where anything outside this process depends on the time.</summary>
    public Pace? Pace { get; }

    /// <summary>Completes when it first works, and fails with a <see cref="JournalException"/> if the first attempt does.</summary>
    public Task Started => started.Task;

    /// <param name="system">It is set up to write the journal that the node was given.</param>
    public void Start(ActorSystem system) => life = Task.Run(() => WorkAsync(system));

    /// <param name="key">A command with a key that has been seen before is answered as it was then.</param>
    /// <exception cref="NotUnderstoodException">The command is only for scenarios.</exception>
    public async Task<Outcome> ExecuteAsync(Command command, string? key = null)
    {
        Execution.Admit(command);
        var given = new GivenCommand { Text = new CommandWriter(Catalogue).Write(command), IdempotencyKey = key ?? string.Empty };

        // The shift is chosen before the key is looked up, since a shift works only once the journal's keys are known.
        var shift = working;
        return await (key is null ? ExecuteAsync(shift, command, given) : receipts.OnceAsync(given, () => ExecuteAsync(shift, command, given)));
    }

    /// <summary>Completes when every message has been dealt with, if that is soon.</summary>
    public Task SettleAsync() => working?.Switchboard.SettleAsync(LongestSettling) ?? Task.CompletedTask;

    /// <summary>Each signal that is at stop although a route has been asked for, with the reasons.</summary>
    public IReadOnlyList<(Item Signal, IReadOnlyList<string> Reasons)> HeldAtStop() => working is not { Ended.IsCompleted: false, Board: var board } ? [] :
    [
        .. from signal in interlocking.Scheme.Signals
           let rules = interlocking.Works.FindOrNull<SignalRules>(signal.Id)
           where rules is not null && !rules.ShowsProceed.Holds(variable => board[variable])
           let reasons = board.Why(rules.HeldAtStop)
           where reasons.Count > 0
           select (signal.Id, reasons),
    ];

    /// <inheritdoc cref="IJournalReader.Rows"/>
    public IEnumerable<JournalRow> JournalRows(bool latestFirst) => journal.Rows(latestFirst);

    public async ValueTask DisposeAsync()
    {
        closing.TrySetResult();
        Pace?.Dispose();
        await life;
        started.TrySetCanceled();
    }

    private async Task<Outcome> ExecuteAsync(Shift? shift, Command command, GivenCommand given)
    {
        try
        {
            if (Interlocked.Increment(ref inProgress) > MostCommandsAtOnce)
            {
                return new(Verdict.Busy, [$"{MostCommandsAtOnce} commands are already in progress"]);
            }

            if (shift is null)
            {
                return Unavailable(null);
            }

            if (await new Execution(shift, given).RunAsync(command) is [_, ..] reasons)
            {
                return new(Verdict.Refused, reasons);
            }

            if (journal.Loss is { } loss)
            {
                await shift.EndAsync(loss);
                return Unavailable(shift);
            }

            await SettleAsync();
            return Outcome.Accepted;
        }
        catch (OperationCanceledException)
        {
            return Unavailable(shift);
        }
        finally
        {
            Interlocked.Decrement(ref inProgress);
        }
    }

    private Outcome Unavailable(Shift? shift)
    {
        shift?.Inspect();
        return new(Verdict.Unavailable, [Indications.Status.Problem ?? "The equipment is starting."]);
    }

    private async Task WorkAsync(ActorSystem system)
    {
        while (!closing.Task.IsCompleted)
        {
            var shift = new Shift(Railway, interlocking, new Switchboard(system, Pace ?? time), Indications);
            var opening = OpenAsync(shift);
            await Task.WhenAny(shift.Ended, closing.Task);
            await shift.EndAsync("Tappet is stopping.");
            await opening;
            working = null;
            if (!closing.Task.IsCompleted && started.TrySetException(new JournalException(await shift.Ended)))
            {
                return;
            }

            await closing.Task.WaitAsync(BetweenAttempts, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task OpenAsync(Shift shift)
    {
        try
        {
            if (journal.Loss is { } loss)
            {
                throw new JournalException(loss);
            }

            await shift.StartAsync();

            // Only now is it certain which of the last shift's commands were written.
            receipts.Recover(journal.KeyedCommands(time.GetUtcNow() - Receipts.Lifetime, Receipts.Kept));
            working = shift;
            await shift.ReleaseAsync();
            shift.Inspect();
            _ = shift.Ended.IsCompleted || started.TrySetResult();
        }
        catch (Exception error)
        {
            // A shift that has already ended keeps its own reason.
            await shift.EndAsync(error.Message);
        }
    }
}
