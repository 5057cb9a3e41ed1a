namespace Tappet.Signalling;

/// <summary>
/// A key lock. It lets its key out only under a release, keeps the release until the key is back, and lends the key to
/// one other lock at a time.
/// </summary>
internal sealed class KeyRules : Equipment
{
    private readonly KeyLock key;
    private readonly Flag taken;
    private readonly List<Claim> borrowers = [];
    private Claim? release;

    public KeyRules(Works works, KeyLock key)
        : base(works, key.Id)
    {
        this.key = key;
        taken = Machine.StoredFlag($"{Id}", "KeyMoved", Kind.Shows, initially: key.IsCarried);
        works.Readings.Define(Id, "out", "in", () => Reading.Plain(Machine, taken));
        works.Safeguards.Offer(Safeguards.Out(Id), Machine, taken, Verbs.Restore);
    }

    public static EquipmentKind Kind { get; } = new(Kinds.Key) { Shows = ["in", "out"], Conditions = ["in", "out"] };

    public Expr IsOut => taken;

    /// <summary>The lever that releases the key, if it has one.</summary>
    public LeverRules? ReleasedBy => Works.FindOrNull<LeverRules>(key.ReleasedBy);

    /// <summary>The key that is trapped while this one is out, if this is a duplex lock.</summary>
    public KeyRules? Traps => Works.FindOrNull<KeyRules>(key.ReleasedBy);

    private Loan? Trapped { get; set; }

    private Expr IsLent =>
        Expr.Any(borrowers.Select(borrower => borrower.IsHeld.Means($"{Id} is in {borrower.Holder}")));

    public override void Connect()
    {
        Trapped = Traps?.LendTo(Machine, $"the lock of {Id}");
        if (ReleasedBy is { } lever)
        {
            release = lever.Releases(Machine, inUse: new Condition.Is(Id, "out"));
        }
    }

    public Loan LendTo(MachineBuilder borrower, string holder)
    {
        borrowers.Add(Works.Claim(borrower, Machine, holder, "Key"));
        return new Loan(this, borrowers[^1], borrower);
    }

    public Indication IsInHand(MachineBuilder borrower) => borrower.Hears(Machine, "being in hand", taken & !IsLent);

    public override void WriteRules()
    {
        var take = Machine
            .On(new Order(Verbs.Take, Id), already: taken)
            .UnlessAny([Works.Readings.Might(key.LockedWhile, Machine)], $"{Id} is locked in");
        if (Trapped is { } loan)
        {
            WriteDuplex(take, loan);
        }
        else
        {
            take.Unless(
                    release is null ? Expr.False : !(release.Wanted & release.IsGranted),
                    $"{Id} is locked in: {key.ReleasedBy} has not released it"
                )
                .Then(taken.Set);
        }

        Machine.On(new Order(Verbs.Restore, Id), already: !taken).Unless(IsLent).Then(taken.Reset);

        release?.Answering("take release").Then(release.Becomes(Answer.Granted));
        release?.ReleaseUnless(taken);
        foreach (var borrower in borrowers)
        {
            borrower.Answering("lend key").When(taken).Unless(IsLent).Then(borrower.Becomes(Answer.Granted));
            borrower.Answering("deny key").When(!taken | IsLent).Then(borrower.Becomes(Answer.Denied));
            borrower.ReleaseUnless(Expr.False);
        }

        Machine.Shows(Id, Selection.Of(taken.Variable));
    }

    public override IEnumerable<Purpose> Purposes() => [new(Id, taken, !taken)];

    public override IEnumerable<Lemma> Lemmas()
    {
        if (release is not null || Trapped is not null)
        {
            yield return new(
                $"{Id.Path}: out only under its release",
                IsOut.Implies(release?.IsGranted ?? Trapped?.IsHeld ?? Expr.True)
            );
        }

        foreach (var borrower in borrowers)
        {
            var elsewhere = Expr.Any(borrowers.Where(other => other != borrower).Select(other => other.IsHeld));
            yield return new(
                $"{borrower.Name}: the key is out, and nowhere else",
                borrower.IsHeld.Implies(taken & !elsewhere)
            );
        }
    }

    private void WriteDuplex(RuleDraft take, Loan loan)
    {
        var claim = loan.Claim;
        var turning = Machine.Volatile($"the lock of {Id}", "still", "being turned");
        take.UnlessAny([!loan.InHand.Yes], $"{Id} needs {loan.Key.Id}")
            .When(claim.IsIdle)
            .Then(turning.Set, claim.Request);
        Machine.Rule("free key").When(turning).When(claim.HeardGranted).Then(taken.Set, turning.Reset);
        Machine.Rule("keep key").When(claim.IsRequested).When(claim.Heard(Answer.Denied)).Then(turning.Reset);
        claim.WithdrawWhen("free trapped key", !turning, !taken);
    }
}

/// <summary>The claim by which another lock is opened with a key.</summary>
internal sealed class Loan(KeyRules key, Claim claim, MachineBuilder borrower)
{
    private Indication? inHand;

    public KeyRules Key { get; } = key;

    public Claim Claim { get; } = claim;

    /// <summary>It can be read only once every loan of the key has been made.</summary>
    public Indication InHand => inHand ??= Key.IsInHand(borrower);

    /// <summary>For lemmas: both ends agree that the key is here.</summary>
    public Expr IsHeld => Claim.IsRequested & Claim.IsGranted;
}
