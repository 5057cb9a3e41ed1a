namespace Tappet.Signalling;

/// <summary>A key lock. It lets its key out only under a release, keeps the release until the key is back, and lends the key to one frame at a time.</summary>
internal sealed class KeyRules : Equipment
{
    private readonly KeyLock key;
    private readonly Flag taken;
    private readonly List<Claim> frames = [];
    private Claim? release;

    public KeyRules(Works works, KeyLock key)
        : base(works, key.Id)
    {
        this.key = key;
        taken = Machine.Stored($"{Id}", "KeyMoved", "in", "out");
        works.Readings.Define(Id, "out", "in", () => Reading.Plain(Machine, taken));
    }

    public Expr IsOut => taken;

    /// <summary>The lever that releases the key, if it has one.</summary>
    public LeverRules? ReleasedBy => Works.FindOrNull<LeverRules>(key.ReleasedBy);

    private Expr InAFrame => Expr.Any(frames.Select(frame => frame.IsHeld.Means($"{Id} is in {frame.Holder}")));

    public override void Connect()
    {
        if (ReleasedBy is { } lever)
        {
            release = Works.Claim(lever.Frame.Machine, Machine, $"{lever.Id}", "Release");
            lever.Operates(release, lockedReverse: Works.Readings.Might(new Condition.Is(Id, "out"), lever.Frame.Machine));
        }
    }

    /// <summary>The claim by which a frame is unlocked with this key.</summary>
    public Claim ClaimFor(MachineBuilder frame)
    {
        frames.Add(Works.Claim(frame, Machine, $"{frame.Item}", "Key"));
        return frames[^1];
    }

    public Indication IsInHand(MachineBuilder frame) => frame.Hears(Machine, "being in hand", taken & !InAFrame);

    public override void WriteRules()
    {
        var released = release is null ? Expr.True : release.Wanted & release.IsGranted;
        Machine.On(new Order(Verbs.Take, Id), already: taken).Unless(!released, $"{Id} is locked in: {key.ReleasedBy} has not released it").Then(taken.Set);
        Machine.On(new Order(Verbs.Restore, Id), already: !taken).Unless(InAFrame).Then(taken.Reset);

        release?.Answering("take release").Then(release.Becomes(Answer.Granted));
        release?.ReleaseUnless(taken);
        foreach (var frame in frames)
        {
            frame.Answering("lend key").When(taken).Unless(InAFrame).Then(frame.Becomes(Answer.Granted));
            frame.Answering("deny key").When(!taken | InAFrame).Then(frame.Becomes(Answer.Denied));
            frame.ReleaseUnless(Expr.False);
        }

        Machine.Shows(Id, Selection.Of(taken.Variable));
    }

    public override IEnumerable<Purpose> Purposes() => [new(Id, taken, !taken)];

    public override IEnumerable<Lemma> Lemmas()
    {
        if (release is not null)
        {
            yield return new($"{Id}: out only under its release", IsOut.Implies(release.IsGranted));
        }

        foreach (var frame in frames)
        {
            yield return new($"{frame.Name}: the key is out, and nowhere else", frame.IsHeld.Implies(
                taken & !Expr.Any(frames.Where(other => other != frame).Select(other => other.IsHeld))));
        }
    }
}
