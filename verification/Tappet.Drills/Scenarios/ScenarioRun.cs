using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;
using Tappet.Proof;
using Tappet.Runtime;

namespace Tappet.Drills;

/// <summary>
/// Plays commands on the real actors from a fresh start, watching for every hazard. Rules that have lost a guard may
/// never come to rest, and that is a finding too.
/// </summary>
internal sealed class ScenarioRun(Railway railway, Interlocking interlocking)
{
    private readonly IReadOnlyList<Watch> watches = Watch.Hazards(railway, interlocking);

    /// <summary>All that goes wrong, in order.</summary>
    public List<ScenarioFailure> Play(IEnumerable<Command> commands)
    {
        using var actors = new SteppedActors(interlocking.Network);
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
            foreach (var failure in new Player(railway, interlocking, watchdog, watches).PlayOn(counted))
            {
                failures.Add(failure);
            }
        }
        catch (InvalidOperationException stopped) when (stopped.GetBaseException() is RestlessException restless)
        {
            failures.Add(
                new(
                    step,
                    [
                        new(FindingKind.Hazard, watchdog.Now, Restlessness.Text)
                        {
                            Name = Restlessness.Property.Name,
                            Reasons = [restless.Message],
                        },
                    ]
                )
            );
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
            return effects.State is null || ++Changes <= mostChanges
                ? effects
                : throw new RestlessException("They keep changing each other with no time passing.");
        }
    }
}
