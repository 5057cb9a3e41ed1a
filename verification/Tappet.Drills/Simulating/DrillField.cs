namespace Tappet.Drills;

/// <summary>The one field that all the simulated nodes work, and the judging of what happens in it.</summary>
internal sealed class DrillField : IEvidence
{
    private readonly DrillRun run;
    private readonly SignalJudge judge;
    private TimeSpan alarmAt = TimeSpan.MaxValue;
    private bool hasChanged;

    public DrillField(DrillRun run)
    {
        this.run = run;
        Field = new(run.Setup.Railway, run.Setup.Interlocking.Topology);
        judge = new(run.Setup.Sightlines, this, run.Statistics, run.Fail);
    }

    public SimulatedField Field { get; }

    public bool IsExact => true;

    private TimeSpan Now => run.Events.Now;

    public void Drive(Item item, byte value)
    {
        CatchUp();
        Field.Drive(item, value);
        Publish();
        judge.Changed(item, Now);
        if (item.Kind == Kinds.Signal)
        {
            run.Timeline?.Note(Lane.Signal, run.Setup.Catalogue.NameOf(item), FaultKinds.Word((Aspect)value), Now);
        }
    }

    public bool Apply(FieldCommand command)
    {
        CatchUp();
        bool isDone = Field.Apply(command) is null;
        Publish();
        return isDone;
    }

    /// <summary>Is called when nodes have been cut off or joined again.</summary>
    public void Review() => judge.LookAtAll(Now);

    /// <summary>Is called when all that was due at an instant has been done.</summary>
    public void Settle()
    {
        if (judge.IsWaiting)
        {
            judge.CheckDeadlines(Now);
        }

        if (hasChanged && Field.NextEvent is { } next && next < alarmAt)
        {
            alarmAt = next;
            run.Events.After(next - Now, () => Ring(next));
        }

        hasChanged = false;
    }

    public Whereabouts Locate(Train train) =>
        new(train.Front.Track, train.Ways[0].Track, Field.Traffic.IsMoving(train));

    public bool ShowsProceed(Item signal) => Field.Lineside.ShowsProceed(signal);

    public bool Lies(PointsSetting setting) =>
        Field.Lineside.BladesOf(setting.Points) == (setting.Lie == Lie.Normal ? Blades.Normal : Blades.Reverse);

    public bool IsObstructed(Item item) =>
        item.Kind == Kinds.Track ? Field.Read(item) == (byte)Occupancy.Occupied : Field.Lineside.Failed.Contains(item);

    public bool IsCutOff(Item item, Item signal)
    {
        int from = run.Layout.Keeper(item);
        int to = run.Layout.Keeper(signal);
        return !run.Territories[from].IsUp
            || !run.Territories[to].IsUp
            || (from != to && run.Links.Cutting(from, to) is not null);
    }

    private void Ring(TimeSpan at)
    {
        if (at == alarmAt)
        {
            alarmAt = TimeSpan.MaxValue;
            Field.AdvanceTo(Now);
            Publish();
        }
    }

    private void CatchUp()
    {
        if (Field.Now < Now)
        {
            Field.AdvanceTo(Now);
        }
    }

    private void Publish()
    {
        hasChanged = true;
        foreach (var (item, value) in Field.TakeChanges())
        {
            judge.Changed(item, Now);
            run.Territories[run.Layout.Keeper(item)].Wiring.Changed(item, value);
        }

        if (Field.Traffic.Incidents is [var incident, ..])
        {
            var kind = incident.Kind == IncidentKind.ShortWarning ? BreachKind.ShortWarning : BreachKind.Accident;
            run.Fail(kind, incident.Text);
        }

        if (run.Timeline is { } timeline)
        {
            foreach (var train in Field.Traffic.Trains)
            {
                timeline.Note(Lane.Train, train.Name, $"{Locate(train)}", Now);
            }
        }
    }
}
