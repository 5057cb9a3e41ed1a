namespace Tappet.Signalling;

/// <summary>
/// The reset of an axle counter: under the controller's authority, its switch is held left, held right, and put back to
/// centre.
/// </summary>
internal sealed class CounterRules : Equipment
{
    private readonly AxleCounter counter;
    private readonly ControlRules controls;
    private readonly Choice<Authority> authority;

    /// <summary>It is not journalled, so a restart begins the sequence again.</summary>
    private readonly Choice<Progress> progress;

    public CounterRules(Works works, AxleCounter counter)
        : base(works, counter.Id)
    {
        this.counter = counter;
        var resetSwitch = new Selector(counter.Switch, [.. AxleCounter.Positions.Select(name => new Position(name))]);
        controls = new ControlRules(works, Machine, new Controls { Selectors = [resetSwitch] });
        authority = Machine.Stored<Authority>("the authority to reset", "ResetAuthorityChanged");
        progress = new(Machine.Volatile("the reset sequence", Variable.ValuesOf<Progress>()));
    }

    private enum Authority
    {
        Unauthorised,
        Authorised,

        /// <summary>A reset has used it up.</summary>
        Reset,
    }

    private enum Progress
    {
        NotBegun,
        HeldLeft,
        TurnedRight,
        HeldRight,
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Counter)
        {
            Shows = Variable.ValuesOf<Authority>(),
            Input = FieldInput.Of<Counting>(),
            Output = DrivenOutput.Of<Counting>() with
            {
                StandsOn = works => works.Scheme.Counters.Select(each => (each.Id, each.Tracks.AsEnumerable())),
            },
        };

    public override void WriteRules()
    {
        controls.WriteRules();
        WriteAuthority();
        WriteSequence();
        WriteReset();
    }

    /// <summary>
    /// The prover already lets a track read occupied for any reason, and takes it that none reads clear under a train.
    /// </summary>
    public override IEnumerable<Lemma> Lemmas() => [];

    public override IEnumerable<Purpose> Purposes() =>
        [new(Id, progress.Is(Progress.HeldLeft), progress.Is(Progress.HeldRight), authority.Is(Authority.Reset))];

    private void WriteAuthority()
    {
        var authorised = authority.Is(Authority.Authorised);
        Machine
            .On(new Order(Verbs.AuthoriseReset, Id), already: authorised)
            .Then(authority.Becomes(Authority.Authorised));
        Machine
            .On(new Order(Verbs.CancelReset, Id), already: !authorised)
            .When(authorised)
            .Then(authority.Becomes(Authority.Unauthorised), progress.Becomes(Progress.NotBegun));
    }

    private void WriteSequence()
    {
        var authorised = authority.Is(Authority.Authorised);
        var centre = IsAt(AxleCounter.Centre);
        var left = IsAt(AxleCounter.Left);
        var right = IsAt(AxleCounter.Right);
        var heldLeft = Machine.Timer(
            "the time to hold the switch left",
            AxleCounter.Hold,
            authorised & left & progress.Is(Progress.NotBegun)
        );
        var heldRight = Machine.Timer(
            "the time to hold the switch right",
            AxleCounter.Hold,
            right & progress.Is(Progress.TurnedRight)
        );
        Machine.Rule("note switch held left").When(heldLeft).Then(progress.Becomes(Progress.HeldLeft));
        Machine
            .Rule("note switch turned right")
            .When(progress.Is(Progress.HeldLeft))
            .When(right)
            .Then(progress.Becomes(Progress.TurnedRight));
        Machine.Rule("note switch held right").When(heldRight).Then(progress.Becomes(Progress.HeldRight));
        Machine
            .Rule("begin reset again")
            .When(
                (centre & progress.Is(Progress.HeldLeft, Progress.TurnedRight))
                    | (left & progress.Is(Progress.TurnedRight, Progress.HeldRight))
            )
            .Then(progress.Becomes(Progress.NotBegun));
    }

    private void WriteReset()
    {
        var centre = IsAt(AxleCounter.Centre);

        // The authority is spent, and so journalled, before the counter is told. A crash can lose a reset but never
        // repeat one.
        var resetting = Machine.Volatile("the reset", "not being made", "being made");
        Machine
            .Rule("reset counter")
            .When(progress.Is(Progress.HeldRight))
            .When(centre)
            .Then(authority.Becomes(Authority.Reset), progress.Becomes(Progress.NotBegun), resetting.Set);
        Machine.Rule("end reset").When(Machine.Input<Counting>(Id).Is(Counting.Reset)).Then(resetting.Reset);

        Machine.Output(Id, Selection.Of((resetting, Counting.Reset)), OutputUse.Driven);
        Machine.Shows(Id, Selection.Of(authority.Variable));
    }

    private Expr IsAt(string position) => Works.Readings.Surely(new Condition.Is(counter.Switch, position), Machine);
}
