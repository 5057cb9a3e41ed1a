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
public class RealActorProperties() : TestKit(ActorSystems.Settings(MemoryStore.Settings))
{
    [Theory]
    [MemberData(nameof(Search.Railways), MemberType = typeof(Search))]
    public void Stepped_actors_are_safe_and_journal_just_what_the_rules_say(string name) =>
        Check.One(Search.Of(Search.Runs / 4), Prop.ForAll(Run.Any(Built.Named(name), Search.RunLength), run =>
            {
                using var actors = new SteppedActors(run.Built.Interlocking.Network);
                var board = Compare(run, actors);
                Assert.Empty(
                    Register.NotRecovered(board, actor => actors.JournalOf(actor).SelectMany(entry => entry.AllFacts))
                );
            }));

    /// <summary>Every step here changes threads, which is slow, so the runs are few and short.</summary>
    [Fact]
    public void So_do_actors_on_the_ordinary_dispatcher() =>
        Check.One(Search.Of(Search.Runs / 12), Prop.ForAll(Run.Any(Built.Named("lithgow"), Search.RunLength / 3), run =>
            {
                Compare(run, new ProbedActors(this, run.Built.Interlocking.Network));
            }));

    private static Board Compare(Run drawn, IActors actors)
    {
        // The last restart makes every actor recover from its journal's bytes.
        var run = drawn with { Commands = [.. drawn.Commands, new Command.Restart(null)] };
        var network = run.Built.Interlocking.Network;
        var real = new Register(actors);
        var bare = new Register(new BareControllers(network));
        var trial = run.Play(real, Conflicts.AndInvariants(run.Built.Interlocking));
        var expected = run.Play(bare);
        var variables = network.Machines.SelectMany(machine => machine.Variables);

        Assert.Empty(trial.Dangers);
        Assert.Equal(bare.Facts, real.Facts);
        Assert.Equal(variables.Select(expected.Simulation.Read), variables.Select(trial.Simulation.Read));
        return trial.Simulation.Board;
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
