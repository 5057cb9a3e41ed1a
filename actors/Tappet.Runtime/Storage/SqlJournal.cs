using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Data.Common;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;

namespace Tappet.Runtime;

/// <summary>
/// The plugin's journal, with all that arrives during one transaction gathered into the next.
/// SQLite's driver blocks the plugin's own queue, which then syncs each entry by itself.
/// An actor waits for each write before its next, so transactions that overlap cannot reorder its entries.
/// </summary>
internal sealed class SqlJournal(Config config) : SqlWriteJournal(config)
{
    private readonly Config config = config;
    private readonly ConcurrentDictionary<string, Task> lastWrites = [];
    private readonly Queue<Turn> turns = [];
    private List<Write> gathered = [];
    private int idleWriters = config.GetInt("parallelism");
    private bool isWriteScheduled;

    public override async Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken
    )
    {
        // An earlier incarnation's write may yet land, and the new one must start from after it.
        await lastWrites
            .GetValueOrDefault(persistenceId, Task.CompletedTask)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return SqlPlugins.Query(
            config,
            "SELECT coalesce(max(sequence_number), 0) FROM journal WHERE persistence_id = $1",
            [persistenceId],
            row => row.GetInt64(0)
        )[0];
    }

    public override Task ReplayMessagesAsync(
        IActorContext context,
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr,
        long max,
        Action<IPersistentRepresentation> recoveryCallback
    )
    {
        const string Sql = """
            SELECT sequence_number, message, manifest, writer_uuid FROM journal
            WHERE persistence_id = $1 AND sequence_number BETWEEN $2 AND $3 ORDER BY sequence_number LIMIT $4
            """;
        Persistent Read(DbDataReader row) =>
            new(SqlPlugins.EntryOf(row), row.GetInt64(0), persistenceId, writerGuid: row.GetString(3));

        foreach (var entry in SqlPlugins.Query(config, Sql, [persistenceId, fromSequenceNr, toSequenceNr, max], Read))
        {
            recoveryCallback(entry);
        }
        return Task.CompletedTask;
    }

    protected override Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages,
        CancellationToken cancellationToken
    )
    {
        var write = new Write([.. messages], new());
        gathered.Add(write);
        lastWrites[write.Messages[0].PersistenceId] = write.Outcome.Task;
        ScheduleWrite();
        return write.Outcome.Task;
    }

    protected override bool ReceivePluginInternal(object message)
    {
        switch (message)
        {
            case Turn turn:
                turns.Enqueue(turn);
                ScheduleWrite();
                return true;
            case WriteNext:
                isWriteScheduled = false;
                idleWriters--;
                turns.TryDequeue(out var next);
                _ = WriteNextAsync(gathered, next, Self);
                gathered = [];
                ScheduleWrite();
                return true;
            case Written:
                idleWriters++;
                ScheduleWrite();
                return true;
            default:
                return base.ReceivePluginInternal(message);
        }
    }

    /// <summary>The message goes behind any writes that are already in the mailbox, so they join the group.</summary>
    private void ScheduleWrite()
    {
        if (!isWriteScheduled && idleWriters > 0 && gathered.Count + turns.Count > 0)
        {
            isWriteScheduled = true;
            Self.Tell(new WriteNext());
        }
    }

    private async Task WriteNextAsync(List<Write> group, Turn? turn, IActorRef self)
    {
        try
        {
            var rejections =
                group.Count == 0
                    ? null
                    : await base.WriteMessagesAsync(group.SelectMany(write => write.Messages), CancellationToken.None)
                        .ConfigureAwait(false);
            int first = 0;
            foreach (var (messages, outcome) in group)
            {
                // Akka takes null for no rejection.
                outcome.SetResult(
                    rejections is null
                        ? null!
                        : [.. Enumerable.Range(first, messages.Count).Select(index => rejections[index])]
                );
                first += messages.Count;
            }
        }
        catch (Exception error)
        {
            group.ForEach(write => write.Outcome.TrySetException(error));
        }

        if (turn is not null)
        {
            turn.Work.Start(TaskScheduler.Default);
            await turn.Work.Unwrap().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        self.Tell(new Written());
    }

    /// <summary>Asks for another write to be made between two of the journal's.</summary>
    /// <param name="Work">It has not been started.</param>
    internal sealed record Turn(Task<Task> Work);

    private sealed record Write(List<AtomicWrite> Messages, TaskCompletionSource<IImmutableList<Exception>> Outcome);

    private sealed record WriteNext;

    private sealed record Written;
}
