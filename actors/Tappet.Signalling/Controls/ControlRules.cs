namespace Tappet.Signalling;

/// <summary>
/// The rules of one machine's <see cref="Controls"/>. Each acts only on what is known for sure, so doubt leaves them as
/// they are.
/// </summary>
internal sealed class ControlRules
{
    private readonly Works works;
    private readonly MachineBuilder machine;
    private readonly Controls controls;
    private readonly Dictionary<Item, Variable> states = [];

    /// <summary>
    /// A timer cannot be made until all that it reads has been, so these wait until they are first named.
    /// </summary>
    private readonly List<Lazy<Expr>> timed = [];

    public ControlRules(Works works, MachineBuilder machine, Controls controls)
    {
        this.works = works;
        this.machine = machine;
        this.controls = controls;
        foreach (var button in controls.Buttons)
        {
            DefineTimed(button.Id, "pressed", "out", () =>
                button.Fit(machine, button.LiveWhile is null ? Expr.True : Surely(button.LiveWhile))
            );
        }

        foreach (var timer in controls.Timers)
        {
            DefineTimed(timer.Id, "expired", "unexpired", () =>
                machine.Timer($"{timer.Id}", timer.Lasts, Surely(timer.While))
            );
        }

        foreach (var (id, positions) in controls.Selectors)
        {
            var position = machine.Stored($"{id}", "SwitchTurned", [.. positions.Select(each => each.Name)]);
            states[id] = position;
            foreach (var (index, name) in position.Values.Index())
            {
                works.Readings.Define(id, name, () => Reading.Plain(machine, position.Is(index)));
            }
        }

        foreach (var latch in controls.Latches)
        {
            DefineTwoStates(latch.Id, machine.Stored($"{latch.Id}", "LatchChanged", Latch.Kind.Shows));
        }

        foreach (var window in controls.Windows)
        {
            DefineTwoStates(window.Id, machine.Volatile($"{window.Id}", Window.Kind.Shows));
        }

        foreach (var alarm in controls.Alarms)
        {
            DefineTwoStates(alarm.Id, machine.Stored($"{alarm.Id}", "AlarmChanged", Alarm.Kind.Conditions));
        }
    }

    public void WriteRules()
    {
        // Those that no condition has named are made now.
        timed.ForEach(each => _ = each.Value);
        foreach (var selector in controls.Selectors)
        {
            Write(selector, states[selector.Id]);
        }

        foreach (var latch in controls.Latches)
        {
            Write(latch, new Flag(states[latch.Id]));
        }

        foreach (var timer in controls.Timers)
        {
            var expired = Surely(new Condition.Is(timer.Id, "expired"));
            machine.Shows(timer.Id, new Selection(Delay.Kind.Shows, [(expired, 2), (Surely(timer.While), 1)]));
        }

        foreach (var window in controls.Windows)
        {
            Write(window, new Flag(states[window.Id]));
        }

        foreach (var lamp in controls.Lamps)
        {
            machine.Shows(
                lamp.Id,
                Selection.Of((Surely(lamp.LitWhile), LampState.Lit), (Surely(lamp.FlashingWhile), LampState.Flashing))
            );
        }

        foreach (var alarm in controls.Alarms)
        {
            Write(alarm, new Flag(states[alarm.Id]));
        }
    }

    public IEnumerable<Purpose> Purposes() =>
        [
            .. controls.Windows.Select(window => new Purpose(window.Id, states[window.Id].Is(1))),
            .. controls.Selectors.Select(PurposeOf),
        ];

    private Expr Surely(Condition? condition) => works.Readings.Surely(condition, machine);

    /// <summary>It can be turned to each position that is in use, and so back to the first.</summary>
    private Purpose PurposeOf(Selector selector)
    {
        var inUse = selector.Positions.Index().Where(each => !each.Item.IsBookedOut);
        var steps = inUse.Reverse().Select(each => states[selector.Id].Is(each.Index));
        return new Purpose(selector.Id, [.. steps]);
    }

