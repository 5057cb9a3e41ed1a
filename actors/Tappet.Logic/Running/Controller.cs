namespace Tappet.Logic;

/// <summary>
/// One incarnation of one machine, with its timers and links. It does no I/O and reads no clock:
/// an actor and a simulation both hand it stimuli and carry out the effects that it returns.
/// </summary>
internal sealed class Controller : IStepObserver
{
    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    private readonly CompiledMachine compiled;
    private readonly ulong dataHash;
    private readonly byte[] state;
    private readonly byte[] reported;
    private readonly byte[] outputs;
    private readonly TimeSpan[] deadlines;
    private readonly Links links;
    private string[] notes;
    private string[] reportedNotes;
    private List<Fact>? gathering;
    private TimeSpan firstDeadline = Never;
    private bool started;

    /// <summary>A variable has been set in this step, so timers may have to start.</summary>
    private bool wasAssigned;

    public Controller(Network network, int actor)
    {
        compiled = network.Compiled(actor);
        dataHash = network.DataHash;
        state = compiled.InitialState();
        reported = compiled.InitialState();
        outputs = new byte[Machine.Outputs.Count];
        deadlines = [.. Machine.Timers.Select(_ => Never)];
        links = new Links(compiled, dataHash);
        notes = reportedNotes = [.. Machine.Dockets.Select(_ => string.Empty)];
    }

    /// <summary>An independent copy in the same state, with no observer.</summary>
    public Controller(Controller other)
    {
        compiled = other.compiled;
        dataHash = other.dataHash;
        started = other.started;
        firstDeadline = other.firstDeadline;
        state = [.. other.state];
        reported = [.. other.reported];
        outputs = [.. other.outputs];
        deadlines = [.. other.deadlines];
        links = other.links.Copy();
        notes = other.notes;
        reportedNotes = other.reportedNotes;
    }

    public Machine Machine => compiled.Machine;

    /// <summary>Is told of each change as it is made, for checking a run against the model.</summary>
    public IControllerObserver? Observer { get; set; }

    /// <summary>Every stored variable as a fact: a snapshot that <see cref="Recover"/> takes back.</summary>
    public IReadOnlyList<Fact> Snapshot() =>
        [
            .. Machine.Stored.Select(variable => Fact.Of(variable, state[variable.Index])),
            .. Machine.Dockets.Where(docket => notes[docket.Index].Length > 0).Select(FactOf),
        ];

    /// <summary>Takes back a journalled fact, before <see cref="Start"/>.</summary>
    /// <exception cref="InvalidDataException">This machine has no such variable or value.</exception>
    public void Recover(Fact fact)
    {
        var docket = fact.Kind == Docket.FactKind ? DocketNamed(fact.Subject) : null;
        if (docket is not null)
        {
            Write(docket, fact.Value);
            reportedNotes = notes;
            return;
        }

        var variable = compiled.StoredNamed(fact.Subject);
        int value = variable?.Values.ToList().IndexOf(fact.Value) ?? -1;
        if (variable is null || value < 0)
        {
            throw new InvalidDataException(
                $"The journal says of {Machine.Item.Path} that {fact.Subject} is {fact.Value}, "
                    + "which this railway does not allow."
            );
        }

        state[variable.Index] = reported[variable.Index] = (byte)value;
    }

    /// <param name="incarnation">
    /// Above zero, above that of every earlier start, and durable before any message leaves.
    /// </param>
    /// <param name="field">Reads an input.</param>
    public Effects Start(int incarnation, Func<Input, byte> field, TimeSpan now)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(incarnation);
        foreach (var input in Machine.Inputs)
        {
            state[input.Variable.Index] = field(input);
        }

