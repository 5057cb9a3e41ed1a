namespace Tappet.Runtime;

/// <summary>
/// Carries actors' outputs to the field and the indications. Like wires that lose their power,
/// it can only restrict them. It is used with the switchboard's gate held.
/// </summary>
/// <param name="publisher">Is told what each actor shows, if there are other nodes to tell.</param>
internal sealed class OutputGate(
    Network network,
    Indications indications,
    Action<Item, byte> drive,
    ViewPublisher? publisher = null
)
{
    /// <summary>Stands for the value of an output whose actor is not running.</summary>
    public const byte Unknown = byte.MaxValue;

    private const byte Safe = 0;

    private readonly Dictionary<int, byte[]?> values = [];
    private readonly Dictionary<Item, byte> driven = [];
    private bool signalsHeld = true;

    /// <param name="latest">Null if the actor has stopped.</param>
    public void Take(int actor, byte[]? latest)
    {
        values[actor] = latest;
        byte[] known = new byte[network.Machines[actor].Outputs.Count];
        foreach (var (index, output) in network.Machines[actor].Outputs.Index())
        {
            // Points without power stay as they lie. Driving them normal could move them under a train.
            bool failsSafe = output.IsDriven && output.Item.Kind != Kinds.Points;
            byte? value =
                latest is null || (signalsHeld && output.Item.Kind == Kinds.Signal)
                    ? (failsSafe ? Safe : null)
                    : latest[index];
            known[index] = value ?? Unknown;
            if (
                output.IsDriven
                && value is { } order
                && (!driven.TryGetValue(output.Item, out byte last) || last != order)
            )
            {
                drive(output.Item, driven[output.Item] = order);
            }

            if (output.IsShown)
            {
                indications.Show(
                    new ItemState(output.Item, value is { } shown ? output.Value.Values[shown] : ItemState.Unknown)
                );
            }
        }

        publisher?.Note(actor, known, hasStopped: latest is null);
    }

    /// <summary>
    /// Keeps every signal at stop whatever its actor says, or stops doing so. They are held to begin with.
    /// </summary>
    public void HoldSignals(bool held)
    {
        if (held != signalsHeld)
        {
            signalsHeld = held;
            foreach (
                int signal in values.Keys.Where(actor => network.Machines[actor].Item.Kind == Kinds.Signal).ToList()
            )
            {
                Take(signal, values[signal]);
            }
        }
    }
}
