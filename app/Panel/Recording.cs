using Tappet.Drills;
using Tappet.Layout.Commands;
using Tappet.Operations;
using Tappet.Runtime;

namespace Tappet.App.Panel;

/// <summary>
/// Writes what has been done to a live railway as a scenario. A scenario starts afresh, so it goes back to the start of
/// the journal.
/// </summary>
internal sealed class Recording(LiveNode node, TimeProvider time)
{
    private const int MostCommands = 20_000;

    private static readonly TimeSpan Grain = TimeSpan.FromMilliseconds(100);

    private readonly List<Command> commands = [];
    private readonly List<string> comments =
    [
        node.Cluster is { } cluster
            ? $"Saved from the register of node {cluster.Name}, which lacks what other nodes did."
            : $"Saved from the register of {node.Railway.Name}.",
    ];

    /// <summary>
    /// A spell with nothing journalled is cut to this, which is long enough for any timer to run out.
    /// </summary>
    private readonly TimeSpan longestLull =
        TimeSpan.FromMinutes(10)
        + node.Catalogue.Network.Machines.SelectMany(machine => machine.Timers)
            .Select(timer => timer.Duration)
            .DefaultIfEmpty()
            .Max();

    private DateTimeOffset? last;
    private TimeSpan owed;

    public string Write(CancellationToken abandoned)
    {
        var reader = new CommandReader(node.Catalogue);
        foreach (var (actor, _, entry) in node.JournalRows(latestFirst: false))
        {
            abandoned.ThrowIfCancellationRequested();
            if (commands.Count >= MostCommands)
            {
                comments.Add($"Only the first {MostCommands} commands are here.");
                break;
            }

            if (actor == FieldCore.JournalPath && entry is { Incarnation: > 1, Restates: false } && commands.Count > 0)
            {
                Add(new Command.Restart(null));
                last = null;
            }

            Pass(entry.When);
            if (entry.Command is { } given)
            {
                Add(reader.Read(given.Text, null)!);
            }
        }

        var live = node.Indications.Picture().Items;
        Pass(time.GetUtcNow());
        Wait();
        Check(live, abandoned);
        return new Traces(node.Railway, node.Interlocking).Write(comments, commands);
    }

    private void Pass(DateTimeOffset until)
    {
        until += node.Clock?.GainedBy(until) ?? TimeSpan.Zero;
        if (commands.Count > 0 && until - last is { } spell)
        {
            owed += spell < longestLull ? spell : longestLull;
        }

        last = until;
    }

    private void Add(Command command)
    {
        // A press is journalled when it ends.
        owed -= (command as Command.Press)?.For ?? TimeSpan.Zero;
        Wait();
        commands.Add(command);
    }

    private void Wait()
    {
        if (owed > TimeSpan.Zero)
        {
            var wait = TimeSpan.FromTicks(Grain.Ticks * (long)Math.Ceiling(owed / Grain));
            commands.Add(new Command.Wait(wait));
            owed -= wait;
        }
    }

    /// <summary>
    /// Plays it, to say if it goes differently in virtual time, and ends it with what has changed both there and here.
    /// </summary>
    private void Check(IReadOnlyList<ItemState> live, CancellationToken abandoned)
    {
        var replay = new ReplaySimulation(node.Railway, node.Interlocking, null, abandoned);
        var atFirst = replay.Items.ToList();
        try
        {
            foreach (var command in commands)
            {
                var findings = replay.Play(command);
                if (findings.Count > 0)
                {
                    string line = new CommandWriter(node.Catalogue).Write(command);
                    comments.Add($"When played, it stops at \"{line}\": {string.Join("; ", findings)}");
                    return;
                }
            }

            foreach (var (item, state) in replay.Items.Except(atFirst).Intersect(live))
            {
                commands.Add(new Command.Expect(item, state, [state], Negated: false));
            }
        }
        catch (TimeoutException)
        {
            comments.Add("It takes too long to have been tried before saving.");
        }
    }
}
