namespace Tappet.Logic;

/// <summary>A railway's machines and the wires between them: all that is run, and all that is proved.</summary>
internal sealed class Network
{
    private readonly Dictionary<Variable, Wire> wireByView;
    private readonly Lazy<CompiledMachine>[] compiled;

    /// <param name="dataHash">Identifies the railway's data. Messages from other data are not obeyed.</param>
    public Network(IReadOnlyList<Machine> machines, IReadOnlyList<Wire> wires, ulong dataHash)
    {
        Machines = machines;
        Wires = wires;
        DataHash = dataHash;
        wireByView = wires.ToDictionary(wire => wire.View);
        var sent = wires.ToLookup(wire => wire.From);
        var heard = wires.ToLookup(wire => wire.To);
        compiled =
        [
            .. machines.Select(machine => new Lazy<CompiledMachine>(() =>
                new(machine, sent[machine.Index], heard[machine.Index])
            )),
        ];
    }

    public IReadOnlyList<Machine> Machines { get; }

    public IReadOnlyList<Wire> Wires { get; }

    public ulong DataHash { get; }

    public CompiledMachine Compiled(int actor) => compiled[actor].Value;

    public Wire WireTo(Variable view) => wireByView[view];

    /// <summary>The same network with its machines altered, for showing that a check can fail.</summary>
    public Network With(Func<Machine, Machine> alter) => new([.. Machines.Select(alter)], Wires, DataHash);
}

/// <summary>Collects machines, which are built together because each hears the others.</summary>
internal sealed class NetworkBuilder
{
    private readonly List<MachineBuilder> machines = [];
    private readonly List<Wire> wires = [];

    public MachineBuilder Add(Item item)
    {
        machines.Add(new MachineBuilder(machines.Count, item, wires));
        return machines[^1];
    }

    public Network Build(ulong dataHash) => new([.. machines.Select(machine => machine.Build())], wires, dataHash);
}
