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
        int? actor = command switch
        {
            Command.Operate operate when MayGive(operate.Actor, operate.Order) => operate.Actor,
            Command.Press press when MayGive(press.Actor, press.Down) => press.Actor,
            _ => null,
        };
        if (actor is not null)
        {
            run.Territories[run.Layout.Host(actor.Value)].Active.Execute(command, answered);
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
        return berth.Points.Append(berth.Id).All(IsAtRest)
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

    /// <summary>What a node that is down or still writing has granted cannot be known from outside.</summary>
    private bool IsAtRest(Item item)
    {
        var process = run.Territories[run.Layout.Keeper(item)].Active;
        return process.IsReliable && process.ActorOf(run.Setup.Catalogue.ActorOf(item)!.Value)?.IsIdle == true;
    }

    private byte Read(Variable variable)
    {
        if (variable.Role != Role.World)
        {
            return run.Board[variable];
        }

        var index = run.Setup.Guide.Index;
        if (index.PointsOf(variable) is { } points)
        {
            return (byte)run.Equipment.Field.Lineside.BladesOf(points);
        }

        bool isSighted = index.WorldReader.SightingOf(variable) is { } sighting && Traffic.Trains.Any(sighting.Is);
        return isSighted ? (byte)1 : (byte)0;
    }
}
