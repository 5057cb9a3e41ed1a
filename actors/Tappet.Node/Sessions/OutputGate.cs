namespace Tappet.Node;

/// <summary>
/// Carries actors' outputs to the field and to what people are shown. Like wires that lose their power, it can only
/// restrict them.
/// </summary>
/// <param name="publisher">Is told what each actor shows, if there are other nodes to tell.</param>
internal sealed class OutputGate(
    Network network,
    Outbox outbox,
    Action<Output, byte> drive,
    ViewPublisher? publisher = null
)
{
    /// <summary>Stands for the value of an output whose actor is not running.</summary>
    public const byte Unknown = byte.MaxValue;

    /// <summary>What each actor last said, or null if it is not running.</summary>
    private readonly byte[]?[] said = new byte[network.Machines.Count][];

    /// <summary>What was last let through for each actor, or null if nothing has been.</summary>
    private readonly byte[]?[] passed = new byte[network.Machines.Count][];
    private bool signalsHeld = true;

    public static ItemState StateOf(Output output, byte value) =>
        new(output.Item, value == Unknown ? ItemState.Unknown : output.Value.Values[value]);

    /// <param name="latest">Null if the actor has stopped.</param>
    public void Take(int actor, byte[]? latest)
    {
        var outputs = network.Machines[actor].Outputs;
        byte[] values = new byte[outputs.Count];
        for (int index = 0; index < values.Length; index++)
        {
            var output = outputs[index];
            bool isRestricted = latest is null || (signalsHeld && output.Use.HasFlag(OutputUse.Permits));
            values[index] = isRestricted ? output.Fallback ?? Unknown : latest![index];
            if (values[index] != passed[actor]?[index])
            {
                Pass(output, values[index]);
            }
        }

        said[actor] = latest;
        passed[actor] = values;
        publisher?.Note(actor, values, hasStopped: latest is null);
    }

    /// <summary>
    /// Keeps every signal at stop whatever its actor says, or stops doing so. They are held to begin with.
    /// </summary>
    public void HoldSignals(bool held)
    {
        if (held == signalsHeld)
        {
            return;
        }

        signalsHeld = held;
        foreach (var machine in network.Machines)
        {
            if (
                said[machine.Index] is { } latest
                && machine.Outputs.Any(output => output.Use.HasFlag(OutputUse.Permits))
            )
            {
                Take(machine.Index, latest);
            }
        }
    }

    private void Pass(Output output, byte value)
    {
        if (output.IsDriven && value != Unknown)
        {
            drive(output, value);
        }

        if (output.IsShown)
        {
            outbox.Show(StateOf(output, value));
        }
    }
}
