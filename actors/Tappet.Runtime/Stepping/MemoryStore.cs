using System.Collections.Concurrent;
using System.Collections.Immutable;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Journal;
using Akka.Persistence.Snapshot;

namespace Tappet.Runtime;

/// <summary>
/// A journal and snapshot store in memory. Unlike Akka's own, it keeps serialized bytes and can drop a finished run.
/// </summary>
internal sealed class MemoryStore : IExtension
{
    private const string NeverDeleted = "History is never deleted.";

    private readonly ConcurrentDictionary<string, History> histories = [];

    public static Config Settings { get; } =
        $$"""
            akka.persistence {
              journal.plugin = tappet.memory-journal
              snapshot-store.plugin = tappet.memory-snapshots
            }
            tappet {
              inline.type = "{{ActorSystems.NameOf<InlineDispatcher.Factory>()}}"
              memory-journal {
                class = "{{ActorSystems.NameOf<Journal>()}}"
                plugin-dispatcher = tappet.inline
                replay-filter.mode = off
              }
              memory-snapshots { class = "{{ActorSystems.NameOf<Snapshots>()}}", plugin-dispatcher = tappet.inline }
            }
            """;

    public static MemoryStore Of(ActorSystem system) => system.WithExtension<MemoryStore, Provider>();

    public IEnumerable<Entry> Read(string persistenceId) => this[persistenceId].Events.Select(Decode);

    public void Drop(string persistenceId) => histories.TryRemove(persistenceId, out _);

    private History this[string persistenceId] => histories.GetOrAdd(persistenceId, _ => new History());

    private static Entry Decode(byte[] bytes) => Entries.Decode(bytes, Entries.Manifest);

    private sealed class History
    {
        public List<byte[]> Events { get; } = [];

        public (SnapshotMetadata Metadata, byte[] Bytes)? Snapshot { get; set; }
    }

    private sealed class Provider : ExtensionIdProvider<MemoryStore>
    {
        public override MemoryStore CreateExtension(ExtendedActorSystem system) => new();
    }

    private sealed class Journal : AsyncWriteJournal
    {
        private readonly MemoryStore store = Of(Context.System);
        private readonly Akka.Serialization.Serializer serializer = Context.System.Serialization.FindSerializerForType(
            typeof(Entry)
        );

        public override Task ReplayMessagesAsync(
            IActorContext context,
            string persistenceId,
            long fromSequenceNr,
            long toSequenceNr,
            long max,
            Action<IPersistentRepresentation> recoveryCallback
        )
        {
            var events = store[persistenceId].Events;
            for (long number = fromSequenceNr; number <= toSequenceNr && number - fromSequenceNr < max; number++)
            {
                recoveryCallback(new Persistent(Decode(events[(int)number - 1]), number, persistenceId));
            }

            return Task.CompletedTask;
        }

        public override Task<long> ReadHighestSequenceNrAsync(
            string persistenceId,
            long fromSequenceNr,
            CancellationToken cancellationToken
        ) => Task.FromResult((long)store[persistenceId].Events.Count);

        protected override Task<IImmutableList<Exception>?> WriteMessagesAsync(
            IEnumerable<AtomicWrite> messages,
            CancellationToken cancellationToken
        )
        {
            var writes = messages.SelectMany(write => (IEnumerable<IPersistentRepresentation>)write.Payload);
            foreach (var written in writes)
            {
                store[written.PersistenceId].Events.Add(serializer.ToBinary(written.Payload));
            }

            return Task.FromResult<IImmutableList<Exception>?>(null);
        }

        protected override Task DeleteMessagesToAsync(
            string persistenceId,
            long toSequenceNr,
            CancellationToken cancellationToken
        ) => throw new NotSupportedException(NeverDeleted);
    }

    private sealed class Snapshots : SnapshotStore
    {
        private readonly MemoryStore store = Of(Context.System);

        protected override Task<SelectedSnapshot?> LoadAsync(
            string persistenceId,
            SnapshotSelectionCriteria criteria,
            CancellationToken cancellationToken
        ) =>
            Task.FromResult(
                store[persistenceId].Snapshot is var (metadata, bytes)
                    ? new SelectedSnapshot(metadata, Decode(bytes))
                    : null
            );

        protected override Task SaveAsync(
            SnapshotMetadata metadata,
            object snapshot,
            CancellationToken cancellationToken
        )
        {
            store[metadata.PersistenceId].Snapshot = (metadata, Entries.Encode((Entry)snapshot));
            return Task.CompletedTask;
        }

        protected override Task DeleteAsync(SnapshotMetadata metadata, CancellationToken cancellationToken) =>
            throw new NotSupportedException(NeverDeleted);

        protected override Task DeleteAsync(
            string persistenceId,
            SnapshotSelectionCriteria criteria,
            CancellationToken cancellationToken
        ) => throw new NotSupportedException(NeverDeleted);
    }
}
