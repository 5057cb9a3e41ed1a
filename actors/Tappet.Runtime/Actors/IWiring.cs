namespace Tappet.Runtime;

/// <summary>All that one incarnation of an actor is connected to.</summary>
internal interface IWiring<in TEffects>
{
    /// <summary>For timers. It never goes back.</summary>
    TimeSpan Now { get; }

    /// <summary>For the register, and the field's time switches.</summary>
    DateTimeOffset TimeOfDay { get; }

    /// <summary>Is called once for each message, in their order, when what the message changed is durable.</summary>
    void Act(TEffects effects);

    /// <param name="fault">
    /// A <see cref="JournalException"/>, a broken assertion, or null if it was told to stop.
    /// </param>
    void Stopped(Exception? fault);
}
