using Tappet.Field;

namespace Tappet.Node;

/// <summary>
/// All that one node decides. It takes an input and the time, and gives what to do. It has no thread, lock, socket or
/// clock, so the Akka runtime and the simulated drills run the very same code.
/// </summary>
internal sealed class NodeCore
{
    private readonly Outbox outbox = new();
    private readonly SessionSupervisor supervisor;
    private readonly WiredField? wiring;

    /// <param name="run">Tells this process from any other that has had its name. It is never zero.</param>
    public NodeCore(NodePlan plan, ulong run)
    {
        Cluster = plan.Cluster is null ? null : new(plan.Cluster, run, plan.Bugs, outbox);
        wiring = plan.Wiring is null ? null : new(plan.Wiring, plan.Bugs, outbox);
        supervisor = new(plan, outbox, Cluster, wiring);
    }

    /// <summary>Null unless it is one node of a cluster.</summary>
    public ClusterLinks? Cluster { get; }

    /// <summary>When it must next be given <see cref="NodeInput.Wake"/>, or <see cref="TimeSpan.MaxValue"/>.</summary>
    public TimeSpan WakeAt => Cluster?.SendAt < outbox.CheckAt ? Cluster.SendAt : outbox.CheckAt;

    /// <summary>Every message to an actor has been dealt with.</summary>
    public bool IsQuiet => Session?.IsQuiet != false;

    /// <summary>It is working its locations, and its actors are keeping up.</summary>
    public bool IsReliable => Session?.IsReliable == true;

    /// <summary>What every actor last made known, or null while it neither works nor stands by.</summary>
    public Board? Board =>
        Session is { IsWorking: true } ? Session.Board
        : outbox.Status.Health == Health.Standby ? Cluster?.Board
        : null;

    private Session? Session => supervisor.Current;

    /// <param name="now">By a clock that does not follow the time of day.</param>
    public NodeAction[] Handle(NodeInput input, TimeSpan now)
    {
        // Deadlines go first, since the node may have been frozen for any time since its last input.
        outbox.Now = now;
        if (now >= outbox.CheckAt)
        {
            CheckDeadlines();
        }

        Take(input);
        supervisor.Review();
        wiring?.Review();
        Cluster?.Review();

        // Packets wait for a wake, so that all that one burst of steps has for a node goes together.
        if (input is NodeInput.Wake)
        {
            Cluster?.SendDue();
        }

        return outbox.TakeActions();
    }

    private void CheckDeadlines()
    {
        outbox.ForgetDeadlines();
        supervisor.CheckDeadlines();
        wiring?.CheckDeadlines();
        Cluster?.CheckDeadlines();
        Session?.CheckDeadlines();
    }

    private void Take(NodeInput input)
    {
        switch (input)
        {
            case NodeInput.Wake:
                break;
            case NodeInput.ActorReported reported:
                reported.Actor.Reported(reported.Report);
                break;
            case NodeInput.PacketReceived received:
                Cluster?.Receive(received.Packet);
                break;
            case NodeInput.InputsHeard heard:
                wiring?.Hear(heard.First, heard.Values);
                break;
            case NodeInput.MarkReturned mark:
                wiring?.Mark(mark.SentAt);
                break;
            case NodeInput.TakeOutputs take:
                wiring?.SendDue(take.Most);
                break;
            case NodeInput.WiringFault fault:
                wiring?.NoteFault(fault.Reason);
                break;
            case NodeInput.Execute execute when Session is { IsWorking: true } && Session.Number == execute.Session:
                Session.Commands.Run(execute);
                break;
            case NodeInput.Execute execute:
                outbox.Add(new NodeAction.Answer(execute.Id, Outcome.Unavailable(outbox.Status)));
                break;
            case NodeInput.Forward forward when supervisor.IsStopping:
                outbox.Add(
                    new NodeAction.Answer(forward.Id, new(CommandStatus.Unavailable, [SessionSupervisor.Stopping]))
                );
                break;
            case NodeInput.Forward forward:
                Cluster?.Forward(forward);
                break;
            case NodeInput.AnswerPeer answer:
                Cluster?.Answer(answer);
                break;
            case NodeInput.PeerTurnedAway peer:
                Cluster?.TurnAway(peer.Node, peer.Objection);
                break;
            case NodeInput.Membership membership:
                Cluster?.IsMember = membership.IsMember;
                break;
            case NodeInput.StrayMessage stray:
                Session?.Router.Send(stray.Message);
                break;
            case NodeInput.ActorStopped stopped:
                stopped.Actor.Stopped(stopped.Fault);
                break;
            default:
                supervisor.Take(input);
                break;
        }
    }
}
