namespace Tappet.Runtime;

/// <summary>A journal in PostgreSQL, which the nodes of a standby pair share, with its lease.</summary>
internal sealed class PostgresJournal : IJournalReader
{
    private readonly PostgresStore store;
    private readonly Edition edition;
    private bool exists;

    public PostgresJournal(PostgresStore store, Edition edition, string node)
    {
        this.store = store;
        this.edition = edition;
        Lease = new PostgresLease(store, node, Prepare, Upgrade);
    }

    /// <summary>Whoever takes it upgrades the journal, if that is needed.</summary>
    public ILease Lease { get; }

    /// <summary>Is told each thing that an upgrade did, in whole sentences.</summary>
    public Action<string>? Upgraded { get; init; }

    /// <summary>Null is all that there are.</summary>
    public IReadOnlyList<Migration>? Migrations { get; init; }

    /// <summary>The server refuses any write that it would not keep.</summary>
    public string? Loss => null;

    /// <summary>
    /// Finds at once whatever waiting would not mend. A server that cannot be used yet is tried again with the lease.
    /// </summary>
    /// <exception cref="JournalException">
    /// The journal is damaged, belongs to something else, or is a newer version's.
    /// </exception>
    public void Open()
    {
        try
        {
            Prepare();
        }
        catch (JournalException error) when (error.InnerException is not null)
        {
            store.ForgetConnections();
        }
    }

    public IEnumerable<JournalRow> Rows(bool latestFirst) =>
        latestFirst ? new PostgresContents(store).RowsBackwards() : new PostgresContents(store).Rows();

    public IEnumerable<JournalRow> KeyedRows() => new PostgresContents(store).KeyedRows();

    /// <summary>It is made only once, so one that has been dropped is not silently begun again.</summary>
    private void Prepare()
    {
        if (!exists)
        {
            store.Create(edition);
            Examine(new PostgresContents(store));
            exists = true;
        }
    }

    private void Examine(PostgresContents contents)
    {
        if (JournalRailway.EarlierEdition(contents, edition.Railway) is { } earlier)
        {
            throw new JournalException(
                $"{contents.Description} has the earlier built-in data of {earlier.Name}, "
                    + "and could not be reached when this node chose its data. Start this node again."
            );
        }

        var upgrade = new JournalUpgrade(contents, edition, Migrations);
        contents.CheckLease();
        if (upgrade.EntryCount <= JournalFile.MostReadWhole)
        {
            _ = contents.Rows().Count();
        }
    }

    /// <summary>The journal may have been upgraded, amended or restored since this node last looked.</summary>
    private void Upgrade()
    {
        var contents = new PostgresContents(store);
        if (contents.Header.IsExactly(edition))
        {
            return;
        }

        // Were the lease to run out, two nodes could take a long upgrade from each other for ever.
        using var renewals = new Timer(_ => Lease.Renew(), null, LeaseTerm.BetweenRenewals, LeaseTerm.BetweenRenewals);
        var upgrade = new JournalUpgrade(contents, edition, Migrations);
        using var connection = PostgresStore.Guard(store.Connect);
        upgrade.Write(connection, TimeProvider.System.GetUtcNow());
        foreach (string note in upgrade.Notes)
        {
            Upgraded?.Invoke(note);
        }
    }
}
