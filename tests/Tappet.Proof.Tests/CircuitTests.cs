namespace Tappet.Proof.Tests;

public class CircuitTests
{
    [Theory]
    [InlineData("Panel")]
    [InlineData("Levers")]
    public void The_circuit_and_the_compiled_step_agree_on_random_states(string layout)
    {
        var model = new Model(SmallRailways.Named(layout).BuildInterlocking());
        var circuit = new Circuit(model, new HashSet<string>());
        int fired = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            foreach (var machine in model.Interlocking.Network.Machines)
            {
                var follower = new CircuitFollower(circuit, machine, random);
                follower.Run($"seed {seed}, {machine}");
                fired += follower.Steps;
            }
        }

        Assert.True(fired > 500, $"only {fired} rules fired");
    }

    /// <summary>One machine's compiled step, with the circuit following it rule by rule.</summary>
    private sealed class CircuitFollower(Circuit circuit, Machine machine, Random random) : IStepObserver
    {
        private readonly ModelState world = new(circuit.Model, random);
        private readonly byte[] state = new byte[machine.Variables.Count];
        private readonly CompiledMachine compiled = circuit.Model.Interlocking.Network.Compiled(machine.Index);
        private string where;

        public int Steps { get; private set; }

        public void Run(string description)
        {
            where = description;
            compiled.Change(
                state,
                [.. machine.Variables.Select(variable => new Assignment(variable, world[variable]))]
            );
            machine.Variables.ToList().ForEach(variable => world[variable] = state[variable.Index]);
            foreach (
                var order in machine
                    .Orders.Keys.OrderBy(_ => random.Next())
                    .Take(3)
                    .Where(order => !compiled.Obey(state, order, this))
            )
            {
                machine.Rules.Where(rule => rule.Order == order).ToList().ForEach(Follow);
            }

            compiled.Settle(state, this);

            // No rule is enabled now, so the circuit must stand still too.
            machine
                .Rules.Where(rule => rule.Order is null)
                .OrderBy(_ => random.Next())
                .Take(4)
                .ToList()
                .ForEach(Follow);
        }

        public void Fired(Rule rule)
        {
            Steps++;
            Follow(rule);
        }

        public void Stopped(int timer) { }

        private void Follow(Rule rule)
        {
            int number = circuit.Model.Transitions.Index().First(each => ReferenceEquals(each.Item.Rule, rule)).Index;
            int inputs = circuit.Choice.Length;
            bool[] values = circuit.Aig.Evaluate(node =>
                (
                    (
                        node <= inputs
                            ? number >> (node - 1)
                            : world[circuit.Latches[node - inputs - 1].Variable]
                                >> circuit.Latches[node - inputs - 1].Bit
                    ) & 1
                ) != 0
            );
            foreach (var (variable, bits) in circuit.Next)
            {
                int value = 0;
                for (int bit = 0; bit < bits.Length; bit++)
                {
                    value |= Aig.ValueOf(bits[bit], values) ? 1 << bit : 0;
                }

                if (
                    value
                    != (world[variable] = variable.Actor == machine.Index ? state[variable.Index] : world[variable])
                )
                {
                    Assert.Fail($"{where}: after {rule} they differ on {variable}");
                }
            }
        }
    }
}
