using Tappet.Proof;

namespace Tappet.Drills;

/// <summary>A simulated railway as its operators have it. They keep to the assumptions that its proof names.</summary>
internal sealed class SimulatedWorkplace(DrillRun run) : IWorkplace
{
    private readonly Interlocking interlocking = run.Setup.Interlocking;

    public TimeSpan Now => run.Events.Now;

    private Traffic Traffic => run.Equipment.Field.Traffic;

    public void Give(Command command, Action<bool>? answered = null)
    {
        switch (command)
        {
            case Command.Operate operate when MayGive(operate.Actor, operate.Order):
                Post(operate.Actor, operate.Order, answered);
                break;
            case Command.Press press when MayGive(press.Actor, press.Down):
                Post(press.Actor, press.Down, answered);
                run.Events.After(press.For, () => Post(press.Actor, press.Up, null));
                break;
        }
    }

    public string Shown(Item item) => run.Board.Shown(item);

    public bool ShowsProceed(Item signal) => run.Equipment.ShowsProceed(signal);

    public Whereabouts? Find(string train)
    {
        if (Traffic.Find(train) is { } found)
        {
            return run.Equipment.Locate(found);
        }

        run.Timeline?.Note(Lane.Train, train, null, Now);
        return null;
    }

    public bool TryEnter(string train, Signal signal, int length)
    {
        var berth = interlocking.Topology[signal.Berth];

        // What a node that is down or still writing has granted cannot be known from outside.
        return berth
                .Points.Append(berth.Id)
                .All(item =>
                    run.Sites[run.Split.Keeper(item)].Active is { IsRunning: true, Spell: not 0 } host
                    && host.DeskOf(run.Setup.Catalogue.ActorOf(item)!.Value)?.IsIdle == true
                )
            && FieldTransitions.IsNotGiven(interlocking, berth.Id).Holds(Read)
            && run.Equipment.Apply(new FieldCommand.Enter(train, signal.Id, length, Speed: null));
    }

    public void Remove(string train)
    {
        run.Equipment.Apply(new FieldCommand.Drive(train, Driving.Remove));
        run.Timeline?.Note(Lane.Train, train, null, Now);
    }

    private bool MayGive(int actor, Order order) =>
        run.Setup.Guide.Check(actor, order).Holds(Read)
        && !run
            .Setup.Guide.Approaches(actor, order)
            .Any(track => Traffic.On(track) is { } train && Traffic.IsMoving(train));

    private void Post(int actor, Order order, Action<bool>? answered)
    {
        var host = run.Sites[run.Split.Host(actor)].Active;
        host.Do(() => host.DeskOf(actor)?.Post(new Stimulus.Ordered(order), answered));
    }

    private byte Read(Variable variable)
    {
        var index = run.Setup.Guide.Index;
        return variable.Role != Role.World ? run.Board[variable]
            : index.PointsOf(variable) is { } points ? (byte)run.Equipment.Field.Lineside.BladesOf(points)
            : index.WorldReader.SightingOf(variable) is { } sighting && Traffic.Trains.Any(sighting.Is) ? (byte)1
            : (byte)0;
    }
}
