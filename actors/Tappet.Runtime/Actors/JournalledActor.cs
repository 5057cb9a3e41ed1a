using Akka.Actor;
using Akka.Persistence;

namespace Tappet.Runtime;

/// <summary>
/// An actor that persists, then acts. After any fault it stops rather than restarts,
/// since its wiring must first make everything that it drove safe.
/// </summary>
internal abstract class JournalledActor<TEffects>(string persistenceId, IWiring<TEffects> wiring)
    : UntypedPersistentActor
{
    public const int SnapshotEvery = 200;

    private int incarnation;
    private Exception? fault;

    public override string PersistenceId => persistenceId;

    protected TimeSpan Now => wiring.Now;

    protected DateTimeOffset TimeOfDay => wiring.TimeOfDay;

    protected int NextIncarnation => incarnation + 1;

    protected abstract void Recover(Entry entry);

    /// <summary>An entry from which <see cref="Recover"/> gives the present state.</summary>
    protected abstract Entry Everything();

    protected abstract void Step(object message);

    /// <summary>Ends a step. No other message is taken until the entry, if there is one, is durable.</summary>
    protected void Commit(Entry? entry, TEffects effects)
    {
        if (entry is null)
        {
            wiring.Act(effects);
            return;
        }

        entry.When = wiring.TimeOfDay;
        Persist(entry, _ =>
        {
            incarnation = Math.Max(incarnation, entry.Incarnation);
            wiring.Act(effects);
            Metrics.Entries.Add(1);
            if (LastSequenceNr % SnapshotEvery == 0)
            {
                var snapshot = Everything();
                snapshot.Time = entry.Time;
                snapshot.Incarnation = incarnation;
                SaveSnapshot(snapshot);
            }
        });
    }

    protected sealed override void OnRecover(object message)
    {
        if (message is not RecoveryCompleted)
        {
            var entry = (Entry)(message is SnapshotOffer offer ? offer.Snapshot : message);
            incarnation = Math.Max(incarnation, entry.Incarnation);
            Recover(entry);
        }
    }

    protected sealed override void OnCommand(object message)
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
                Step(message);
                break;
        }
    }

    protected sealed override bool AroundReceive(Receive receive, object message)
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

    protected sealed override void OnRecoveryFailure(Exception reason, object? message = null) => Fail("read", reason);

    protected sealed override void OnPersistFailure(Exception cause, object @event, long sequenceNr) =>
        Fail("written", cause);

    /// <summary>Akka would carry on, with the state ahead of the journal.</summary>
    protected sealed override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        Fail("written", cause);

    protected sealed override void PostStop() => wiring.Stopped(fault);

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
