namespace Tappet.Signalling;

/// <summary>
/// A level crossing. The routes that hold it tell it which way trains are coming, so it warns of a train
/// that is approaching and not of one that is going away.
/// </summary>
internal sealed class CrossingRules : Equipment
{
    private readonly Crossing crossing;
    private readonly Choice<Booms> booms;
    private readonly Choice<Sequence> sequence;
    private readonly Flag ready;
    private readonly CrossingControls controls;
    private readonly List<Use> uses = [];

    public CrossingRules(Works works, Crossing crossing)
        : base(works, crossing.Id)
    {
        this.crossing = crossing;
        booms = Machine.Input<Booms>(Id);
        sequence = Machine.Stored<Sequence>("the warning", "CrossingWorked");
        ready = Machine.Volatile("the road", "not yet warned for long enough", "warned");
        controls = new CrossingControls(works, Machine, crossing);
        Define("closed", () => Closed);
        Define("idle", () => Idle);
        Define("active", () => Warning);
        Define("failed", () => Failed);
        Define("isolated", () => controls.IsOnEmergency & !(controls.IsOnManual & Closed));
    }

    private enum Sequence
    {
        Off,
        Advance,
        Lights,
        Lowered,
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Crossing)
        {
            Shows = Variable.ValuesOf<CrossingState>(),
            Group = new("active", ["warning", "closed"]),
            Conditions = ["idle", "active", "closed", "failed", "isolated"],
            Input = FieldInput.Of<Booms>() with { Failable = scheme => scheme.Crossings.Select(each => each.Id) },
            Output = DrivenOutput.Of<CrossingDrive>() with
            {
                StandsOn = works => works.Scheme.Crossings.Select(each => (each.Id, each.Tracks.AsEnumerable())),
            },
        };

    public static EquipmentKind BellsKind { get; } = new(Kinds.Bells) { Shows = ["silent", "ringing"] };

    public IReadOnlyList<Item> Tracks => crossing.Tracks;

    private Expr Failed => booms.Is(Booms.Failed);

    private Expr Warning => sequence.Is(Sequence.Lights, Sequence.Lowered);

    /// <summary>Lights alone have done all that they can once they have worked for the warning time.</summary>
    private Expr Closed =>
        crossing.HasBarriers ? sequence.Is(Sequence.Lowered) & booms.Is(Booms.Down) : ready & !Failed;

    private Expr Idle => sequence.Is(Sequence.Off) & booms.Is(Booms.Up);

    private Expr Ready =>
        (ready & Closed).Means($"{Id} is protecting the line", $"{Id} is not yet protecting the line");

    /// <param name="holdingBack">The route is set ahead of time, and its signal is not yet wanted.</param>
    public Requirement ClaimFor(Route route, MachineBuilder signal, RouteCrossing approach, Expr holdingBack)
    {
        var claim = Works.Claim(signal, Machine, $"{route.Id}");
        var sound = approach.IsByHand ? signal.Hears(Machine, $"protecting {route.Id}", Ready).Yes : Expr.True;
        var waiting =
            holdingBack == Expr.False ? Expr.False : Machine.Hears(signal, $"{route.Id} holding back", holdingBack).Yes;
        var requirement = new Requirement(claim, signal, Machine, sound);
        var trainNear = approach.IsByHand ? null : Occupied(approach.StrikeIn);
        uses.Add(new Use(requirement, trainNear, waiting));
        return requirement;
    }

    public override void WriteRules()
    {
        var onTheRoad = Occupied(crossing.Tracks);
        var suppressed = Works.Readings.Surely(crossing.SuppressedWhile, Machine);
        Expr Approaching(Func<Use, Expr> holds) =>
            Expr.Any(uses.Select(use => holds(use) & (use.TrainNear ?? Expr.False))) & !suppressed;

        var signalled = Approaching(use => use.Requirement.Claim.IsGranted);

        // A train may have set off as soon as the crossing was granted, so whoever started it can no longer stop it.
        var promised = Expr.Any(
            uses.Where(use => use.TrainNear is null).Select(use => use.Requirement.Claim.IsGranted)
        );
        var called =
            signalled
            | promised
            | Approaching(use => use.Requirement.Claim.IsHeld & !use.Waiting)
            | controls.IsStarted
            | Works.Readings.Might(crossing.WarnsWhile, Machine);
        var urgent = Failed | onTheRoad | controls.IsOnManual;
        WriteSequence(called, urgent, signalled);
        controls.WriteRules(onTheRoad, sequence.Is(Sequence.Advance), Warning);

        WriteGranting(suppressed);
        WriteOutputs();
    }

