using Tappet.Field;
using Tappet.Node;
using Tappet.Runtime;

namespace Tappet.TestSupport;

/// <summary>
/// A whole railway just after the field and every actor have restarted from a journal, before any message has arrived.
/// </summary>
internal sealed class RestartedRailway
{
    private readonly Dictionary<Variable, byte> recovered = [];
    private readonly List<byte[]> started = [];
    private readonly List<(Item Item, string Text)> notes = [];

    public RestartedRailway(Scratch scratch, Edition edition)
    {
        Edition = edition;
        using var journal = new StoredJournal(scratch.Folder);
        var states = journal.States(edition);
        Field = RestoreField(edition, states[FieldCore.JournalPath]);
        foreach (var machine in Interlocking.Network.Machines)
        {
            Restart(machine, states.GetValueOrDefault(machine.Item.Path) ?? new Entry());
        }
    }

    public Edition Edition { get; }

    public Interlocking Interlocking => Edition.Interlocking;

    public SimulatedField Field { get; }

    /// <summary>
    /// Every actor's variables before any rule has fired: as stored, as the field reads, or else afresh.
    /// </summary>
    public IReadOnlyDictionary<Variable, byte> Recovered => recovered;

    /// <summary>What people have written on blocks and authorities.</summary>
    public IReadOnlyList<(Item Item, string Text)> Notes => notes;

    /// <summary>Reads actors' variables once each actor has fired the rules that need no message.</summary>
    public bool Holds(Expr expr) => expr.Holds(variable => started[variable.Actor][variable.Index]);

    private static SimulatedField RestoreField(Edition edition, Entry state)
    {
        var field = new SimulatedField(edition.Railway, edition.Interlocking.Topology);
        var memory = new FieldMemory(edition.Railway.Scheme);
        memory.Recover(state);
        memory.Restore(field);
        field.AdvanceTo(field.Now);
        return field;
    }

    private void Restart(Machine machine, Entry state)
    {
        var controller = new Controller(Interlocking.Network, machine.Index)
        {
            Observer = new StartRecorder(machine, recovered),
        };
        new EquipmentCore(controller).Recover([state]);
        var effects = controller.Start(state.Incarnation + 1, input => Field.Read(input.Source), Field.Now);
        started.Add(effects.State);

        var written = machine.Dockets.Select(docket => (docket.Item, Text: effects.Notes[docket.Index]));
        notes.AddRange(written.Where(note => note.Text.Length > 0));
    }

    private sealed class StartRecorder(Machine machine, Dictionary<Variable, byte> values) : IControllerObserver
    {
        public void Started(ReadOnlySpan<byte> state)
        {
            foreach (var variable in machine.Variables)
            {
                values[variable] = state[variable.Index];
            }
        }

        public void Changed(ReadOnlySpan<Assignment> changes, ReadOnlySpan<byte> state) { }

        public void Fired(Rule rule, ReadOnlySpan<byte> state) { }

        public void Sent(Peer peer, Payload values) { }
    }
}
