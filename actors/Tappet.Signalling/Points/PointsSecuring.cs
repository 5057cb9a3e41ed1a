namespace Tappet.Signalling;

/// <summary>
/// What can keep points from answering a call: a clip, a block, being booked out, hand operation, and a button that
/// someone on the ground must press.
/// </summary>
internal sealed class PointsSecuring
{
    private readonly MachineBuilder machine;
    private readonly PointSet points;
    private readonly Flag? byHand;

    /// <param name="lying">They are detected where they are driven.</param>
    public PointsSecuring(Works works, MachineBuilder machine, PointSet points, Choice<Lie> drive, Expr lying)
    {
        this.machine = machine;
        this.points = points;
        var clipped = Securing.Clip(
            machine,
            points.Id,
            points.IsClipped,
            loose: (!lying).Means($"{points.Id} are not at rest")
        );
        var bookedOut = Securing.Booking(machine, points.Id, points.IsBookedOut, inUse: Expr.False);
        IsFixed = clipped | bookedOut | Blocking.Fit(works, machine, points.Id, inUse: Expr.False);
        foreach (var lie in Enum.GetValues<Lie>())
        {
            works.Safeguards.Offer(Safeguards.Clipped(points.Id, lie), machine, clipped & drive.Is(lie), Verbs.Unclip);
        }

        works.Readings.Define(points.Id, "clipped", () => Reading.Plain(machine, clipped));
        works.Readings.Define(points.Id, "booked-out", () => Reading.Plain(machine, bookedOut));
        if (points.HandKey is { } key)
        {
            var taken = machine.StoredFlag($"{key}", "KeyMoved", KeyRules.Kind.Shows);
            byHand = taken;
            machine.On(new Order(Verbs.Take, key), already: taken).Then(taken.Set);
            machine.On(new Order(Verbs.Restore, key), already: !taken).Then(taken.Reset);
            machine.Shows(key, Selection.Of(taken.Variable));
            works.Readings.Define(key, "out", "in", () => Reading.Plain(machine, taken));
            works.Safeguards.Offer(Safeguards.Out(key), machine, taken, Verbs.Restore);
        }
    }

    /// <summary>They cannot be moved at all.</summary>
    public Expr IsFixed { get; }

    /// <summary>Their power is cut, and no signal may be cleared over them.</summary>
    public Expr IsByHand =>
        byHand is { } taken ? taken.On.Means($"{points.HandKey} is out", $"{points.HandKey} is in") : Expr.False;

    /// <summary>Gives the condition that a throw may start, having been called for.</summary>
    public Expr Operated(Expr waiting)
    {
        if (points.OperatedBy is not var (button, lamp))
        {
            return Expr.True;
        }

        machine.Shows(lamp, Selection.Of((waiting, LampState.Flashing)));
        return button.Fit(machine, waiting);
    }

    public IEnumerable<Purpose> Purposes() => points.HandKey is { } key ? [new(key, IsByHand, !IsByHand)] : [];
}
