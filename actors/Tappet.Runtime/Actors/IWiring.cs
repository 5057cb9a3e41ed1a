namespace Tappet.Runtime;

/// <summary>All that one incarnation of an actor is connected to.</summary>
internal interface IWiring
{
    /// <summary>For timers. It never goes back.</summary>
    TimeSpan Now { get; }

    /// <summary>With the local offset, for the register and the field's time switches.</summary>
    DateTimeOffset TimeOfDay { get; }

    /// <summary>Is called once for each message, in their order, when what the message changed is durable.</summary>
    void Report(ActorReport report);

    /// <inheritdoc cref="NodeInput.ActorStopped"/>
    void Stopped(Exception? fault);
}
