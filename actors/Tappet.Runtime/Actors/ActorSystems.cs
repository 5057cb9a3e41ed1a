using Akka.Actor;
using Akka.Configuration;

namespace Tappet.Runtime;

/// <summary>The Akka settings that hold whichever journal is used.</summary>
internal static class ActorSystems
{
    /// <param name="store">Names the journal and snapshot store, and sets them up.</param>
    public static ActorSystem Create(Config store) => ActorSystem.Create("tappet", Settings(store));

    public static Config Settings(Config store) =>
        store.WithFallback(
            $$"""
            akka {
              # Akka would log to standard output, which is for results. Every fault reaches the actor's wiring.
              loglevel = off
              stdout-loglevel = off
              log-dead-letters = off
              log-dead-letters-during-shutdown = off
              coordinated-shutdown.run-by-clr-shutdown-hook = off
              coordinated-shutdown.run-by-actor-system-terminate = off

              # No deadline of the railway's is kept by Akka's scheduler, so it need not wake often.
              scheduler.tick-duration = 100ms

              actor {
                guardian-supervisor-strategy = "Akka.Actor.StoppingSupervisorStrategy"
                serializers.entry = "{{NameOf<EntrySerializer>()}}"
                serialization-bindings { "{{NameOf<Entry>()}}" = entry }
                serialization-settings.allow-unregistered-types = false
              }

              persistence.journal-plugin-fallback.replay-filter.mode = fail
            }
            """
        );

    public static string NameOf<T>() => $"{typeof(T).FullName}, {typeof(T).Assembly.GetName().Name}";
}
