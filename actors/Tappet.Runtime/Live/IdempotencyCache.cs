namespace Tappet.Runtime;

/// <summary>
/// The answers to the latest commands that had an idempotency key, so that a retry is not carried out twice.
/// </summary>
internal sealed class IdempotencyCache
{
    public const int Kept = 10_000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, (string Text, Task<Outcome> Answer)> byKey = [];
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
        var first = new Task<Task<Outcome>>(carryOut);
        (string Text, Task<Outcome> Answer) receipt;
        bool isRepeat;
        lock (gate)
        {
            isRepeat =
                byKey.TryGetValue(command.IdempotencyKey, out receipt)
                && receipt.Answer is not { IsCompletedSuccessfully: true, Result.IsTemporary: true };
            receipt = isRepeat ? receipt : Keep(command, first.Unwrap());
        }

        if (!isRepeat)
        {
            first.RunSynchronously(TaskScheduler.Default);
        }

        return receipt.Text == command.Text
            ? isRepeat
                ? await receipt.Answer with
                {
                    IsRepeat = true,
                }
                : await receipt.Answer
            : new(CommandStatus.KeyReused, [$"this key was used for another command: {receipt.Text}"]);
    }

    private (string, Task<Outcome>) Keep(GivenCommand command, Task<Outcome> answer)
    {
        if (!byKey.ContainsKey(command.IdempotencyKey))
        {
            oldestFirst.Enqueue(command.IdempotencyKey);
        }

        var receipt = byKey[command.IdempotencyKey] = (command.Text, answer);
        if (byKey.Count > Kept)
        {
            byKey.Remove(oldestFirst.Dequeue());
        }

        return receipt;
    }
}
