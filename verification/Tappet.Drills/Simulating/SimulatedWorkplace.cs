using Tappet.Proof;

namespace Tappet.Drills;

/// <summary>A simulated railway as its operators have it. They keep to the assumptions that its proof names.</summary>
internal sealed class SimulatedWorkplace(Rig rig) : IWorkplace
{
    private readonly Interlocking interlocking = rig.Venue.Interlocking;

    public TimeSpan Now => rig.Agenda.Now;

    private Traffic Traffic => rig.Trackside.Field.Traffic;

    public void Give(Command command, Action<bool>? answered = null)
    {
        switch (command)
        {
            case Command.Operate operate when MayGive(operate.Actor, operate.Order):
                Post(operate.Actor, operate.Order, answered);
                break;
            case Command.Press press when MayGive(press.Actor, press.Down):
                Post(press.Actor, press.Down, answered);
                rig.Agenda.After(press.For, () => Post(press.Actor, press.Up, null));
                break;
        }
    }

    public string Shown(Item item) => rig.Board.Shown(item);

    public bool ShowsProceed(Item signal) => rig.Trackside.ShowsProceed(signal);

    public Whereabouts? Find(string train)
    {
        if (Traffic.Find(train) is { } found)
        {
            return rig.Trackside.Locate(found);
        }

        rig.Timeline?.Note(Lane.Train, train, null, Now);
        return null;
    }

    public bool TryEnter(string train, Signal signal, int length)
    {
        var berth = interlocking.Topology[signal.Berth];

        // What a node that is down or still writing has granted cannot be known from outside.
        return berth
                .Points.Append(berth.Id)
                .All(item =>
                    rig.Sites[rig.Split.Keeper(item)].Active is { IsRunning: true, Spell: not 0 } host
                    && host.DeskOf(rig.Venue.Catalogue.ActorOf(item)!.Value)?.IsIdle == true
                )
            && FieldTransitions.IsNotGiven(interlocking, berth.Id).Holds(Read)
            && rig.Trackside.Apply(new FieldCommand.Enter(train, signal.Id, length, Speed: null));
    }

    public void Remove(string train)
    {
        rig.Trackside.Apply(new FieldCommand.Drive(train, Driving.Remove));
        rig.Timeline?.Note(Lane.Train, train, null, Now);
    }

    private bool MayGive(int actor, Order order) =>
        rig.Venue.Handbook.Check(actor, order).Holds(Read)
        && !rig
            .Venue.Handbook.Approaches(actor, order)
            .Any(track => Traffic.On(track) is { } train && Traffic.IsMoving(train));

    private void Post(int actor, Order order, Action<bool>? answered)
    {
        var host = rig.Sites[rig.Split.Host(actor)].Active;
        host.Do(() => host.DeskOf(actor)?.Post(new Stimulus.Ordered(order), answered));
    }

    private byte Read(Variable variable)
    {
        var book = rig.Venue.Handbook.Book;
        return variable.Role != Role.World ? rig.Board[variable]
            : book.PointsOf(variable) is { } points ? (byte)rig.Trackside.Field.Lineside.BladesOf(points)
            : book.Ground.SightingOf(variable) is { } sighting && Traffic.Trains.Any(sighting.Is) ? (byte)1
            : (byte)0;
    }
}
