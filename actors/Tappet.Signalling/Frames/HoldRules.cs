namespace Tappet.Signalling;

/// <summary>
/// A train hold. A lever arms it on starting to work, before any train can move under that lever.
/// It comes off only when the track is found clear after all its levers have finished.
/// </summary>
internal sealed class HoldRules
{
    private readonly Works works;
    private readonly MachineBuilder machine;
    private readonly TrainHold hold;
    private readonly Choice<HoldState> state;
    private Probe? probe;

    public HoldRules(Works works, MachineBuilder machine, TrainHold hold)
    {
        this.works = works;
        this.machine = machine;
        this.hold = hold;
        state = machine.Stored<HoldState>($"{hold.Id}", "HoldChanged");
        works.Register(hold.Id, this);
        works.Readings.Define(hold.Id, "on", "off", () =>
            new Reading(machine, Doubt.None(HoldsTrain), Doubt.None(IsArmed), IsArmed)
        );
    }

    private enum HoldState
    {
        Off,
        Armed,
        Checking,
    }

    public static EquipmentKind Kind { get; } = new(Kinds.Hold) { Shows = ["off", "on"], Conditions = ["off", "on"] };

    public Expr IsArmed => !state.Is(HoldState.Off);

    public Assignment Arm => state.Becomes(HoldState.Armed);

    private Probe Probe => probe ?? throw new InvalidOperationException($"{hold.Id} is not yet connected.");

    private IEnumerable<LeverRules> Levers => hold.Levers.Select(works.Find<LeverRules>);

    private Expr LeversAtWork =>
        Expr.Any(Levers.Select(lever => lever.IsReverse | lever.IsEngaged)).Means("one of its levers is at work");

    private Indication TrackIsClear => works.Find<TrackRules>(hold.Track).IsClear(machine);

    private Expr HoldsTrain =>
        IsArmed.Silently()
        & ((!TrackIsClear.Yes).Causes($"{hold.Id} is on") | Expr.Any(Levers.Select(lever => lever.HasRouteLocked)));

    public bool IsArmedBy(Item lever) => hold.Levers.Contains(lever);

    public void Connect() => probe = works.Find<TrackRules>(hold.Track).ProbeFor(machine, $"{hold.Id}");

    public void WriteRules()
    {
        string subject = $"{hold.Id}";
        var checking = state.Is(HoldState.Checking);
        machine
            .Rule("check hold", subject)
            .When(state.Is(HoldState.Armed))
            .Unless(LeversAtWork)
            .When(Probe.IsWorthAsking)
            .Then(state.Becomes(HoldState.Checking), Probe.Ask);
        machine
            .Rule("take hold off", subject)
            .When(checking)
            .When(Probe.FoundClear.Means("its track is found clear"))
            .Then(state.Becomes(HoldState.Off));
        machine.Rule("keep hold", subject).When(checking).When(Probe.FoundOccupied).Then(Arm);
        Probe.Claim.WithdrawWhen("end hold check", !checking);
        machine.Shows(hold.Id, Kind.Showing(HoldsTrain));

        if (hold.Release is { } release)
        {
            WriteEmergencyRelease(release);
        }
    }

    /// <summary>The release frees the hold while its track still reads occupied.</summary>
    public IEnumerable<Purpose> Purposes() =>
        hold.Release is { } release ? [new(release.Button, IsArmed & TrackIsClear.No, TrackIsClear.No & !IsArmed)] : [];

    public IEnumerable<Lemma> Lemmas()
    {
        var checking = state.Is(HoldState.Checking);
        yield return new(
            $"{hold.Id.Path}: checked only by a fresh question",
            checking.Implies(Probe.Claim.IsRequested)
        );
        foreach (var lever in Levers)
        {
            yield return new(
                $"{hold.Id.Path}: armed while {lever.Id} works",
                lever.IsEngaged.Implies(state.Is(HoldState.Armed))
            );
        }

        var fouling = works.World.Fringes.Where(fringe => fringe.Track == hold.Track).Select(fringe => fringe.Fouled);
        foreach (var train in fouling.Append(works.World.Occupied(hold.Track)))
        {
            yield return new(
                $"{hold.Id.Path}: on while there is {train.Variable}",
                train.On.Implies(IsArmed & !(checking & Probe.SaidClear))
            );
        }
    }

    private void WriteEmergencyRelease(EmergencyRelease release)
    {
        var leversBack = !Expr.Any(Levers.Select(lever => lever.IsReverse | lever.HasRouteLocked));
        var trainRemains = IsArmed & TrackIsClear.No;
        var available = machine.Timer($"the wait for {release.Button}", release.Wait, trainRemains & leversBack);
        var pressed = new Button(release.Button, release.Press).Fit(machine, available);
        var envelope = works.Scheme.Envelopes.Single(each => each.Id == release.ClearOf);
        machine
            .Rule("emergency release", $"{hold.Id}")
            .When(pressed)
            .Unless(LeversAtWork)
            .Given(new Premise(release.Assumption, StretchIsClear(envelope)))
            .Then(state.Becomes(HoldState.Off));
        machine.Shows(release.Lamp, Selection.Of((available, LampState.Lit)));
    }

    /// <summary>
    /// What follows for certain from a person's seeing the stretch clear. A track that the model cannot
    /// divide at the edge of the stretch is left out, since a train may be on its other part.
    /// </summary>
    private Expr StretchIsClear(Envelope envelope)
    {
        var tracks = envelope.OneLine.Concat(envelope.OtherLine).Select(id => works.Topology[id]);
        var whollyInside = tracks.Where(track => track.From >= envelope.From && track.To <= envelope.To);
        var fringes = works.World.Fringes.Where(fringe => fringe.Envelope.Id == envelope.Id);
        return Expr.All(whollyInside.Select(track => !works.World.Occupied(track.Id)))
            & Expr.All(fringes.Select(fringe => !fringe.Fouled));
    }
}
