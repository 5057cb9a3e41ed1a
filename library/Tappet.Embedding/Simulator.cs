using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Operations;

namespace Tappet.Embedding;

/// <summary>
/// The interlocking's rules on a simulated field, in virtual time and with no journal. Use it from one thread at a
/// time.
/// </summary>
public sealed class Simulator
{
    private readonly Catalogue catalogue;
    private readonly Player player;
    private string? at;

    internal Simulator(Railway railway)
    {
        var interlocking = railway.BuildInterlocking();
        catalogue = new(railway, interlocking.Network);
        player = new(railway, interlocking);
    }

    /// <summary>The virtual time since the start. It passes only in <c>wait</c> and <c>for</c>.</summary>
    public TimeSpan Now => player.Simulation.Now;

    /// <summary>Plays one line of a scenario, and delivers every message that follows from it.</summary>
    /// <param name="command">
    /// For example <c>set signal 3</c>, <c>wait 10s</c>, or <c>at yard</c>, which holds for later calls.
    /// </param>
    /// <returns>
    /// What went wrong: a refusal with its reasons, an unmet <c>expect</c>, an accident or a broken invariant. Empty if
    /// nothing did.
    /// </returns>
    /// <exception cref="FormatException">
    /// It is not a command, or names something that the railway does not have.
    /// </exception>
    public IReadOnlyList<string> Execute(string command)
    {
        ArgumentNullException.ThrowIfNull(command);
        var read = Understood(() => new CommandReader(catalogue).Read(command, at));
        if (read is Command.At move)
        {
            at = move.Location;
        }

        return read is null ? [] : [.. player.Play(read).Select(finding => $"{finding}")];
    }

    /// <summary>The state of an item, in the words that <c>expect</c> uses.</summary>
    /// <param name="kind">For example <c>signal</c>, <c>points</c>, <c>track</c> or <c>lever</c>.</param>
    /// <param name="name">Its name, or <c>location/name</c>.</param>
    /// <exception cref="FormatException">There is no such item, or it has no state.</exception>
    public string StateOf(string kind, string name)
    {
        ArgumentNullException.ThrowIfNull(kind);
        ArgumentNullException.ThrowIfNull(name);
        var item = Understood(() => catalogue.Find(Layout.Text.Spelling.Key(kind), new Word(name, 1), at));
        return catalogue.Shown(item) is null
            ? throw new FormatException($"{item} has no state.")
            : player.Simulation.Board.Shown(item);
    }

    private static T Understood<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotUnderstoodException fault)
        {
            throw new FormatException($"{fault.Message}. {fault.Suggestion}".TrimEnd(), fault);
        }
    }
}
