using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Text;
using Tappet.Operations;
using Tappet.Proof;

namespace Tappet.Embedding;

/// <summary>
/// A railway whose data has been read and checked. It never changes, and may be shared between threads.
/// </summary>
public sealed class RailwayDesign
{
    private readonly Railway railway;

    private RailwayDesign(Func<Railway> read)
    {
        try
        {
            railway = read();
        }
        catch (BadInputException bad)
        {
            throw new InvalidDataException(bad.Message, bad);
        }
    }

    /// <summary>The railway's title.</summary>
    public string Name => railway.Name;

    /// <summary>Reads a railway file, or one of the built-in railways.</summary>
    /// <param name="nameOrPath">The path of a <c>.conf</c> file, or a built-in name.</param>
    /// <exception cref="InvalidDataException">
    /// It cannot be read or has faults. The message has a line for each, with its place.
    /// </exception>
    public static RailwayDesign Load(string nameOrPath)
    {
        ArgumentNullException.ThrowIfNull(nameOrPath);
        return new(() => Railways.Load(nameOrPath));
    }

    /// <summary>Reads the text of a railway file. It includes nothing from the disk.</summary>
    /// <param name="hocon">The text.</param>
    /// <exception cref="InvalidDataException">
    /// It has faults. The message has a line for each, with its place.
    /// </exception>
    public static RailwayDesign Parse(string hocon)
    {
        ArgumentNullException.ThrowIfNull(hocon);
        return new(() => Railways.Parse(hocon));
    }

    /// <summary>
    /// Starts a simulation with levers normal, keys home and tracks clear. Each is independent of the others.
    /// </summary>
    public Simulator Simulate() => new(railway);

    /// <summary>Does what <c>tappet verify</c> does, on all cores, and returns when it has finished.</summary>
    /// <param name="cancellation">
    /// Stops it early. It does not throw then: whatever is not yet decided is undecided.
    /// </param>
    public Verification Verify(CancellationToken cancellation = default)
    {
        var interlocking = railway.BuildInterlocking();
        var run = new ScenarioRun(railway, interlocking, network => new BareControllers(network));
        var verifier = new Verifier(railway, interlocking, new Workers(cancellation)) { Replays = run.Replays };
        return new(verifier.Run(), new Traces(railway, interlocking));
    }
}
