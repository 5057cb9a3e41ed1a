using Tappet.Layout;
using Tappet.Operations;

namespace Tappet.Proof;

/// <summary>
/// Plays commands from a fresh start, watching for every hazard. Rules that have lost a guard may
/// never come to rest, and that is a finding too.
/// </summary>
/// <param name="startActors">Gives actors that have never run. They are disposed after each play.</param>
internal sealed class ScenarioRun(Railway railway, Interlocking interlocking, Func<Network, IActors> startActors)
{
    private readonly Lazy<IReadOnlyList<Watch>> watches = new(() => HazardWatches(railway, interlocking));

    /// <summary>
    /// A watch for each case that the prover rules out and a running railway can show, the invariants among them. The
    /// other hazards are accidents.
    /// </summary>
    public static IReadOnlyList<Watch> HazardWatches(Railway railway, Interlocking interlocking) =>
        [
            .. from property in new Hazards(interlocking, railway.Scheme).All()
            where property.IsVisible
            from each in property.Cases
            select new Watch(property.Name, each.Text, each.Bad & !each.Excuse),
        ];

    /// <summary>Whether a counterexample, read back from its text, does to the actors what it says.</summary>
    public bool Replays(string property, Counterexample counterexample) =>
        Play(new Traces(railway, interlocking).ReadBack(counterexample.Commands).Commands)
            .SelectMany(failure => failure.Findings)
            .Any(finding =>
                finding.Name == property || finding.Text == counterexample.Text || finding.Kind == FindingKind.Unmet
            );

    /// <summary>All that goes wrong, in order.</summary>
    public List<ScenarioFailure> Play(IEnumerable<Command> commands)
    {
        var actors = startActors(interlocking.Network);
        using var owner = actors as IDisposable;
        var watchdog = new Watchdog(actors, 5000 + (200 * interlocking.Network.Machines.Count));
        List<ScenarioFailure> failures = [];
        int step = 0;
        try
        {
            var counted = commands.Select(
                (command, index) =>
                {
                    step = index;
                    watchdog.Changes = 0;
                    return command;
                }
            );
            foreach (var failure in new Player(railway, interlocking, watchdog, watches.Value).PlayOn(counted))
            {
                failures.Add(failure);
            }
        }
        catch (Exception stopped) when (stopped.GetBaseException() is RestlessException restless)
        {
            var finding = new Finding(FindingKind.Hazard, watchdog.Now, Restlessness.Text)
            {
                Name = Restlessness.Property.Name,
                Reasons = [restless.Message],
            };
            failures.Add(new(step, [finding]));
        }

        return failures;
    }

    private sealed class Watchdog(IActors actors, int mostChanges) : IActors
    {
        /// <summary>How many there have been in this command with no time passing.</summary>
        public int Changes { get; set; }

        public TimeSpan Now { get; private set; }

        public Effects Start(int actor, Func<Input, byte> field, TimeSpan now) => actors.Start(actor, field, now);

        public Effects Handle(int actor, Stimulus stimulus, TimeSpan now)
        {
            Changes = now == Now ? Changes : 0;
            Now = now;
            var effects = actors.Handle(actor, stimulus, now);
            if (effects.State is not null && ++Changes > mostChanges)
            {
                throw new RestlessException("They keep changing each other with no time passing.");
            }

            return effects;
        }
    }
}