    /// <summary>
    /// A warning is a matter of time, which simulation checks. Its locks have only the handshake's own lemmas.
    /// </summary>
    public override IEnumerable<Lemma> Lemmas() => [];

    public override IEnumerable<Purpose> Purposes() => controls.Purposes(Closed, Idle);

    private void Define(string state, Func<Expr> so) =>
        Works.Readings.Define(Id, state, () =>
            Reading.Plain(Machine, so().Means($"{Id} is {state}", $"{Id} is not {state}"))
        );

    private void WriteSequence(Expr called, Expr urgent, Expr signalled)
    {
        var starts = called;
        if (crossing.AdvanceWarning > TimeSpan.Zero)
        {
            // A restart loses the count, and may have hidden the train's coming. A train that has already been
            // signalled cannot wait for a new one.
            var counted = Machine.Volatile("the advance warning", "of unknown age", "timed from its start");
            var over = Machine.Timer(
                "the advance-warning time",
                crossing.AdvanceWarning,
                sequence.Is(Sequence.Advance)
            );
            Machine.Rule("watch for trains").Unless(called).When(sequence.Is(Sequence.Off)).Then(counted.Set);
            Machine
                .Rule("start advance warning")
                .When(called)
                .When(sequence.Is(Sequence.Off))
                .Then(sequence.Becomes(Sequence.Advance));
            starts = called & sequence.Is(Sequence.Advance) & (over | (signalled & !counted));
        }

        Machine.Rule("start warning").When(urgent | starts).Unless(Warning).Then(sequence.Becomes(Sequence.Lights));
        Machine
            .Rule("note warning given")
            .When(Machine.Timer("the warning time", crossing.Warning, Warning))
            .Then(ready.Set);
        Machine.Rule("end warning").Unless(called).Unless(urgent).Then(sequence.Becomes(Sequence.Off), ready.Reset);
        if (crossing.HasBarriers)
        {
            Machine
                .Rule("lower booms")
                .When(Machine.Timer("the time for lights alone", crossing.LightsFirst, sequence.Is(Sequence.Lights)))
                .Then(sequence.Becomes(Sequence.Lowered));
        }
    }

    private void WriteGranting(Expr suppressed)
    {
        foreach (var (requirement, trainNear, waiting) in uses)
        {
            var claim = requirement.Claim;
            requirement.UnavailableWhile(Expr.False);
            claim.Answering("reserve").Then(claim.Becomes(Answer.Reserved));
            claim
                .Answering("grant crossing", Answer.Reserved)
                .Unless(waiting)
                .When(Ready | (trainNear is null ? Expr.False : !trainNear | suppressed))
                .Then(claim.Becomes(Answer.Granted));
            claim.ReleaseUnless(Expr.False);
        }
    }

    private void WriteOutputs()
    {
        Machine.Output(
            Id,
            Selection.Of(
                (sequence.Is(Sequence.Lowered), CrossingDrive.Lower),
                (Warning, CrossingDrive.Warn),
                (sequence.Is(Sequence.Advance), CrossingDrive.Forewarn),
                (Expr.True, CrossingDrive.Off)
            ),
            OutputUse.Driven
        );
        Machine.Shows(
            Id,
            Selection.Of(
                (Closed & Expr.Of(crossing.HasBarriers), CrossingState.Closed),
                (Warning | !booms.Is(Booms.Up), CrossingState.Warning),
                (sequence.Is(Sequence.Advance), CrossingState.AdvanceWarning)
            )
        );
        Machine.Shows(
            new(Id.Location, Kinds.Bells, Id.Name),
            BellsKind.Showing(Warning & !Works.Readings.Surely(crossing.BellsSilentWhile, Machine))
        );
    }

    private Expr Occupied(IEnumerable<Item> tracks) =>
        Expr.Any(tracks.Select(track => Machine.Input<Occupancy>(track).Is(Occupancy.Occupied)));

    /// <param name="TrainNear">Null where the crossing is started by hand.</param>
    private sealed record Use(Requirement Requirement, Expr? TrainNear, Expr Waiting);
}
