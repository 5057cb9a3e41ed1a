using Tappet.Layout.Commands;

namespace Tappet.Node;

/// <summary>Anything that happens to a node.</summary>
internal abstract record NodeInput
{
    /// <summary>The node is to work, and to try again whenever it cannot.</summary>
    internal sealed record Start : NodeInput;

    /// <summary>It is to stop for good, and then give <see cref="NodeAction.Stopped"/>.</summary>
    internal sealed record Stop : NodeInput;

    /// <summary>The time in <see cref="NodeCore.WakeAt"/> has come. An early or repeated one does no harm.</summary>
    internal sealed record Wake : NodeInput
    {
        public static Wake Instance { get; } = new();
    }

    /// <summary>
    /// Answers <see cref="NodeAction.OpenJournal"/>: the journal is there, and is this node's to write.
    /// </summary>
    /// <param name="Epoch">That of the lease, or zero if none is needed.</param>
    internal sealed record JournalOpened(long Epoch) : NodeInput;

    /// <summary>Answers <see cref="NodeAction.OpenJournal"/>: another node has the lease.</summary>
    internal sealed record LeaseHeldBy(string Node) : NodeInput;

    /// <summary>Answers <see cref="NodeAction.OpenJournal"/>: the journal cannot be used.</summary>
    internal sealed record JournalUnusable(string Reason) : NodeInput;

    /// <summary>Answers <see cref="NodeAction.RenewLease"/>.</summary>
    /// <param name="Problem">Null if it was renewed.</param>
    internal sealed record LeaseRenewal(long Session, string? Problem) : NodeInput;

    /// <summary>Answers <see cref="NodeAction.GiveUpLease"/>, whether or not the store could be told.</summary>
    internal sealed record LeaseGivenUp : NodeInput;

    /// <summary>Answers <see cref="NodeAction.ActorsReady"/>: signals may clear, and commands are taken.</summary>
    internal sealed record BeginWork(long Session) : NodeInput;

    /// <summary>The journal has failed in a way that no actor would notice.</summary>
    internal sealed record EndSession(long Session, string Reason) : NodeInput;

    /// <summary>An actor has let out the effects of its oldest message.</summary>
    internal sealed record ActorReported(ActorHandle Actor, ActorReport Report) : NodeInput;

    /// <param name="Fault">
    /// A <see cref="JournalException"/>, a broken assertion, or null if it was told to stop.
    /// </param>
    internal sealed record ActorStopped(ActorHandle Actor, Exception? Fault) : NodeInput;

    /// <summary>A copy of a link message has turned up. Links take nothing on trust, so it may be of any age.</summary>
    internal sealed record StrayMessage(LinkMessage Message) : NodeInput;

    /// <summary>A command for this node's own actors or field.</summary>
    /// <param name="Session">The one that the caller knows to be working. Any other takes no command from it.</param>
    /// <param name="Record">Is journalled with the step that completes the command.</param>
    internal sealed record Execute(long Id, long Session, Command Command, GivenCommand Record) : NodeInput;

    /// <summary>A command for the node that is working another territory.</summary>
    /// <param name="Lasting">How long the command itself takes.</param>
    internal sealed record Forward(long Id, Territory Territory, GivenCommand Command, TimeSpan Lasting) : NodeInput;

    /// <summary>Answers <see cref="NodeAction.ExecuteForPeer"/>.</summary>
    internal sealed record AnswerPeer(string Node, ulong Request, Outcome Outcome) : NodeInput;

    internal sealed record PacketReceived(Packet Packet) : NodeInput;

    /// <summary>Why another node's packets never arrive. It stands until one does.</summary>
    internal sealed record PeerTurnedAway(string Node, string Objection) : NodeInput;

    /// <summary>
    /// Whether it has joined Akka's cluster, which the others are told so that they can join through it.
    /// </summary>
    internal sealed record Membership(bool IsMember) : NodeInput;

    /// <summary>Real equipment has given the values of consecutive inputs, whether changed or repeated.</summary>
    /// <param name="First">A place in <see cref="WiringPlan.Inputs"/>.</param>
    internal sealed record InputsHeard(int First, byte[] Values) : NodeInput;

    /// <summary>A mark that the node sent itself through the field's carrier has come back.</summary>
    internal sealed record MarkReturned(TimeSpan SentAt) : NodeInput;

    /// <summary>What is wrong with the connection to real equipment, or null once it is made.</summary>
    internal sealed record WiringFault(string? Reason) : NodeInput;

    /// <summary>
    /// Outputs can be sent now. They are decided only then, so a node that was frozen sends nothing that it decided
    /// before.
    /// </summary>
    internal sealed record TakeOutputs(int Most) : NodeInput;
}
