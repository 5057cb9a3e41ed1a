namespace Tappet.Proof.Tests;

/// <summary>
/// Follows a simulation with the model. Each thing that happens must be an enabled transition that has the same result.
/// </summary>
internal sealed class ModelFollower
{
    private readonly Model model;
    private readonly ModelState state;
    private readonly Dictionary<Rule, Transition> rules;
    private readonly ILookup<Variable, Transition> writers;
    private readonly Transition[] sightings;

    public ModelFollower(Railway railway)
    {
        model = new Model(railway.BuildInterlocking());
        state = new ModelState(model);
        rules = model
            .Transitions.Where(each => each.Rule is not null)
            .ToDictionary(each => each.Rule, (IEqualityComparer<Rule>)ReferenceEqualityComparer.Instance);
        writers = model
            .Transitions.Where(each => each.Rule is null)
            .SelectMany(each => each.Updates.Select(update => (update.Variable, each)))
            .ToLookup(each => each.Variable, each => each.each);
        sightings = [.. model.Transitions.Where(each => each.Name.Contains("a train sees"))];
        var network = model.Interlocking.Network;
        Simulation = new Simulation(
            railway,
            model.Interlocking,
            new BareControllers(network) { Observers = actor => new StepFollower(this, network.Machines[actor]) }
        )
        {
            FieldChanged = FollowField,
        };
    }

    public Simulation Simulation { get; }

    /// <summary>The transitions that have been taken.</summary>
    public HashSet<Transition> Taken { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Only then may a train appear from nowhere.</summary>
    public bool IsPlacingTrain { get; set; }

    private void Take(Transition transition)
    {
        Assert.True(state.Holds(transition.Guard), transition.Name);
        state.Apply(transition);
        Taken.Add(transition);
    }

    private void Bring(Assignment[] changes, Func<Transition, bool> allowed) =>
        Take(
            writers[changes[0].Variable]
                .FirstOrDefault(each =>
                    allowed(each)
                    && state.Holds(each.Guard)
                    && changes.All(change =>
                        each.Updates.Any(update =>
                            update.Variable == change.Variable && state.ValueOf(update.Value) == change.Value
                        )
                    )
                )
                ?? throw new InvalidOperationException(
                    $"The model cannot make {changes[0].Variable} {changes[0].Variable.Values[changes[0].Value]}."
                )
        );

    private void FollowField()
    {
        LookAtSignals();
        var scheme = model.Interlocking.Scheme;
        var world = model.Interlocking.World;
        var variables = scheme
            .Points.Select(points => world.BladesOf(points.Id).Variable)
            .Concat(scheme.Tracks.Select(track => world.Occupied(track.Id).Variable));
        foreach (
            var change in variables
                .Select(variable => new Assignment(variable, Simulation.Read(variable)))
                .Where(each => state[each.Variable] != each.Value)
                .OrderByDescending(each => each.Value)
        )
        {
            // A driver who has gone no longer has authority, and the model has a step for losing it.
            foreach (
                var leaving in writers[change.Variable]
                    .Where(each => change.Value == 0 && each.Name.EndsWith("is left clear", StringComparison.Ordinal))
            )
            {
                leaving
                    .Guard.Variables()
                    .SelectMany(flag => writers[flag])
                    .Where(each => each.Name.Contains("stops short") && state.Holds(each.Guard))
                    .Distinct()
                    .ToList()
                    .ForEach(Take);
            }

            Bring([change], each => each.Name.Contains("is put on") == IsPlacingTrain);
        }

        LookAtSignals();
    }

    private void LookAtSignals() => Array.ForEach(Array.FindAll(sightings, each => state.Holds(each.Guard)), Take);

    private sealed class StepFollower(ModelFollower follower, Machine machine) : IControllerObserver
    {
        public void Started(ReadOnlySpan<byte> state)
        {
            follower.Take(follower.model.Transitions.First(each => each.Name == $"{machine.Item.Path}: restarts"));
            foreach (var input in machine.Inputs)
            {
                Follow([new(input.Variable, state[input.Variable.Index])]);
            }

            Compare(state);
        }

        public void Changed(ReadOnlySpan<Assignment> changes, ReadOnlySpan<byte> state)
        {
            Follow([.. changes]);
            Compare(state);
        }

        public void Fired(Rule rule, ReadOnlySpan<byte> state)
        {
            follower.Take(follower.rules[rule]);
            Compare(state);
        }

        public void Sent(Peer peer, Payload values)
        {
            byte[] sent = values.Values.ToArray();
            Follow([.. peer.Sends.Select((wire, index) => new Assignment(wire.Slot, sent[index]))]);
        }

        private void Follow(Assignment[] changes)
        {
            if (changes.Any(change => follower.state[change.Variable] != change.Value))
            {
                follower.Bring(changes, each => each.Updates.Count == changes.Length);
            }
        }

        /// <summary>
        /// The model tells every reader of a track at once, so inputs may be a moment ahead of the actor's.
        /// </summary>
        private void Compare(ReadOnlySpan<byte> state)
        {
            foreach (var variable in machine.Variables)
            {
                if (variable.Role != Role.Input && follower.state[variable] != state[variable.Index])
                {
                    Assert.Fail($"{machine} and the model differ on {variable}");
                }
            }
        }
    }
}
