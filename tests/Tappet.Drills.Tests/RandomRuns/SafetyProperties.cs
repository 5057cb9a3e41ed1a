using FsCheck;
using FsCheck.Fluent;
using Tappet.Field;
using Tappet.Layout;
using Xunit.Abstractions;

namespace Tappet.Drills.Tests;

/// <summary>
/// Random runs of every built-in railway. They are tests, not proof. A failure prints its seed and a shrunk scenario.
/// </summary>
public class SafetyProperties(ITestOutputHelper output)
{
    [Slow]
    [Theory]
    [MemberData(nameof(RandomRunSettings.Railways), MemberType = typeof(RandomRunSettings))]
    public void The_rules_allow_no_conflict_or_accident_and_their_facts_replay_to_the_same_state(string name) =>
        CheckRules(BuiltRailway.Named(name));

    [Fact]
    public void So_do_the_rules_of_panels_on_a_single_line() =>
        CheckRules(new BuiltRailway(Railways.Parse(PassingLoops.Write(2))));

    [Slow]
    [Fact]
    public void With_an_envelope_lock_taken_out_of_the_data_a_short_run_to_the_conflict_is_found()
    {
        RandomRun smallest = null;

        // Nothing is watched, so it takes two real trains in the stretch to fail.
        var property = Prop.ForAll(
            RandomRun.Any(BuiltRailway.LithgowWithoutLockOn("19"), RandomRunSettings.RunLength),
            run => run.Play().Dangers.Count == 0 || (smallest = run) is null
        );
        var failure = Assert.ThrowsAny<Exception>(() => Check.One(RandomRunSettings.Of(500), property));

        output.WriteLine($"{failure.Message.Split('\n').First(line => line.Length > 0)}\n{smallest}");
        Assert.Contains("both inside envelope ke", Assert.Single(smallest.Play().Dangers).Text);
        Assert.InRange(smallest.Commands.Length, 1, RandomRunSettings.RunLength / 3);
        Assert.Contains(smallest.Play(watches: Conflicts.In(smallest.Built.Interlocking)).Dangers, danger =>
            danger.Text.Contains("envelope ke")
        );
        Assert.Empty((smallest with { Built = BuiltRailway.Named("lithgow") }).Play().Dangers);
    }

    private void CheckRules(BuiltRailway built)
    {
        var watches = Conflicts.AndInvariants(built.Interlocking);
        HashSet<Item> signals = [],
            tracks = [];
        Check.One(
            RandomRunSettings.Of(RandomRunSettings.Runs),
            Prop.ForAll(RandomRun.Any(built, RandomRunSettings.RunLength), run =>
            {
                var recorder = new FactRecorder(new BareControllers(built.Interlocking.Network));
                var runPlayer = run.Play(recorder, watches);
                var journal = recorder.Facts.ToLookup(each => each.Actor, each => each.Fact);
                signals.UnionWith(runPlayer.SignalsCleared);
                tracks.UnionWith(runPlayer.TracksRunOver);

                Assert.Empty(runPlayer.Dangers);
                Assert.Empty(FactRecorder.NotRecovered(runPlayer.Simulation.Board, actor => journal[actor]));
            })
        );

        // A railway on which nothing moves would pass the rest. A few short runs cannot cover a long line, hence the
        // caps.
        var scheme = built.Railway.Scheme;
        output.WriteLine(
            $"{signals.Count} of {scheme.Signals.Count} signals cleared; trains on {tracks.Count} of {scheme.Tracks.Count} tracks"
        );
        Assert.InRange(signals.Count, Math.Min(scheme.Signals.Count / 2, 20), int.MaxValue);
        Assert.InRange(tracks.Count, Math.Min(scheme.Tracks.Count / 2, 20), int.MaxValue);
    }
}