    private void DefineTwoStates(Item item, Variable state)
    {
        states[item] = state;
        works.Readings.Define(item, state.Values[1], state.Values[0], () => Reading.Plain(machine, state.Is(1)));
    }

    private void DefineTimed(Item item, string state, string opposite, Func<Expr> make)
    {
        var so = new Lazy<Expr>(
            () => make().Means($"{item} is {state}", $"{item} is not {state}"),
            LazyThreadSafetyMode.None
        );
        timed.Add(so);
        works.Readings.Define(item, state, opposite, () => Reading.Plain(machine, so.Value));
    }

    private void Write(Selector selector, Variable state)
    {
        foreach (var (index, (name, needs, isBookedOut)) in selector.Positions.Index())
        {
            machine
                .On(new Order(Verbs.Turn, selector.Id, name), already: state.Is(index))
                .Unless(Expr.Of(isBookedOut), $"the {name} position of {selector.Id} is booked out of use")
                .UnlessAny([needs is null ? Expr.False : !Surely(needs)], $"{selector.Id} cannot go to {name}")
                .Then(new Assignment(state, (byte)index));
        }

        machine.Shows(selector.Id, Selection.Of(state));
    }

    private void Write(Latch latch, Flag on)
    {
        machine.Rule("set latch", latch.Id.Name).When(Surely(latch.SetBy)).Unless(Surely(latch.ResetBy)).Then(on.Set);
        machine.Rule("reset latch", latch.Id.Name).When(Surely(latch.ResetBy)).Then(on.Reset);
        machine.Shows(latch.Id, Selection.Of(on.Variable));
    }

    private void Write(Window window, Flag open)
    {
        // It opens once for each time that its condition becomes true, and a restart is not such a time.
        var ready = machine.Volatile($"the readiness of {window.Id}", "spent", "ready");
        var over = machine.Timer($"{window.Id} being open", window.Lasts, open);
        machine
            .Rule("make window ready", window.Id.Name)
            .When(Surely(new Condition.Not(window.OpenedBy)))
            .Unless(open)
            .Then(ready.Set);
        machine
            .Rule("open window", window.Id.Name)
            .When(ready)
            .When(Surely(window.OpenedBy))
            .Then(open.Set, ready.Reset);
        machine.Rule("close window", window.Id.Name).When(over).Then(open.Reset);
        machine.Shows(window.Id, Selection.Of(open.Variable));
    }

    private void Write(Alarm alarm, Flag sounding)
    {
        var aCauseRemains = Expr.False;
        foreach (var (index, cause) in alarm.RaisedBy.Concat(alarm.Changes).Index())
        {
            bool soundsOnGoing = index >= alarm.RaisedBy.Count;
            string subject = $"{alarm.Id.Name}, cause {index + 1}";
            var noted = machine.Stored($"cause {index + 1} of {alarm.Id}", "AlarmCauseChanged", "absent", "present");
            machine.Rule("raise alarm", subject).When(Surely(cause)).Unless(noted).Then(noted.Set, sounding.Set);
            machine
                .Rule("note cause gone", subject)
                .When(Surely(new Condition.Not(cause)))
                .When(noted)
                .Then(soundsOnGoing ? [noted.Reset, sounding.Set] : [noted.Reset]);
            if (!soundsOnGoing)
            {
                aCauseRemains |= noted;
            }
        }

        machine.On(new Order(Verbs.Acknowledge, alarm.Id), already: !sounding).Then(sounding.Reset);
        if (alarm.AcknowledgedBy is not null)
        {
            machine.Rule("silence alarm", alarm.Id.Name).When(Surely(alarm.AcknowledgedBy)).Then(sounding.Reset);
        }

        machine.Shows(
            alarm.Id,
            Selection.Of((sounding, AlarmState.Sounding), (aCauseRemains, AlarmState.Acknowledged))
        );
    }
}
