using Akka.Actor;
using Akka.Persistence;

namespace Tappet.Runtime;

/// <summary>
/// Gives an <see cref="ActorCore"/> a mailbox and a journal. After any fault it stops rather than restarts, since its
/// node must first make everything that it drove safe.
/// </summary>
internal sealed class JournalledActor(string persistenceId, ActorCore core, IWiring wiring) : UntypedPersistentActor
{
    private readonly List<Entry> recovered = [];
    private Exception? fault;

    public override string PersistenceId => persistenceId;

    /// <param name="scope">Goes before the actor's path, to keep apart runs that share a journal.</param>
    public static Props For(ActorCore core, IWiring wiring, string scope = "") =>
        Props.Create<JournalledActor>(scope + core.Path, core, wiring);

    protected override void OnRecover(object message)
    {
        if (message is RecoveryCompleted)
        {
            core.Recover(recovered);
            recovered.Clear();
        }
        else
        {
            recovered.Add((Entry)(message is SnapshotOffer offer ? offer.Snapshot : message));
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case Halt:
                Context.Stop(Self);
                break;
            case SaveSnapshotSuccess or SaveSnapshotFailure:
                // A snapshot that could not be saved costs only time at the next start.
                break;
            default:
                Step((Stimulus)message);
                break;
        }
    }

    protected override bool AroundReceive(Receive receive, object message)
    {
        try
        {
            return base.AroundReceive(receive, message);
        }
        catch (Exception error)
        {
            Fail(error);
            return true;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail("read", reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail("written", cause);

    /// <summary>Akka would carry on, with the state ahead of the journal.</summary>
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        Fail("written", cause);

    protected override void PostStop() => wiring.Stopped(fault);

    /// <summary>Akka gives it no other message until the entry, if there is one, is durable.</summary>
    private void Step(Stimulus message)
    {
        var (entry, report) = core.Step(message, wiring.Now, wiring.TimeOfDay);
        if (report is not null)
        {
            wiring.Report(report);
        }

        if (entry is not null)
        {
            Persist(entry, _ => Stored());
        }
    }

    private void Stored()
    {
        var (report, snapshot) = core.Stored(LastSequenceNr);
        Metrics.Entries.Add(1);
        if (report is not null)
        {
            wiring.Report(report);
        }

        if (snapshot is not null)
        {
            SaveSnapshot(snapshot);
        }
    }

    private void Fail(string how, Exception cause) =>
        Fail(
            new JournalException(
                $"The journal cannot be {how}: {cause.GetBaseException().Message.TrimEnd('.')}.",
                cause
            )
        );

    private void Fail(Exception error)
    {
        fault ??= error;
        Context.Stop(Self);
    }
}

/// <summary>
/// Stops an actor once its earlier messages are dealt with. A poison pill would overtake those that wait for a write.
/// </summary>
internal sealed record Halt;
