namespace Tappet.Signalling;

/// <summary>
/// What lets a ground frame be worked: a padlock, any one of its keys, a release from a box, and its being booked in.
/// </summary>
internal sealed class FrameLock
{
    private readonly Works works;
    private readonly FrameRules rules;
    private readonly LeverFrame frame;
    private readonly Flag unlocked;
    private Claim? release;
    private Expr bookedOut = Expr.False;

    public FrameLock(Works works, FrameRules rules, LeverFrame frame)
    {
        this.works = works;
        this.rules = rules;
        this.frame = frame;
        unlocked = Machine.StoredFlag($"{Id}", "FrameLockTurned", Kind.Shows, initially: frame.Keys.Count == 0);
        works.Readings.Define(Id, "unlocked", "locked", () =>
            new Reading(Machine, Doubt.None(unlocked), new Doubt(unlocked | HasKey, !IsUnlocked), IsUnlocked)
        );
        works.Readings.Define(Id, "released", () => Reading.Plain(Machine, HoldsRelease));
        works.Readings.Define(Id, "normal", () =>
            Reading.Plain(Machine, !rules.IsWorking.Causes($"{Id} is not normal"))
        );
    }

    public static EquipmentKind Kind { get; } =
        new(Kinds.Frame) { Shows = ["locked", "unlocked"], Conditions = ["locked", "unlocked", "released", "normal"] };

    public IReadOnlyList<Loan> Loans { get; private set; } = [];

    /// <summary>The lever in a box that releases it, if it has one.</summary>
    public LeverRules? ReleasedBy => works.FindOrNull<LeverRules>(frame.ReleasedBy);

    /// <summary>Its levers can be reversed.</summary>
    public Expr IsOpen => IsUnlocked.Means($"{Id} is unlocked", $"{Id} is locked") & IsReleased & !bookedOut;

    private MachineBuilder Machine => rules.Machine;

    private Item Id => frame.Id;

    private Expr IsUnlocked =>
        unlocked & (Loans.Count == 0 ? Expr.True : Expr.Any(Loans.Select(loan => loan.Claim.HeardGranted)));

    private Expr IsReleased =>
        release is null
            ? Expr.True
            : (release.Wanted & release.IsGranted).Means(
                $"{Id} is released",
                $"{frame.ReleasedBy} has not released {Id}"
            );

    /// <summary>
    /// A release can be put back just as a lever is pulled. The frame then keeps it, and may need it to free that lever
    /// again.
    /// </summary>
    private Expr HoldsRelease =>
        release is null
            ? Expr.True
            : ((release.Wanted | rules.IsWorking) & release.IsGranted).Means(
                $"{Id} is released",
                $"{frame.ReleasedBy} has not released {Id}"
            );

    private Expr HasKey => Expr.Any(Loans.Select(loan => !loan.Claim.IsIdle));

    public Loan LoanOf(Item key) => Loans.First(loan => loan.Key.Id == key);

    public void Connect()
    {
        Loans = [.. frame.Keys.Select(key => works.Find<KeyRules>(key).LendTo(Machine, $"{Id}"))];
        release = ReleasedBy?.Releases(Machine, inUse: new Condition.Not(new Condition.Is(Id, "normal")));
    }

    /// <summary>It comes before the levers' rules, which need <see cref="IsOpen"/>.</summary>
    public void WriteRules()
    {
        bookedOut = Securing.Booking(
            Machine,
            Id,
            frame.IsBookedOut,
            inUse: rules.IsWorking.Causes($"{Id} is not normal")
        );
        Machine
            .On(new Order(Verbs.Unlock, Id), already: unlocked)
            .Unless(bookedOut)
            .UnlessAny(
                [Loans.Count == 0 ? Expr.False : Expr.All(Loans.Select(loan => !loan.InHand.Yes))],
                $"{Id} needs {string.Join(" or ", frame.Keys)}"
            )
            .Then(unlocked.Set);
        Machine
            .On(new Order(Verbs.Lock, Id), already: !unlocked)
            .Unless(Expr.Any(rules.Levers.Select(lever => lever.IsReverse)).Causes($"{Id} cannot be locked"))
            .Then(unlocked.Reset);
        Machine.Shows(Id, Selection.Of(unlocked.Variable));

        release?.Answering("take release").Then(release.Becomes(Answer.Granted));
        release?.ReleaseUnless(rules.IsWorking);

        WriteBorrowing();
    }

    public IEnumerable<Purpose> Purposes()
    {
        if (Loans.Count > 0)
        {
            return [new(Id, IsOpen, !HasKey)];
        }

        return release is null ? [] : [new(Id, IsOpen, !IsReleased)];
    }

    public IEnumerable<Lemma> Lemmas()
    {
        yield return new(
            $"{Id.Path}: worked only under its release",
            rules.IsWorking.Implies(release?.IsGranted ?? Expr.True)
        );
        foreach (var loan in Loans)
        {
            var others = Expr.Any(Loans.Where(other => other != loan).Select(other => !other.Claim.IsIdle));
            yield return new($"{Id.Path}: has {loan.Key.Id} alone", loan.Claim.IsIdle | !others);
            yield return new(
                $"{Id.Path}: worked only with a key",
                rules.IsWorking.Implies(Expr.Any(Loans.Select(each => each.IsHeld)))
            );
        }
    }

    private void WriteBorrowing()
    {
        // Of its keys it takes the first that is in hand.
        var noneEarlier = Expr.True;
        foreach (var loan in Loans)
        {
            var claim = loan.Claim;
            Machine
                .Rule("ask for key", claim.Name)
                .When(loan.InHand.Yes & noneEarlier)
                .Unless(HasKey)
                .When(unlocked)
                .Then(claim.Request);
            Machine
                .Rule("stay locked", claim.Name)
                .When(claim.IsRequested)
                .When(claim.Heard(Answer.Denied))
                .Then(unlocked.Reset);
            claim.WithdrawWhen("give key back", !unlocked, !rules.IsWorking.Means("a lever is still at work"));
            noneEarlier &= loan.InHand.No;
        }

        if (Loans.Count > 0)
        {
            Machine.Rule("lock for want of a key").Unless(HasKey).When(noneEarlier).Then(unlocked.Reset);
        }
    }
}
