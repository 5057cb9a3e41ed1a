namespace Tappet.Node;

/// <summary>
/// Keeps a node working when it may: it takes the lease, starts a session, keeps the lease while that lasts, and after
/// any failure waits for the session's actors to go and begins again.
/// </summary>
internal sealed class SessionSupervisor(NodePlan plan, Outbox outbox, ClusterLinks? cluster, WiredField? wiring)
{
    public const string Stopping = "Tappet is stopping.";

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(1);

    private Stage stage = Stage.Idle;
    private Session? session;
    private long sessions;
    private LeaseTerm? lease;
    private TimeSpan askedAt;

    /// <summary>The next attempt, or while it works the next renewal.</summary>
    private TimeSpan nextAskAt = TimeSpan.MaxValue;

    private enum Stage
    {
        /// <summary>It has not been started, is waiting to try again, or has stopped.</summary>
        Idle,
        OpeningJournal,

        /// <summary>It has a session, which may have ended but not yet lost all its actors.</summary>
        InSession,
        GivingUpLease,
    }

    public bool IsStopping { get; private set; }

    /// <summary>Null unless one has begun and has not ended.</summary>
    public Session? Current => session is { HasEnded: false } ? session : null;

    public void Take(NodeInput input)
    {
        switch (input)
        {
            case NodeInput.Start:
                OpenJournal();
                break;
            case NodeInput.Stop:
                Stop();
                break;
            case NodeInput.JournalOpened opened:
                Begin(opened.Epoch);
                break;
            case NodeInput.LeaseHeldBy holder:
                outbox.ShowStatus(new(Health.Standby, $"Node {holder.Node} holds the lease."));
                TryAgainAfter(LeaseTerm.BetweenRenewals);
                break;
            case NodeInput.JournalUnusable unusable:
                outbox.ShowStatus(new(Health.Stopped, unusable.Reason));
                TryAgainAfter(plan.NeedsLease ? LeaseTerm.BetweenRenewals : BetweenAttempts);
                break;
            case NodeInput.LeaseRenewal renewal when renewal.Session == Current?.Number:
                TakeRenewal(renewal.Problem);
                break;
            case NodeInput.LeaseGivenUp:
                TryAgainAfter(BetweenAttempts);
                break;
            case NodeInput.BeginWork begin when begin.Session == Current?.Number:
                Current.BeginWork();
                break;
            case NodeInput.EndSession end when end.Session == Current?.Number:
                Current.End(end.Reason);
                break;
        }
    }

    public void CheckDeadlines()
    {
        if (Current is not null && lease is not null && outbox.HasCome(lease.EndsAt))
        {
            Current.End("The lease on the journal could not be renewed in time.");
        }

        if (!outbox.HasCome(nextAskAt))
        {
            return;
        }

        nextAskAt = TimeSpan.MaxValue;
        if (stage == Stage.Idle)
        {
            OpenJournal();
        }
        else if (Current is not null)
        {
            askedAt = outbox.Now;
            outbox.Add(new NodeAction.RenewLease(Current.Number));
        }
    }

    /// <summary>Is called after every input.</summary>
    public void Review()
    {
        Current?.Review();

        // Two incarnations of one actor must never write together, so the next session waits for the last of these.
        if (stage == Stage.InSession && session is { HasEnded: true, HasActors: false })
        {
            session = null;
            Release();
        }
    }

    private void OpenJournal()
    {
        stage = Stage.OpeningJournal;
        askedAt = outbox.Now;
        outbox.Add(new NodeAction.OpenJournal());
    }

    private void Begin(long epoch)
    {
        if (IsStopping)
        {
            Release();
            return;
        }

        stage = Stage.InSession;
        if (plan.NeedsLease)
        {
            lease = new(epoch, askedAt);
            outbox.CheckBy(lease.EndsAt);
            outbox.ShowStatus(new(Health.Starting));
            AskAfter(LeaseTerm.BetweenRenewals);
        }

        session = new Session(++sessions, epoch, plan, outbox, cluster, wiring);
        session.Start();
    }

    private void TakeRenewal(string? problem)
    {
        if (problem is not null)
        {
            Current?.End(problem);
            return;
        }

        lease = lease?.Renewed(askedAt, outbox.Now);
        AskAfter(LeaseTerm.BetweenRenewals);
    }

    private void Release()
    {
        lease = null;
        if (plan.NeedsLease)
        {
            stage = Stage.GivingUpLease;
            outbox.Add(new NodeAction.GiveUpLease());
        }
        else
        {
            TryAgainAfter(BetweenAttempts);
        }
    }

    private void Stop()
    {
        IsStopping = true;
        Current?.End(Stopping);
        if (stage == Stage.Idle)
        {
            TryAgainAfter(TimeSpan.Zero);
        }
    }

    private void TryAgainAfter(TimeSpan delay)
    {
        stage = Stage.Idle;
        if (IsStopping)
        {
            nextAskAt = TimeSpan.MaxValue;
            outbox.Add(new NodeAction.Stopped());
        }
        else
        {
            AskAfter(delay);
        }
    }

    private void AskAfter(TimeSpan delay)
    {
        nextAskAt = outbox.Now + delay;
        outbox.CheckBy(nextAskAt);
    }
}