        links.Open(incarnation);
        Observer?.Started(state);
        return Finish(now, refused: false);
    }

    public Effects Handle(Stimulus stimulus, TimeSpan now)
    {
        if (!started)
        {
            throw new InvalidOperationException($"{Machine} has not started.");
        }

        wasAssigned = false;
        ExpireTimers(now);
        bool refused = false;
        switch (stimulus)
        {
            case Stimulus.Sensed sensed:
                Change([new Assignment(sensed.Input, sensed.Value)]);
                break;
            case Stimulus.Ordered ordered:
                refused = !Obey(ordered.Order);
                break;
            case Stimulus.Silence silence:
                Change(links.Forget(silence.Peer));
                break;
            case LinkMessage message when message.IsAcceptable(Machine.Index, dataHash, now):
                Change(links.Receive(message));
                break;
        }

        return Finish(now, refused);
    }

    void IStepObserver.Fired(Rule rule)
    {
        wasAssigned = true;
        Observer?.Fired(rule, state);
    }

    void IStepObserver.Stopped(int timer) => deadlines[timer] = Never;

    private bool Obey(Order order)
    {
        if (!compiled.Obey(state, order, this, notes.Length == 0 ? null : Docket.Eligible(Machine, order, notes)))
        {
            return false;
        }

        // Only orders bring dockets into use or end them.
        foreach (var docket in Machine.Dockets)
        {
            bool isInUse = docket.InUse.Holds(ValueOf);
            bool hasNote = notes[docket.Index].Length > 0;
            if (isInUse != hasNote)
            {
                Write(docket, isInUse ? docket.NoteFor(order) : string.Empty);
            }
        }

        return order.Particulars?.Then.All(Obey) != false;
    }

    /// <summary>The notes are replaced whole, so that copies and effects can share them.</summary>
    private void Write(Docket docket, string note)
    {
        notes = [.. notes];
        notes[docket.Index] = note;
    }

    private byte ValueOf(Variable variable) => state[variable.Index];

    private Docket? DocketNamed(string name) => Machine.Dockets.FirstOrDefault(docket => docket.Name == name);

    private Fact FactOf(Docket docket) => new(Docket.FactKind, docket.Name, notes[docket.Index]);

    private void Change(ReadOnlySpan<Assignment> changes)
    {
        if (!changes.IsEmpty)
        {
            wasAssigned = true;
            compiled.Change(state, changes, this);
            Observer?.Changed(changes, state);
        }
    }

    private void ExpireTimers(TimeSpan now)
    {
        for (int timer = 0; firstDeadline <= now && timer < deadlines.Length; timer++)
        {
            if (deadlines[timer] <= now)
            {
                deadlines[timer] = Never;
                Change([new Assignment(Machine.Timers[timer].Expired, 1)]);
                compiled.Settle(state, this, reported);
            }
        }
    }

    private Effects Finish(TimeSpan now, bool refused)
    {
        bool changed = !started || (wasAssigned && !state.AsSpan().SequenceEqual(reported));
        Fact[] facts = [];
        byte[]? newOutputs = null;
        if (changed)
        {
            compiled.Settle(state, this, started ? reported : default);
            facts = NewFacts();
            newOutputs = NewOutputs();
            links.Note(new(state, reported));
            state.CopyTo(reported, 0);
        }

        if (changed || wasAssigned)
        {
            StartTimers(now);
        }

        var messages = links.Send(state, now, Observer);
        var wakeAt = firstDeadline < links.RepeatAt ? firstDeadline : links.RepeatAt;
        var newNotes = notes.Length > 0 && (!started || notes != reportedNotes) ? notes : null;
        started = true;
        reportedNotes = notes;
        return new(facts, messages, changed ? [.. state] : null, newOutputs, refused, wakeAt == Never ? null : wakeAt)
        {
            Notes = newNotes,
        };
    }

    private void StartTimers(TimeSpan now)
    {
        firstDeadline = Never;
        for (int timer = 0; timer < deadlines.Length; timer++)
        {
            if (deadlines[timer] == Never && compiled.IsCounting(timer, state))
            {
                deadlines[timer] = now + Machine.Timers[timer].Duration;
            }

            firstDeadline = deadlines[timer] < firstDeadline ? deadlines[timer] : firstDeadline;
        }
    }

    private Fact[] NewFacts()
    {
        var facts = gathering ??= [];
        facts.Clear();
        for (int docket = 0; notes != reportedNotes && docket < notes.Length; docket++)
        {
            if (notes[docket] != reportedNotes[docket])
            {
                facts.Add(FactOf(Machine.Dockets[docket]));
            }
        }

        foreach (int changed in new Differences(state, reported))
        {
            if (compiled.Stored[changed] is { } variable)
            {
                facts.Add(Fact.Of(variable, state[changed]));
            }
        }

        return [.. facts];
    }

    private byte[]? NewOutputs()
    {
        bool changed = !started;
        for (int output = 0; output < outputs.Length; output++)
        {
            byte value = compiled.Output(output, state);
            changed |= value != outputs[output];
            outputs[output] = value;
        }

        return changed ? [.. outputs] : null;
    }
}

/// <summary>Sees a controller's run as the indivisible steps that the prover's model is made of.</summary>
internal interface IControllerObserver
{
    void Started(ReadOnlySpan<byte> state);

    /// <summary>An input has changed, a timer has run out, or a link's views have been heard or forgotten.</summary>
    void Changed(ReadOnlySpan<Assignment> changes, ReadOnlySpan<byte> state);

    void Fired(Rule rule, ReadOnlySpan<byte> state);

    /// <summary>New values have gone into the slot of the link to a peer.</summary>
    void Sent(Peer peer, Payload values);
}
