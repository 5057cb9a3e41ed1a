using Tappet.Layout;

namespace Tappet.Operations;

/// <summary>Plays commands on a railway from a fresh start, in virtual time, until one goes wrong.</summary>
internal sealed class Player
{
    private readonly Expectations expectations;
    private readonly WatchMonitor monitor;
    private readonly List<Finding> findings = [];
    private int incidentsSeen;
    private bool isPlacingTrain;

    /// <param name="actors">Actors that have never run. Null is bare controllers.</param>
    /// <param name="watches">Null is the railway's own invariants.</param>
    public Player(
        Railway railway,
        Interlocking interlocking,
        IActors? actors = null,
        IEnumerable<Watch>? watches = null
    )
    {
        Simulation = new Simulation(railway, interlocking, actors) { Changed = Look };
        expectations = new Expectations(interlocking, Simulation.Board, Simulation.Field);
        var worldReader = new WorldReader(interlocking);
        List<Watch> kept = [.. watches ?? Watch.Invariants(interlocking)];
        if (kept.Find(watch => !worldReader.CanRead(Simulation, watch.Condition)) is { } unreadable)
        {
            throw new ArgumentException(
                $"{unreadable.Name} reads something that a simulation does not have.",
                nameof(watches)
            );
        }

        monitor = new WatchMonitor(kept, variable => worldReader.Read(Simulation, variable));
        Look();
    }

    public Simulation Simulation { get; }

    /// <summary>Gives null if all goes well.</summary>
    public ScenarioFailure? Play(IEnumerable<Command> commands) => PlayOn(commands).FirstOrDefault();

    /// <summary>
    /// Goes on past hazards and accidents, to show what comes of them, until a line does not do what it says.
    /// </summary>
    public IEnumerable<ScenarioFailure> PlayOn(IEnumerable<Command> commands)
    {
        foreach (var (step, command) in commands.Index())
        {
            if (Play(command) is { Count: > 0 } found)
            {
                yield return new ScenarioFailure(step, found);
                if (found.Any(finding => finding.Kind is not (FindingKind.Hazard or FindingKind.Incident)))
                {
                    yield break;
                }
            }
        }
    }

    /// <summary>
    /// Plays one command, and gives what went wrong. Each accident and each watch is reported only once.
    /// </summary>
    public IReadOnlyList<Finding> Play(Command command)
    {
        // A scenario may put a train down anywhere, and the signals behind it cannot know until its messages are
        // delivered.
        isPlacingTrain = command is FieldCommand.Enter;
        switch (command)
        {
            case Command.At:
                break;
            case Command.Expect expect:
                Note(expectations.Unmet(expect));
                break;
            case Command.ExpectTrain expect:
                Note(expectations.Unmet(expect));
                break;
            case Command.Refuse refuse:
                if (Simulation.TryExecute(refuse.Inner))
                {
                    findings.Add(new(FindingKind.Accepted, Simulation.Now, "it was not refused"));
                }

                break;
            default:
                if (Simulation.Execute(command) is { Count: > 0 } reasons)
                {
                    var atStop = expectations.WhyAtStop(SignalAhead(command));
                    findings.Add(
                        new(FindingKind.Refused, Simulation.Now, "it was refused") { Reasons = [.. reasons, .. atStop] }
                    );
                }

                break;
        }

        isPlacingTrain = false;
        Look();
        Finding[] found = [.. findings];
        findings.Clear();
        return found;
    }

    private Item? SignalAhead(Command command) =>
        command is FieldCommand.Drive { Action: Driving.Move } drive
        && Simulation.Field.Traffic.Find(drive.Train) is { } train
            ? Simulation.Field.Topology.SignalAt(train.Front.Out)?.Id
            : null;

    private void Note(IReadOnlyList<string> unmet)
    {
        if (unmet.Count > 0)
        {
            findings.Add(new(FindingKind.Unmet, Simulation.Now, unmet[0]) { Reasons = [.. unmet.Skip(1)] });
        }
    }

    /// <summary>Looks after every change, since a hazard may be over before its command is.</summary>
    private void Look()
    {
        var incidents = Simulation.Field.Traffic.Incidents;
        for (; incidentsSeen < incidents.Count; incidentsSeen++)
        {
            findings.Add(new(FindingKind.Incident, incidents[incidentsSeen].When, incidents[incidentsSeen].Text));
        }

        if (isPlacingTrain)
        {
            return;
        }

        foreach (var watch in monitor.Look())
        {
            findings.Add(new(FindingKind.Hazard, Simulation.Now, watch.Text) { Name = watch.Name });
        }
    }
}
