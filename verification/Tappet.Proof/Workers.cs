namespace Tappet.Proof;

/// <summary>How far one stage of a verification has got.</summary>
internal readonly record struct StageProgress(string Stage, int Done, int Total);

/// <summary>
/// Shares work among threads. Results come back in the order of the work, so nothing depends on which thread was
/// quicker.
/// </summary>
internal sealed record Workers(CancellationToken Cancel = default)
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>It is called from any of the threads.</summary>
    public Action<StageProgress>? Progress { get; init; }

    public TResult[] Each<TWork, TResult>(string stage, IReadOnlyList<TWork> work, Func<TWork, TResult> each) =>
        Each(stage, work, (item, _) => each(item));

    /// <param name="each">Is also given the number of its thread, below <see cref="Threads"/>.</param>
    public TResult[] Each<TWork, TResult>(string stage, IReadOnlyList<TWork> work, Func<TWork, int, TResult> each)
    {
        var results = new TResult[work.Count];
        int next = -1;
        int done = 0;
        void Work(int thread)
        {
            int Take() => Interlocked.Increment(ref next);
            for (int index = Take(); index < work.Count; index = Take())
            {
                Cancel.ThrowIfCancellationRequested();
                results[index] = each(work[index], thread);
                Progress?.Invoke(new StageProgress(stage, Interlocked.Increment(ref done), work.Count));
            }
        }

        Task Start(int thread) =>
            Task.Factory.StartNew(
                () => Work(thread),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );

        int otherThreads = Math.Max(Math.Min(Threads, work.Count) - 1, 0);
        Task[] others = [.. Enumerable.Range(1, otherThreads).Select(Start)];
        try
        {
            Work(0);
        }
        finally
        {
            Task.WhenAll(others).GetAwaiter().GetResult();
        }

        return results;
    }
}
