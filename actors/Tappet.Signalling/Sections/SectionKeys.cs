namespace Tappet.Signalling;

/// <summary>
/// A section's half pilot staffs and other keys. They are in the section's own actor, so one comes out only while no
/// route that it locks holds the section, and no such route gets the section until it is back.
/// </summary>
internal sealed class SectionKeys
{
    private readonly MachineBuilder machine;
    private readonly LineSection section;
    private readonly Dictionary<Item, (Flag Taken, IReadOnlyList<RouteSection> Locks)> keys;
    private readonly Choice<StaffState>? staff;

    public SectionKeys(Works works, MachineBuilder machine, LineSection section)
    {
        this.machine = machine;
        this.section = section;
        keys = section.AllKeys.ToDictionary(
            each => each.Id,
            each => (machine.StoredFlag($"{each.Id}", "KeyMoved", KeyRules.Kind.Shows), each.Locks)
        );
        foreach (var (key, (taken, _)) in keys)
        {
            works.Readings.Define(key, "out", "in", () => Reading.Plain(machine, taken));
            works.Safeguards.Offer(Safeguards.Out(key), machine, taken, Verbs.Restore);
        }

        if (section.PilotStaff is { } pilot)
        {
            staff = machine.Stored<StaffState>($"{pilot}", "StaffMoved");
            works.Safeguards.Offer(Safeguards.Made(pilot), machine, IsMade, Verbs.Split);
        }
    }

    private enum StaffState
    {
        Halves,
        Made,
        Held,
    }

    public static EquipmentKind StaffKind { get; } = new(Kinds.Staff) { Shows = Variable.ValuesOf<StaffState>() };

    /// <summary>The pilot staff exists.</summary>
    public Expr IsMade => staff is { } state ? !state.Is(StaffState.Halves) : Expr.False;

    public Expr IsOut(Item key) => keys[key].Taken.On.Means($"{key} is out", $"{key} is in its lock");

    public Expr Against(RouteSection over) =>
        Expr.Any(keys.Where(key => key.Value.Locks.Contains(over)).Select(key => IsOut(key.Key)));

    /// <param name="routed">A route that runs in one of these ways has its lock here.</param>
    public void WriteRules(Func<IReadOnlyList<RouteSection>, Expr> routed)
    {
        foreach (var (key, (taken, locks)) in keys)
        {
            machine
                .On(new Order(Verbs.Take, key), already: taken)
                .UnlessAny([routed(locks)], $"{key} is locked in")
                .Then(taken.Set);
            machine
                .On(new Order(Verbs.Restore, key), already: !taken)
                .Unless(section.HalfStaffs.Contains(key) ? IsMade : Expr.False, $"{key} is part of the pilot staff")
                .Then(taken.Reset);
            machine.Shows(key, Selection.Of(taken.Variable));
        }

        if (staff is { } state && section.PilotStaff is { } pilot)
        {
            WritePilotStaff(pilot, state);
        }
    }

    public IEnumerable<Lemma> Lemmas(Func<IReadOnlyList<RouteSection>, Expr> routed)
    {
        foreach (var (key, (taken, locks)) in keys)
        {
            yield return new($"{key.Path}: out only with no route", taken.On.Implies(!routed(locks)));
        }

        var halvesAreOut = Expr.All(section.HalfStaffs.Select(IsOut));
        yield return new($"{section.Id.Path}: the pilot staff is made of its halves", IsMade.Implies(halvesAreOut));
    }

    public IEnumerable<Purpose> Purposes()
    {
        foreach (var key in keys.Keys)
        {
            yield return new(key, IsOut(key), !IsOut(key));
        }

        if (staff is { } state && section.PilotStaff is { } pilot)
        {
            yield return new(pilot, state.Is(StaffState.Held), !IsMade);
        }
    }

    private void WritePilotStaff(Item pilot, Choice<StaffState> state)
    {
        var held = state.Is(StaffState.Held);
        var docket = machine.Docket(pilot, $"{pilot}", held, "pilot");
        machine
            .On(new Order(Verbs.Make, pilot), already: IsMade)
            .When(!IsMade)
            .When(Expr.All(section.HalfStaffs.Select(IsOut)))
            .Then(state.Becomes(StaffState.Made));
        machine
            .On(new Order(Verbs.Split, pilot), already: !IsMade)
            .Unless(held, "a train has it")
            .Then(state.Becomes(StaffState.Halves));
        machine
            .On(new Order(Verbs.Give, pilot))
            .Opening(docket)
            .Unless(!IsMade, "its halves have not been joined")
            .Then(state.Becomes(StaffState.Held));
        machine
            .On(new Order(Verbs.Return, pilot), already: !held)
            .For(docket)
            .When(held)
            .Then(state.Becomes(StaffState.Made));
        machine.Shows(pilot, Selection.Of(state.Variable));
    }
}
