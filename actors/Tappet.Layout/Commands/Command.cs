namespace Tappet.Layout.Commands;

/// <summary>One line of the command language, with its names resolved.</summary>
internal abstract record Command
{
    /// <summary>Sets the location of the names that follow.</summary>
    internal sealed record At(string Location) : Command;

    /// <summary>An order for an actor, which may refuse it.</summary>
    internal sealed record Operate(int Actor, Order Order) : Command;

    internal sealed record Press(int Actor, Item Button, TimeSpan For) : Command
    {
        public Order Down => new(Verbs.Press, Button);

        public Order Up => new(Verbs.LetGo, Button);
    }

    /// <summary>Crashes an actor and starts it again from its journal. Null is all of them.</summary>
    internal sealed record Restart(int? Actor) : Command;

    /// <summary>Cuts or mends the links between two parties. Each notices a cut when heartbeats stop.</summary>
    internal sealed record CutLink(Party One, Party Other, bool Cut) : Command;

    /// <summary>Holds up or lets through the messages one way. Nobody notices.</summary>
    internal sealed record DelayMessages(Party From, Party To, bool Delayed) : Command;

    internal sealed record Wait(TimeSpan For) : Command;

    /// <summary>Passes only if the command is refused.</summary>
    internal sealed record Refuse(Command Inner) : Command;

    /// <param name="State">The word that was written, which may stand for several values.</param>
    internal sealed record Expect(Item Item, string State, IReadOnlyList<string> Values, bool Negated) : Command
    {
        /// <summary>It is about the authority with this number, and <see cref="Item"/> is its area.</summary>
        public string? Number { get; init; }
    }

    /// <param name="State">"moving", "standing", "gone", "on" a track or "at" a signal.</param>
    internal sealed record ExpectTrain(string Train, string State, Item? Where, bool Negated) : Command;
}

/// <summary>Something done to the simulated field, rather than asked of the interlocking.</summary>
internal abstract record FieldCommand : Command
{
    /// <summary>Makes a track read occupied with no train on it, or stops doing so.</summary>
    internal sealed record Occupy(Item Track, bool Occupied) : FieldCommand;

    internal sealed record Fail(Item Item, bool Failed) : FieldCommand;

    /// <param name="Speed">
    /// In metres a second. Zero is a train that moves only when told, and null is line speed.
    /// </param>
    internal sealed record Enter(string Train, Item Signal, double Length, double? Speed) : FieldCommand;

    /// <summary>Gives a train an attribute that detectors look for, or takes it away.</summary>
    internal sealed record Describe(string Train, string Attribute, bool Has = true) : FieldCommand;

    internal sealed record Drive(string Train, Driving Action) : FieldCommand;

    /// <summary>Makes two trains of one, where it stands. Either may keep its name.</summary>
    internal sealed record Divide(string Train, string Front, string Rear, double FrontLength) : FieldCommand;

    /// <summary>Runs a train up to the one ahead, which keeps its name and direction.</summary>
    internal sealed record Couple(string Train, string Standing) : FieldCommand;

    internal sealed record SetClock(TimeOnly Time) : FieldCommand;
}

internal enum Driving
{
    /// <summary>Its head goes just onto the next track.</summary>
    Move,

    /// <summary>Its head goes to the end of the track that it is on.</summary>
    DrawUp,

    /// <summary>It goes just far enough for its tail to leave the track that it is on.</summary>
    Inch,

    /// <summary>Its tail becomes its head.</summary>
    Reverse,

    /// <summary>Having once seen a signal at proceed, it passes it however much later.</summary>
    CannotStop,

    /// <summary>As <see cref="Move"/>, past a signal at stop. Only an authority makes that safe.</summary>
    Pass,

    Remove,
}

/// <summary>One end of some links: an actor, all the actors of a location, or everyone.</summary>
internal sealed record Party(Item? Equipment, string? Location)
{
    public static Party Everyone { get; } = new(null, null);

    public bool Includes(Machine machine) =>
        (Equipment is null || Equipment == machine.Item) && (Location is null || Location == machine.Item.Location);

    /// <summary>Whether a link runs from this party to the other. Links within a party do not.</summary>
    public bool Reaches(Party other, Machine from, Machine to) =>
        Includes(from) && other.Includes(to) && (this == Everyone || other != Everyone || !Includes(to));
}

/// <summary>A line is not in the language, or names something that the railway does not have.</summary>
/// <param name="column">Where in the line the trouble starts, from 1.</param>
internal sealed class NotUnderstoodException(int column, string message, string? suggestion = null) : Exception(message)
{
    public int Column { get; } = column;

    public string? Suggestion { get; } = suggestion;
}
