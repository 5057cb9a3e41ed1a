namespace Tappet.Runtime;

/// <summary>
/// The answers to the latest commands that had an idempotency key, so that a retry is not carried out twice.
/// </summary>
internal sealed class IdempotencyCache
{
    public const int Kept = 10_000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, KeptAnswer> byKey = [];
    private readonly Queue<string> oldestFirst = [];

    /// <summary>After a restart, keys older than this are not looked for.</summary>
    public static TimeSpan Lifetime { get; } = TimeSpan.FromHours(24);

    /// <summary>Takes back the commands that the journal shows were carried out.</summary>
    public void Recover(IEnumerable<JournalRow> keyedRows, DateTimeOffset now)
    {
        var commands = keyedRows
            .TakeWhile(row => row.Entry.When >= now - Lifetime)
            .Select(row => row.Entry.Command)
            .Take(Kept)
            .Reverse()
            .ToList();
        lock (gate)
        {
            foreach (var command in commands)
            {
                Keep(command, Task.FromResult(Outcome.Accepted));
            }
        }
    }

    public async Task<Outcome> OnceAsync(GivenCommand command, Func<Task<Outcome>> carryOut)
    {
        // The task is made first and run later, so that the command is not carried out under the lock.
        var attempt = new Task<Task<Outcome>>(carryOut);
        KeptAnswer? earlier;
        KeptAnswer kept;
        lock (gate)
        {
            earlier = StandingAnswer(command.IdempotencyKey);
            kept = earlier ?? Keep(command, attempt.Unwrap());
        }

        if (earlier is null)
        {
            attempt.RunSynchronously(TaskScheduler.Default);
            return await kept.Answer;
        }

        if (earlier.Text != command.Text)
        {
            return new(CommandStatus.KeyReused, [$"this key was used for another command: {earlier.Text}"]);
        }

        var outcome = await earlier.Answer;
        return outcome with { IsRepeat = true };
    }

    /// <summary>Null if the key is new, or if its answer was one that a retry may better.</summary>
    private KeptAnswer? StandingAnswer(string key)
    {
        var kept = byKey.GetValueOrDefault(key);
        return kept?.Answer is { IsCompletedSuccessfully: true, Result.IsTemporary: true } ? null : kept;
    }

    private KeptAnswer Keep(GivenCommand command, Task<Outcome> answer)
    {
        if (!byKey.ContainsKey(command.IdempotencyKey))
        {
            oldestFirst.Enqueue(command.IdempotencyKey);
        }

        var kept = new KeptAnswer(command.Text, answer);
        byKey[command.IdempotencyKey] = kept;
        if (byKey.Count > Kept)
        {
            byKey.Remove(oldestFirst.Dequeue());
        }

        return kept;
    }

    /// <param name="Text">That of the command which was given with the key.</param>
    private sealed record KeptAnswer(string Text, Task<Outcome> Answer);
}
