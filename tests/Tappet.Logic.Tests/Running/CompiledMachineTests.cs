using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Tappet.Logic.Tests;

public class CompiledMachineTests
{
    private static readonly Item Thing = new("here", "thing", "1");
    private static readonly Order Go = new("go", Thing);

    private readonly NetworkBuilder network = new();

    [Property(Replay = "1,3", MaxTest = 200)]
    public Property A_compiled_step_is_the_rules_read_directly() =>
        Prop.ForAll(Formula.Any(2).Zip(Gen.Choose(0, 2)).ArrayOf(6).ToArbitrary(), drafts =>
        {
            var builder = new NetworkBuilder();
            var machine = builder.Add(Thing);
            var variables = Formula.Declare(machine);
            foreach (var (index, (guard, target)) in drafts.Index())
            {
                // Automatic rules only raise a variable, so they come to rest.
                var draft =
                    index < 2 ? machine.On(Go) : machine.Rule($"rule {index}").When(variables[target].Is(index % 2));
                draft
                    .When(guard.Over(variables))
                    .Then(new Assignment(variables[target], (byte)(index < 2 ? index : (index % 2) + 1)));
            }

            var compiled = builder.Build(0).Compiled(0);
            foreach (byte[] start in Formula.States)
            {
                byte[] stepped = [.. start],
                    read = [.. start];
                Assert.Equal(StepDirectly(compiled.Machine, read), compiled.Obey(stepped, Go));
                compiled.Settle(stepped);
                Assert.Equal(read, stepped);

                // From there, only the rules that read a change are tried.
                byte[] changed = [.. stepped];
                changed[drafts[0].Item2] = read[drafts[0].Item2] = start[drafts[0].Item2];
                Assert.Equal(StepDirectly(compiled.Machine, read), compiled.Obey(changed, Go));
                compiled.Settle(changed, settled: stepped);
                Assert.Equal(read, changed);
            }
        });

    [Fact]
    public void A_change_reaches_rules_in_later_passes_and_through_a_timer_that_it_puts_back()
    {
        var machine = network.Add(Thing);
        Flag[] chain = [.. Enumerable.Range(0, 131).Select(link => machine.Volatile($"link {link}", "no", "yes"))];
        var waited = machine.Timer("timer", TimeSpan.FromSeconds(1), !chain[0]);
        var noticed = machine.Volatile("noticed", "no", "yes");
        machine.Rule("notice").Unless(waited).Then(noticed.Set);
        foreach (int link in Enumerable.Range(0, 130))
        {
            machine.Rule("follow", $"{link}").When(chain[link + 1]).Then(chain[link].Set);
        }

        var compiled = network.Build(0).Compiled(0);
        byte[] settled = compiled.InitialState();
        settled[waited.Variable.Index] = 1;
        byte[] state = [.. settled];

        compiled.Change(state, [chain[^1].Set]);
        compiled.Settle(state, settled: settled);

        Assert.Equal([.. chain.Select(_ => (byte)1), 0, 1], state);
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        var machine = network.Add(Thing);
        var asked = machine.Volatile("asked", "no", "yes");
        var done = machine.Volatile("done", "no", "yes");
        machine.Timer("timer", TimeSpan.FromSeconds(1), asked);
        machine.On(Go).Unless(asked).Then(asked.Set);
        machine.Rule("do").When(asked).Then(asked.Reset, done.Set);
        machine.Shows(Thing, Selection.Of(done.Variable));
        network.Add(new("here", "thing", "2")).Hears(machine, "being done", done);
        var compiled = network.Build(0).Compiled(0);
        byte[] state = compiled.InitialState(),
            said = new byte[1];
        long AllocatedByStep()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            compiled.Change(state, [done.Reset]);
            compiled.Obey(state, Go);
            compiled.Settle(state);
            compiled.Say(0, state, said);
            said[0] += compiled.Output(0, state);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        AllocatedByStep();

        Assert.Equal(0, AllocatedByStep());
        Assert.Equal(2, said[0]);
    }

    [Fact]
    public void Rules_that_undo_each_other_are_an_error_and_not_a_hang()
    {
        var machine = network.Add(Thing);
        var flag = machine.Volatile("flag", "off", "on");
        machine.Rule("raise").Then(flag.Set);
        machine.Rule("lower").Then(flag.Reset);
        var compiled = network.Build(0).Compiled(0);

        Assert.Throws<RestlessException>(() => compiled.Settle(compiled.InitialState()));
    }

    private static bool StepDirectly(Machine machine, byte[] state)
    {
        bool Fire(Rule rule)
        {
            bool enabled = rule.Enabled.Holds(variable => state[variable.Index]);
            foreach (var (variable, value) in enabled ? rule.Effects : [])
            {
                state[variable.Index] = value;
            }

            return enabled;
        }

        bool accepted = machine.Rules.Where(rule => rule.Order == Go).Any(Fire);
        for (int fired = 1; fired > 0; )
        {
            fired = machine.Rules.Where(rule => rule.Order is null).Count(Fire);
        }

        return accepted;
    }
}
