namespace Tappet.Runtime;

/// <summary>
/// The lease on a journal in PostgreSQL. The server's clock says when it may be taken, and the holder's own
/// <see cref="LeaseTerm"/> when to stop relying on it.
/// </summary>
/// <param name="prepare">Makes the journal if it is not there yet.</param>
internal sealed class PostgresLease(PostgresStore store, string binding, string node, TimeProvider time, Action prepare)
    : ILease
{
    private const string Take = """
        UPDATE lease SET writer = $1, node = $2, epoch = epoch + 1, expires = clock_timestamp() + $3
        WHERE writer = $1 OR expires < clock_timestamp() RETURNING epoch
        """;

    private readonly long origin = time.GetTimestamp();
    private volatile LeaseTerm? term;
    private volatile string? failure;
    private Task renewing = Task.CompletedTask;

    public long Epoch { get; private set; }

    public string? Loss =>
        failure ?? (term?.Holds(Now) == true ? null : "The lease on the journal could not be renewed in time.");

    private TimeSpan Now => time.GetElapsedTime(origin);

    public async Task<string?> TakeAsync()
    {
        await renewing;
        try
        {
            prepare();
            var asked = Now;
            if (store.Query(Take, [store.Writer, node, LeaseTerm.Term], row => row.GetInt64(0)) is not [var epoch])
            {
                return store.Query("SELECT node FROM lease", [], row => row.GetString(0)).FirstOrDefault()
                    ?? throw new JournalException($"{store.Description} is damaged: it has no lease.");
            }

            // It may have been amended or restored since this node last looked.
            Epoch = epoch;
            store.Check(binding);
            term = new(epoch, asked);
            failure = null;
            renewing = Task.Run(RenewAsync);
            return null;
        }
        catch (JournalException)
        {
            store.ForgetConnections();
            _ = Epoch == 0 ? null : Extend(TimeSpan.Zero);
            throw;
        }
    }

    public async Task GiveUpAsync()
    {
        failure ??= "The lease on the journal has been given up.";
        await renewing;

        // If this fails, the lease runs out by itself a little later.
        _ = Extend(TimeSpan.Zero);
    }

    private async Task RenewAsync()
    {
        while (Loss is null)
        {
            await Task.Delay(LeaseTerm.BetweenRenewals, time);
            var asked = Now;
            if (Loss is null && Extend(LeaseTerm.Term) is { } problem)
            {
                failure = problem;
            }

            term = failure is null ? term!.Renewed(asked, Now) : term;
        }
    }

    /// <summary>Gives what went wrong, if anything did.</summary>
    private string? Extend(TimeSpan term)
    {
        try
        {
            return
                store.Query(
                    "UPDATE lease SET expires = clock_timestamp() + $3 WHERE writer = $1 AND epoch = $2 RETURNING 1",
                    [store.Writer, Epoch, term],
                    _ => true
                )
                    is [_]
                ? null
                : "Another node has taken the lease on the journal.";
        }
        catch (JournalException error)
        {
            return error.Message;
        }
    }
}
