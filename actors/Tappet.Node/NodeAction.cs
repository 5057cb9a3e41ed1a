using Tappet.Field;

namespace Tappet.Node;

/// <summary>Something that a node asks of whatever runs it. Actions are carried out in the order given.</summary>
internal abstract record NodeAction
{
    /// <summary>Look that the journal is there, and take its lease if it has one.</summary>
    internal sealed record OpenJournal : NodeAction;

    internal sealed record RenewLease(long Session) : NodeAction;

    internal sealed record GiveUpLease : NodeAction;

    /// <summary>Run <see cref="NodePlan.CreateActor"/> on that actor's journal.</summary>
    internal sealed record StartActor(ActorHandle Actor) : NodeAction;

    internal sealed record Post(ActorHandle Actor, Stimulus Message) : NodeAction;

    /// <summary>
    /// Stop an actor once it has dealt with what it has been given, so that no command is left in doubt.
    /// </summary>
    internal sealed record HaltActor(ActorHandle Actor) : NodeAction;

    /// <summary>Stop an actor at once. Nothing that it does from now on has any effect.</summary>
    internal sealed record StopActor(ActorHandle Actor) : NodeAction;

    /// <summary>Every actor has recovered, so it is certain which earlier commands were written.</summary>
    internal sealed record ActorsReady(long Session) : NodeAction;

    internal sealed record SessionEnded(string Reason) : NodeAction;

    /// <summary>Answers <see cref="NodeInput.Stop"/>: no actor is left, and the lease is given up.</summary>
    internal sealed record Stopped : NodeAction;

    /// <summary>The packet is never changed afterwards. It may be lost, repeated or delayed.</summary>
    internal sealed record SendPacket(string Node, Packet Packet) : NodeAction;

    /// <summary>Give <see cref="NodeInput.TakeOutputs"/> as soon as real equipment can be told.</summary>
    internal sealed record OutputsDue : NodeAction;

    /// <summary>
    /// Tell real equipment. It obeys for <see cref="WiredField.OutputLife"/>, unless it knows a later epoch.
    /// </summary>
    /// <param name="Outputs">By their places in <see cref="WiringPlan.Outputs"/>.</param>
    internal sealed record Drive((int Place, byte Value)[] Outputs, long Epoch) : NodeAction;

    internal sealed record Answer(long Id, Outcome Outcome) : NodeAction;

    /// <summary>
    /// An actor has refused a command's order. Wording the reasons takes time, so it is left to the caller.
    /// </summary>
    internal sealed record Refuse(long Id, Board Board, int Actor, Order Order) : NodeAction;

    /// <summary>Another node has passed on a command.</summary>
    internal sealed record ExecuteForPeer(string Node, ulong Request, GivenCommand Command) : NodeAction;

    internal sealed record Show(News News) : NodeAction;

    /// <param name="Kind">A fixed word for programs to match on.</param>
    internal sealed record Log(
        Severity Severity,
        string Kind,
        string Message,
        params (string Name, object Value)[] Fields
    ) : NodeAction
    {
        public const string ContactLost = "contact-lost";
    }
}

internal enum Severity
{
    Note,
    Warning,

    /// <summary>A warning that comes again with every heartbeat.</summary>
    RepeatedWarning,
}
