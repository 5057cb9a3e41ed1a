using Akka.Actor;
using Akka.TestKit.Xunit2;
using FsCheck;
using FsCheck.Fluent;
using Tappet.Field;
using Tappet.Layout.Commands;
using Tappet.Operations;
using Tappet.Runtime;

namespace Tappet.Drills.Tests;

/// <summary>Random runs on the persistent actors, each held against the same run on the bare rules.</summary>
[Slow]
public class RealActorProperties() : TestKit(ActorSystems.Settings(MemoryStore.Settings))
{
    [Theory]
    [MemberData(nameof(RandomRunSettings.Railways), MemberType = typeof(RandomRunSettings))]
    public void Stepped_actors_are_safe_and_journal_just_what_the_rules_say(string name) =>
        Check.One(
            RandomRunSettings.Of(RandomRunSettings.Runs / 4),
            Prop.ForAll(RandomRun.Any(BuiltRailway.Named(name), RandomRunSettings.RunLength), run =>
            {
                using var actors = new SteppedActors(run.Built.Interlocking.Network);
                var board = Compare(run, actors);
                Assert.Empty(
                    FactRecorder.NotRecovered(board, actor =>
                        actors.JournalOf(actor).SelectMany(entry => entry.AllFacts)
                    )
                );
            })
        );

    /// <summary>Every step here changes threads, which is slow, so the runs are few and short.</summary>
    [Fact]
    public void So_do_actors_on_the_ordinary_dispatcher() =>
        Check.One(
            RandomRunSettings.Of(RandomRunSettings.Runs / 12),
            Prop.ForAll(RandomRun.Any(BuiltRailway.Named("lithgow"), RandomRunSettings.RunLength / 3), run =>
            {
                Compare(run, new ProbedActors(this, run.Built.Interlocking.Network));
            })
        );

    private static Board Compare(RandomRun drawn, IActors actors)
    {
        // The last restart makes every actor recover from its journal's bytes.
        var run = drawn with { Commands = [.. drawn.Commands, new Command.Restart(null)] };
        var network = run.Built.Interlocking.Network;
        var real = new FactRecorder(actors);
        var bare = new FactRecorder(new BareControllers(network));
        var runPlayer = run.Play(real, Conflicts.AndInvariants(run.Built.Interlocking));
        var expected = run.Play(bare);
        var variables = network.Machines.SelectMany(machine => machine.Variables);

        Assert.Empty(runPlayer.Dangers);
        Assert.Equal(bare.Facts, real.Facts);
        Assert.Equal(variables.Select(expected.Simulation.Read), variables.Select(runPlayer.Simulation.Read));
        return runPlayer.Simulation.Board;
    }

    /// <summary>Actors whose effects all go to the test actor.</summary>
    private sealed class ProbedActors(TestKit kit, Network network) : IActors, IWiring
    {
        private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

        private readonly string scope = $"{Guid.NewGuid():N}/";
        private readonly IActorRef[] running = new IActorRef[network.Machines.Count];

        public TimeSpan Now { get; private set; }

        public DateTimeOffset TimeOfDay => DateTimeOffset.UnixEpoch + Now;

        public Effects Start(int actor, Func<Input, byte> field, TimeSpan now)
        {
            if (running[actor] is { } old)
            {
                kit.Watch(old);
                kit.Sys.Stop(old);
                kit.ExpectTerminated(old, Patience);
            }

            running[actor] = kit.Sys.ActorOf(JournalledActor.For(new EquipmentCore(new(network, actor)), this, scope));
            return Step(actor, EquipmentCore.Begin.Reading(network.Machines[actor], field), now);
        }

        public Effects Handle(int actor, Stimulus stimulus, TimeSpan now) => Step(actor, stimulus, now);

        public void Report(ActorReport report) => kit.TestActor.Tell(((EquipmentReport)report).Effects);

        public void Stopped(Exception fault)
        {
            if (fault is not null)
            {
                kit.TestActor.Tell(fault);
            }
        }

        private Effects Step(int actor, object message, TimeSpan now)
        {
            Now = now;
            running[actor].Tell(message);
            return kit.ExpectMsg<Effects>(Patience);
        }
    }
}
