namespace Tappet.Runtime;

/// <summary>Keeps a lease that has been taken by a command other than "node", and gives it up when disposed.</summary>
internal sealed class HeldLease : IAsyncDisposable
{
    private readonly PeriodicTimer renewals = new(LeaseTerm.BetweenRenewals);
    private readonly ILease lease;
    private readonly Task renewing;

    public HeldLease(ILease lease)
    {
        this.lease = lease;
        renewing = RenewAsync();
    }

    public async ValueTask DisposeAsync()
    {
        renewals.Dispose();
        await renewing;
        lease.GiveUp();
    }

    /// <summary>If a renewal fails and another takes the lease, the journal refuses this process's writes.</summary>
    private async Task RenewAsync()
    {
        while (await renewals.WaitForNextTickAsync())
        {
            lease.Renew();
        }
    }
}
