namespace Tappet.Proof.Tests;

public class RefinementTests
{
    [Slow]
    [Theory]
    [InlineData("Loop", 12, 300)]
    [InlineData("Levers", 12, 300)]
    [InlineData("lithgow", 1, 1500)]
    public void Every_simulated_run_is_a_run_of_the_model(string layout, int runs, int commands)
    {
        var railway = SmallRailways.Named(layout);
        HashSet<string> taken = [];
        for (int seed = 0; seed < runs; seed++)
        {
            var follower = new ModelFollower(railway);
            var random = new Random(seed);
            var failure = Record.Exception(() => Play(follower, random, commands));
            Assert.True(failure is null, $"seed {seed}: {failure}");
            taken.UnionWith(follower.Taken.Select(transition => transition.Name));
        }

        string[] expected =
        [
            "a train runs onto",
            "is left clear",
            "arrive reverse",
            "goes silent",
            "is over",
            "release track",
        ];
        Assert.All(expected, kind => Assert.Contains(taken, name => name.Contains(kind)));
    }

    private static void Play(ModelFollower follower, Random random, int commands)
    {
        T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
        var simulation = follower.Simulation;
        var interlocking = follower.Simulation.Interlocking;
        var machines = interlocking.Network.Machines;
        var orders = machines
            .SelectMany(machine => machine.Orders.Keys.Select(order => new Command.Operate(machine.Index, order)))
            .ToList();
        var sensed = machines.SelectMany(machine => machine.Inputs).Select(input => input.Source).ToList();
        var entrances = Entrances.Of(interlocking);

        // A frame is lost, arrives once or arrives twice, and may overtake others.
        simulation.Weather = _ =>
            [.. Enumerable.Range(0, Any([0, 1, 1, 1, 1, 2])).Select(_ => TimeSpan.FromMilliseconds(random.Next(120)))];
        for (int step = 0; step < commands; step++)
        {
            Command command = random.Next(40) switch
            {
                < 18 => Any(orders),
                < 31 => new Command.Wait(TimeSpan.FromMilliseconds(random.Next(Any([200, 2000, 40_000])))),
                < 33 => new Command.Restart(Any(machines).Index),
                < 36 => new FieldCommand.Enter($"T{step}", Any(entrances).Id, 20, null),
                36 => new FieldCommand.Fail(
                    simulation.Field.Lineside.Failed.FirstOrDefault() ?? Any(sensed),
                    simulation.Field.Lineside.Failed.Count == 0
                ),
                37 when simulation.Faults.Cut.IsEmpty => new Command.CutLink(
                    new(Any(machines).Item, null),
                    Party.Everyone,
                    Cut: true
                ),
                _ => new Command.CutLink(Party.Everyone, Party.Everyone, Cut: false),
            };

            // The model's trains come in only where no route holds the track.
            follower.IsPlacingTrain = command is FieldCommand.Enter;
            if (
                command is not FieldCommand.Enter enter
                || FieldTransitions
                    .IsNotGiven(interlocking, entrances.First(signal => signal.Id == enter.Signal).Berth)
                    .Holds(simulation.Read)
            )
            {
                simulation.TryExecute(command);
            }
        }
    }
}
