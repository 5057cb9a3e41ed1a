using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>
/// The railway after some commands, all of which were accepted and kept to the assumptions. It never changes.
/// </summary>
internal sealed class Trial : IControllerObserver
{
    private readonly Playbook book;
    private readonly History? history;
    private readonly Func<Variable, byte> read;
    private bool brokeAssumption;
    private int fired;
    private TimeSpan firedAt;

    /// <exception cref="RestlessException">The actors never come to rest.</exception>
    public Trial(Playbook book, Railway railway)
    {
        this.book = book;

        // A copy leaves behind the wakes that every actor asked for while starting, which each later copy would have to
        // sift.
        Simulation = new Simulation(
            railway,
            book.Interlocking,
            new BareControllers(book.Interlocking.Network) { Observers = _ => this }
        ).Copy();
        read = variable => book.Ground.Read(Simulation, variable);
    }

    private Trial(Trial before, Command command)
    {
        book = before.book;
        history = new History(command, before.history);
        Simulation = before.Simulation.Copy(this);
        read = variable => book.Ground.Read(Simulation, variable);
    }

    public Simulation Simulation { get; }

    public Traffic Traffic => Simulation.Field.Traffic;

    public List<Command> Commands
    {
        get
        {
            List<Command> commands = [];
            for (var step = history; step is not null; step = step.Before)
            {
                commands.Add(step.Command);
            }

            commands.Reverse();
            return commands;
        }
    }

    public bool Holds(Expr condition) => condition.Holds(read);

    /// <summary>Gives null if the command is refused, or is something that the assumptions say is never done.</summary>
    public Trial? Then(Command command) =>
        command is FieldCommand.Enter enter && !MayEnter(enter.Signal) ? null : Regardless(command);

    /// <summary>As <see cref="Then"/>, but a train may be put on a track that a route holds.</summary>
    public Trial? Regardless(Command command)
    {
        var next = new Trial(this, command);
        try
        {
            return next.Simulation.TryExecute(command) && !next.brokeAssumption ? next : null;
        }
        catch (RestlessException)
        {
            book.NoteRestless(next.Commands);
            return null;
        }
    }

    public bool Violates(Property property) =>
        Traffic.Incidents.Any(incident => incident.Kind == property.Accident)
        || (property.IsVisible && property.Cases.Any(each => Holds(each.Bad)));

    void IControllerObserver.Fired(Rule rule, ReadOnlySpan<byte> state)
    {
        // No instant comes near this, and it stops a spin far sooner than the simulation's own limit does.
        (fired, firedAt) = history is null || Simulation.Now == firedAt ? (fired, firedAt) : (0, Simulation.Now);
        if (++fired > 2000 + (history is null ? 200 * book.Interlocking.Network.Machines.Count : 0))
        {
            throw new RestlessException(Restlessness.Text);
        }

        brokeAssumption |=
            history is not null
            && rule.Given is { } given
            && book.Assumptions.Contains(given.Assumption)
            && !Holds(given.Holds);
    }

    void IControllerObserver.Started(ReadOnlySpan<byte> state) { }

    void IControllerObserver.Changed(ReadOnlySpan<Assignment> changes, ReadOnlySpan<byte> state) { }

    void IControllerObserver.Sent(Peer peer, Payload values) { }

    private bool MayEnter(Item signal) =>
        !book.Assumptions.Contains(Assumptions.BoundaryWorking)
        || Holds(
            FieldTransitions.IsNotGiven(
                book.Interlocking,
                book.Interlocking.Works.Find<SignalRules>(signal).Signal.Berth
            )
        );

    private sealed record History(Command Command, History? Before);
}
