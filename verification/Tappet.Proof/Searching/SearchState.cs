using Tappet.Layout;

namespace Tappet.Proof;

/// <summary>
/// The railway after some commands, all of which were accepted and kept to the assumptions. It never changes.
/// </summary>
internal sealed class SearchState : IControllerObserver
{
    private readonly SearchIndex index;
    private readonly History? history;
    private readonly Func<Variable, byte> read;
    private bool brokeAssumption;
    private int fired;
    private TimeSpan firedAt;

    /// <exception cref="RestlessException">The actors never come to rest.</exception>
    public SearchState(SearchIndex index, Railway railway)
    {
        this.index = index;

        // A copy leaves behind the wakes that every actor asked for while starting, which each later copy would have to
        // sift.
        var actors = new BareControllers(index.Interlocking.Network) { Observers = _ => this };
        Simulation = new Simulation(railway, index.Interlocking, actors).Copy();
        read = variable => index.WorldReader.Read(Simulation, variable);
    }

    private SearchState(SearchState before, Command command)
    {
        index = before.index;
        history = new History(command, before.history);
        Simulation = before.Simulation.Copy(this);
        read = variable => index.WorldReader.Read(Simulation, variable);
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
    public SearchState? Then(Command command) =>
        command is FieldCommand.Enter enter && !MayEnter(enter.Signal) ? null : Regardless(command);

    /// <summary>As <see cref="Then"/>, but a train may be put on a track that a route holds.</summary>
    public SearchState? Regardless(Command command)
    {
        var next = new SearchState(this, command);
        try
        {
            return next.Simulation.TryExecute(command) && !next.brokeAssumption ? next : null;
        }
        catch (RestlessException)
        {
            index.NoteRestless(next.Commands);
            return null;
        }
    }

    public bool Violates(Property property) =>
        Traffic.Incidents.Any(incident => incident.Kind == property.Accident)
        || (property.IsVisible && property.Cases.Any(each => Holds(each.Bad)));

    void IControllerObserver.Fired(Rule rule, ReadOnlySpan<byte> state)
    {
        bool isStarting = history is null;
        if (!isStarting && Simulation.Now != firedAt)
        {
            fired = 0;
            firedAt = Simulation.Now;
        }

        // No instant comes near this, and it stops a spin far sooner than the simulation's own limit does.
        int mostFired = 2000 + (isStarting ? 200 * index.Interlocking.Network.Machines.Count : 0);
        if (++fired > mostFired)
        {
            throw new RestlessException(Restlessness.Text);
        }

        brokeAssumption |=
            !isStarting
            && rule.Given is { } given
            && index.Assumptions.Contains(given.Assumption)
            && !Holds(given.Holds);
    }

    void IControllerObserver.Started(ReadOnlySpan<byte> state) { }

    void IControllerObserver.Changed(ReadOnlySpan<Assignment> changes, ReadOnlySpan<byte> state) { }

    void IControllerObserver.Sent(Peer peer, Payload values) { }

    private bool MayEnter(Item signal)
    {
        if (!index.Assumptions.Contains(Assumptions.BoundaryWorking))
        {
            return true;
        }

        var berth = index.Interlocking.Works.Find<SignalRules>(signal).Signal.Berth;
        return Holds(FieldTransitions.IsNotGiven(index.Interlocking, berth));
    }

    private sealed record History(Command Command, History? Before);
}
