namespace Tappet.Runtime;

/// <summary>
/// The lease on a journal in PostgreSQL. The server's clock says when it may be taken, and the holder's own
/// <see cref="LeaseTerm"/> when to stop relying on it.
/// </summary>
/// <param name="prepare">Makes the journal if it is not there yet.</param>
/// <param name="taken">Makes the journal fit to work from, or throws.</param>
internal sealed class PostgresLease(PostgresStore store, string node, Action prepare, Action taken) : ILease
{
    private const string TakeIfFree = """
        UPDATE lease SET writer = $1, node = $2, epoch = epoch + 1, expires = clock_timestamp() + $3
        WHERE writer = $1 OR expires < clock_timestamp() RETURNING epoch
        """;

    private const string ExtendIfHeld =
        "UPDATE lease SET expires = clock_timestamp() + $3 WHERE writer = $1 AND epoch = $2 RETURNING 1";

    public long Epoch { get; private set; }

    public string? Take()
    {
        try
        {
            prepare();
            if (
                store.Query(TakeIfFree, [store.Writer, node, LeaseTerm.Term], row => row.GetInt64(0)) is not [var epoch]
            )
            {
                return store.Query("SELECT node FROM lease", [], row => row.GetString(0)).FirstOrDefault()
                    ?? throw new JournalException($"{store.Description} is damaged: it has no lease.");
            }

            Epoch = epoch;
            taken();
            return null;
        }
        catch (JournalException)
        {
            store.ForgetConnections();
            if (Epoch != 0)
            {
                GiveUp();
            }

            throw;
        }
    }

    public string? Renew() => Extend(LeaseTerm.Term);

    public void GiveUp() => Extend(TimeSpan.Zero);

    private string? Extend(TimeSpan term)
    {
        try
        {
            bool isHeld = store.Query(ExtendIfHeld, [store.Writer, Epoch, term], _ => true) is [_];
            return isHeld ? null : "Another node has taken the lease on the journal.";
        }
        catch (JournalException error)
        {
            return error.Message;
        }
    }
}
