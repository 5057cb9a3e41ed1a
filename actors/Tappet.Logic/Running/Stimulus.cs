namespace Tappet.Logic;

/// <summary>Anything that happens to an actor. A <see cref="LinkMessage"/> is one too.</summary>
internal abstract record Stimulus
{
    /// <summary>A field input has changed.</summary>
    internal sealed record Sensed(Variable Input, byte Value) : Stimulus;

    /// <summary>A person has given an order.</summary>
    internal sealed record Ordered(Order Order) : Stimulus;

    /// <summary>A peer has missed its heartbeats or has stopped, so nothing that it said can be relied on.</summary>
    internal sealed record Silence(int Peer) : Stimulus;

    /// <summary>The time in <see cref="Effects.WakeAt"/> has come. An early or repeated one does no harm.</summary>
    internal sealed record Wake : Stimulus;
}
