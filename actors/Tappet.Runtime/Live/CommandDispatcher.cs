using System.Collections.Concurrent;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>
/// Takes people's commands for a live node: it looks at who gave each, carries out a retry only once, and gives it to
/// the core of this node or of those that have its equipment.
/// </summary>
internal sealed class CommandDispatcher(LiveNode node, NodeHost host, IJournalReader journal, TimeProvider time)
{
    public const int MostCommandsAtOnce = 256;

    /// <summary>
    /// How long an answer waits for the command's messages, so that the next command sees their effect.
    /// </summary>
    public static readonly TimeSpan LongestSettling = TimeSpan.FromSeconds(1);

    private readonly IdempotencyCache answers = new();
    private readonly ConcurrentDictionary<long, TaskCompletionSource<NodeAction>> asked = [];
    private readonly Lock opening = new();
    private long lastId;
    private int inProgress;

    /// <summary>The latest session for which the journal's idempotency keys are known.</summary>
    private long openSession;

    /// <summary>
    /// Is called when a session's actors have recovered. Only then is it certain which commands were written.
    /// </summary>
    public void Open(long session)
    {
        answers.Recover(journal.KeyedRows(), time.GetUtcNow());

        // Reading the keys may have taken so long that a later session has opened meanwhile.
        lock (opening)
        {
            Volatile.Write(ref openSession, Math.Max(openSession, session));
        }
    }

    /// <param name="key">A command with a key that has been seen before is answered as it was then.</param>
    /// <exception cref="NotUnderstoodException">The command is only for scenarios.</exception>
    public async Task<Outcome> ExecuteAsync(Command command, string? key, Caller? caller)
    {
        CommandRunner.Admit(command);
        long began = time.GetTimestamp();
        var given = new GivenCommand
        {
            Text = new CommandWriter(node.Catalogue).Write(command),
            IdempotencyKey = key ?? string.Empty,
            By = caller?.Name ?? string.Empty,
        };
        string? objection = caller is null && node.RequiresLogin ? "nobody is logged in" : caller?.Objection(command);
        var outcome = objection is null ? await RouteAsync(command, given) : new(CommandStatus.Forbidden, [objection]);
        Metrics.Record(outcome, time.GetElapsedTime(began));
        return outcome;
    }

    /// <summary>Takes the core's actions that concern commands.</summary>
    public void Perform(NodeAction action)
    {
        switch (action)
        {
            case NodeAction.Answer answer:
                Complete(answer.Id, action);
                break;
            case NodeAction.Refuse refusal:
                Complete(refusal.Id, action);
                break;
            case NodeAction.ExecuteForPeer request:
                _ = Task.Run(() => ExecuteForPeerAsync(request));
                break;
        }
    }

    /// <summary>A command for several territories is accepted only if they all accept it.</summary>
    private async Task<Outcome> RouteAsync(Command command, GivenCommand given)
    {
        if (node.Cluster?.Place is not { } place)
        {
            return await ExecuteHereAsync(command, given);
        }

        Task<Outcome> ExecuteIn(Territory territory)
        {
            if (territory == place.Own && node.Indications.Status.Health != Health.Standby)
            {
                return ExecuteHereAsync(command, given);
            }

            var lasting = (command as Command.Press)?.For ?? TimeSpan.Zero;
            return CountedAsync(() => AskAsync(id => new NodeInput.Forward(id, territory, given, lasting)));
        }

        var territories = CommandRouting.Of(
            command,
            place.Division,
            place.Own,
            node.Indications.Picture().Field.Trains
        );
        var outcomes = await Task.WhenAll(territories.Select(ExecuteIn));
        return Array.Find(outcomes, outcome => outcome.Status != CommandStatus.Accepted) ?? outcomes[0];
    }

    private async Task ExecuteForPeerAsync(NodeAction.ExecuteForPeer request)
    {
        var command = new CommandReader(node.Catalogue).Read(request.Command.Text, null)!;
        var outcome = await ExecuteHereAsync(command, request.Command);
        host.Handle(new NodeInput.AnswerPeer(request.Node, request.Request, outcome));
    }

    private Task<Outcome> ExecuteHereAsync(Command command, GivenCommand given)
    {
        // The session is chosen before the key is looked up, so that it is one whose keys were known by then.
        long session = Volatile.Read(ref openSession);
        Task<Outcome> CarryOut() => CountedAsync(() => CarryOutAsync(session, command, given));
        return given.IdempotencyKey.Length == 0 ? CarryOut() : answers.OnceAsync(given, CarryOut);
    }

    private async Task<Outcome> CarryOutAsync(long session, Command command, GivenCommand given)
    {
        var outcome = await AskAsync(id => new NodeInput.Execute(id, session, command, given));
        if (outcome.Status != CommandStatus.Accepted)
        {
            return outcome;
        }

        if (journal.Loss is { } loss)
        {
            host.Handle(new NodeInput.EndSession(session, loss));
            return Outcome.Unavailable(node.Indications.Status);
        }

        await host.SettleAsync(LongestSettling);
        return outcome;
    }

    private async Task<Outcome> CountedAsync(Func<Task<Outcome>> carryOut)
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

    private async Task<Outcome> AskAsync(Func<long, NodeInput> input)
    {
        long id = Interlocked.Increment(ref lastId);
        var answer = new TaskCompletionSource<NodeAction>(TaskCreationOptions.RunContinuationsAsynchronously);
        asked[id] = answer;
        host.Handle(input(id));
        var action = await answer.Task;
        return action is NodeAction.Refuse refusal
            ? new(CommandStatus.Refused, refusal.Board.WhyRefused(refusal.Actor, refusal.Order))
            : ((NodeAction.Answer)action).Outcome;
    }

    private void Complete(long id, NodeAction action)
    {
        if (asked.TryRemove(id, out var answer))
        {
            answer.SetResult(action);
        }
    }
}
