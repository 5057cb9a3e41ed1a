using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Configuration;
using Akka.Event;
using Akka.Remote;
using Akka.Remote.Transport.DotNetty;
using Google.Protobuf;

namespace Tappet.Runtime;

/// <summary>
/// Carries packets between nodes on Akka.Cluster, where a node's roles are its locations. It has an actor system of its
/// own, which is replaced if Akka ever gives it up, so nothing that happens to the cluster can stop a yard from
/// working. Packets do not wait for membership, and no member is ever downed for being unreachable.
/// </summary>
/// <param name="addresses">Where each node is reached, this one included.</param>
/// <param name="trust">Null for plain TCP.</param>
internal sealed class Transport(
    string name,
    IReadOnlyList<string> roles,
    IReadOnlyDictionary<string, HostPort> addresses,
    HostPort listen,
    Trust? trust,
    LogQueue log
) : IAsyncDisposable
{
    private const string SystemName = "tappet";

    /// <summary>Other nodes send to this name, so it is part of the wire protocol and must not change.</summary>
    private const string ReceiverName = "exchange";

    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource closing = new();
    private volatile Dictionary<string, ActorSelection>? receivers;
    private volatile ClusterPort? port;
    private volatile bool isQuarantined;
    private ActorSystem? system;
    private Task membership = Task.CompletedTask;

    private bool IsOutOfCluster =>
        system is null || system.WhenTerminated.IsCompleted || isQuarantined || Cluster.Get(system).IsTerminated;

    /// <exception cref="IOException">It cannot listen.</exception>
    public void Listen()
    {
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(Settings()));
        try
        {
            if (trust is not null)
            {
                setup = setup.And(new DotNettySslSetup(trust.Own, false, true, IsTrusted));
            }

            system = ActorSystem.Create(SystemName, setup);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new IOException(
                $"Cannot listen for other nodes on {listen}: {error.GetBaseException().Message.TrimEnd('.')}.",
                error
            );
        }

        // Akka shuts down when a node that it calls has a bad certificate, so one stranger could cut this node off from
        // all the rest. Its shutdown runs only once, and is used up here on a last phase that has been made to do
        // nothing.
        _ = CoordinatedShutdown
            .Get(system)
            .Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);
        isQuarantined = false;
        var receiver = system.ActorOf(Props.Create(() => new Receiver(this)), ReceiverName);
        system.EventStream.Subscribe(receiver, typeof(ThisActorSystemQuarantinedEvent));
        receivers = addresses.Keys.ToDictionary(
            node => node,
            node => system.ActorSelection(new RootActorPath(AddressOf(node)) / "user" / ReceiverName)
        );
    }

    public void Serve(ClusterPort served)
    {
        port = served;
        membership = Task.Run(() => KeepMembershipAsync(served));
    }

    public void Send(string node, Packet packet) => receivers?[node].Tell(packet.ToByteArray(), ActorRefs.NoSender);

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await membership;
        await StopAsync();
        closing.Dispose();
    }

    private Address AddressOf(string node) =>
        Address.Parse($"akka.{(trust is null ? "tcp" : "ssl.tcp")}://{SystemName}@{addresses[node]}");

    private async Task StopAsync()
    {
        receivers = null;
        await (system?.Terminate() ?? Task.CompletedTask);
        system = null;
    }

    private async Task KeepMembershipAsync(ClusterPort served)
    {
        using var checks = new PeriodicTimer(BetweenChecks);
        using var stop = closing.Token.Register(checks.Dispose);
        while (await checks.WaitForNextTickAsync())
        {
            try
            {
                if (IsOutOfCluster)
                {
                    served.NoteMembership(false);
                    log.WarnOnce("rejoining", "This node has been put out of the cluster, and is joining it afresh.");
                    await StopAsync();
                    Listen();
                }

                Join(Cluster.Get(system!), served);
            }
            catch (IOException error)
            {
                log.WarnOnce("cannot-listen", error.Message);
            }
        }
    }

    /// <summary>
    /// Any member will do as a seed. A cluster is founded only when every node is heard to be in none, so there are
    /// never two.
    /// </summary>
    private void Join(Cluster cluster, ClusterPort served)
    {
        bool isMember = cluster.State.Members.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress);
        served.NoteMembership(isMember);
        var nodes = served.Nodes();
        if (isMember || nodes.Count == 0)
        {
            return;
        }

        var members = nodes.Where(node => node.IsMember).ToArray();
        if (members.Length > 0)
        {
            cluster.Join(AddressOf(members[Random.Shared.Next(members.Length)].Name));
        }
        else if (nodes[0].Name == name && nodes.All(node => node.State is PeerState.Working or PeerState.Idle))
        {
            cluster.Join(cluster.SelfAddress);
        }
    }

    /// <param name="peer">An Akka address if this node is calling, and a socket's if it is being called.</param>
    private bool IsTrusted(
        X509Certificate2? certificate,
        X509Chain? chain,
        string peer,
        SslPolicyErrors errors,
        ILoggingAdapter akkaLog
    )
    {
        string? called = addresses.Keys.FirstOrDefault(node =>
            peer.EndsWith($"@{addresses[node]}", StringComparison.OrdinalIgnoreCase)
        );
        bool isCalling = peer.Contains('@');
        string[] hosts =
        [
            .. addresses
                .Where(each => isCalling ? each.Key == called : each.Key != name)
                .Select(each => each.Value.Host)
                .Distinct(),
        ];
        if (trust!.Objection(certificate, hosts) is not { } objection)
        {
            return true;
        }

        string who = called is null ? "A caller" : $"Node {called}";
        string message = $"{who} is turned away, because its certificate {objection}.";
        log.WarnOnce("turned-away", message, ("peer", called ?? peer));
        if (called is not null)
        {
            port?.TurnAway(called, message);
        }

        return false;
    }

    private void LogBadPacket(Exception error) =>
        log.WarnOnce("bad-packet", $"A packet was dropped ({error.GetType().Name}: {error.Message}).");

    private Config Settings() =>
        ActorSystems.Settings(
            ConfigurationFactory.ParseString(
                $$"""
                akka {
                  actor.provider = cluster
                  coordinated-shutdown.terminate-actor-system = off
                  remote {
                    dot-netty.tcp {
                      hostname = {{JsonSerializer.Serialize(listen.Host)}}
                      port = {{listen.Port}}
                      public-hostname = {{JsonSerializer.Serialize(addresses[name].Host)}}
                      public-port = {{addresses[name].Port}}
                      enable-ssl = {{(trust is null ? "off" : "on")}}
                      connection-timeout = 3s
                      maximum-frame-size = 8MiB
                      batching.enabled = off
                      server-socket-worker-pool { pool-size-min = 1, pool-size-max = 1 }
                      client-socket-worker-pool { pool-size-min = 1, pool-size-max = 1 }
                    }

                    # A node sends only on a connection that it made itself, and whose host name it has therefore checked.
                    use-passive-connections = off

                    # A dead connection is replaced within seconds. Whether a node is silent is not decided here.
                    transport-failure-detector { heartbeat-interval = 1s, acceptable-heartbeat-pause = 4s }
                    retry-gate-closed-for = 500ms
                    handshake-timeout = 5s
                    shutdown-timeout = 2s
                    flush-wait-on-shutdown = 500ms
                    log-remote-lifecycle-events = off
                  }
                  cluster {
                    roles = {{JsonSerializer.Serialize(roles)}}
                    downing-provider-class = ""
                    run-coordinated-shutdown-when-down = off
                    log-info = off
                  }
                }
                """
            )
        );

    private sealed class Receiver(Transport transport) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is byte[] bytes)
            {
                transport.port?.Receive(Packet.Parser.ParseFrom(bytes));
            }

            transport.isQuarantined |= message is ThisActorSystemQuarantinedEvent;
        }

        /// <summary>A packet that cannot be understood is one more that was lost.</summary>
        protected override bool AroundReceive(Receive receive, object message)
        {
            try
            {
                return base.AroundReceive(receive, message);
            }
            catch (Exception error)
            {
                transport.LogBadPacket(error);
                return true;
            }
        }
    }
}
