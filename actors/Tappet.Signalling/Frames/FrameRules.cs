namespace Tappet.Signalling;

/// <summary>A signal box or ground frame: its levers, its panel, and all the locking between them.</summary>
internal sealed class FrameRules : Equipment
{
    private readonly LeverFrame frame;
    private readonly Flag? unlocked;
    private Claim? key;

    public FrameRules(Works works, LeverFrame frame)
        : base(works, frame.Id)
    {
        this.frame = frame;
        Levers = [.. frame.Levers.Select(lever => new LeverRules(works, this, lever))];
        Holds = [.. frame.Holds.Select(hold => new HoldRules(works, Machine, hold))];
        Panel = new PanelRules(Machine);
        if (Id.Kind == Kinds.Frame)
        {
            var flag = Machine.Stored($"{Id}", "FrameLockTurned", "locked", "unlocked", initially: frame.Key is null);
            unlocked = flag;
            works.Readings.Define(Id, "unlocked", "locked", () => new Reading(Machine, Doubt.None(flag), new Doubt(flag | HasKey, !IsOpen), IsOpen));
        }
    }

    public IReadOnlyList<LeverRules> Levers { get; }

    public IReadOnlyList<HoldRules> Holds { get; }

    public PanelRules Panel { get; }

    public KeyRules? Key => Works.FindOrNull<KeyRules>(frame.Key);

    /// <summary>Its levers can be worked.</summary>
    public Expr IsOpen => (unlocked?.On ?? Expr.True) & (key?.HeardGranted ?? Expr.True);

    /// <summary>Something that it works may be away from normal.</summary>
    public Expr IsWorking => Expr.Any(Levers.Select(lever => lever.IsReverse | lever.IsEngaged));

    private Expr HasKey => key is null ? Expr.False : !key.IsIdle;

    public override void Connect()
    {
        key = Key?.ClaimFor(Machine);
        foreach (var hold in Holds)
        {
            hold.Connect();
        }
    }

    public override void WriteRules()
    {
        var locking = new LeverLocking(Works, this);
        foreach (var lever in Levers)
        {
            lever.WriteRules(locking);
        }

        foreach (var hold in Holds)
        {
            hold.WriteRules();
        }

        foreach (var lamp in frame.Lamps)
        {
            Machine.Shows(lamp.Id, Selection.Of((Works.Readings.Surely(lamp.LitWhile, Machine), LampState.Lit)));
        }

        Panel.WriteRules();
        if (unlocked is { } flag)
        {
            WriteFrameLock(flag);
        }
    }

    public override IEnumerable<Lemma> Lemmas()
    {
        if (key is not null)
        {
            yield return new($"{Id.Path}: worked only with its key", IsWorking.Implies(key.IsRequested & key.IsGranted));
        }

        foreach (var lemma in Levers.SelectMany(lever => lever.Lemmas()).Concat(Holds.SelectMany(hold => hold.Lemmas())))
        {
            yield return lemma;
        }
    }

    public override IEnumerable<Purpose> Purposes() =>
    [
        .. key is null ? [] : new[] { new Purpose(Id, IsOpen, !HasKey) },
        .. Levers.Select(lever => lever.Purpose),
        .. Holds.SelectMany(hold => hold.Purposes()),
        .. Panel.Purposes(Works.World),
    ];

    private void WriteFrameLock(Flag flag)
    {
        Machine.On(new Order(Verbs.Unlock, Id), already: flag)
            .Unless(Key is null ? Expr.False : (!Key.IsInHand(Machine).Yes).Causes($"{Id} needs {Key.Id}"))
            .Then(flag.Set);
        Machine.On(new Order(Verbs.Lock, Id), already: !flag)
            .Unless(Expr.Any(Levers.Select(lever => lever.IsReverse)).Causes($"{Id} cannot be locked"))
            .Then(flag.Reset);
        Machine.Shows(Id, Selection.Of(flag.Variable));

        if (key is not null)
        {
            Machine.Rule("ask for key").When(flag).When(key.IsIdle).Then(key.Request);
            Machine.Rule("stay locked").When(key.IsRequested).When(key.Heard(Answer.Denied)).Then(flag.Reset);
            key.WithdrawWhen("give key back", !flag, !IsWorking.Means("a lever is still at work"));
        }
    }
}
