namespace Tappet.Field;

/// <summary>The actors that a <see cref="Simulation"/> runs. Each call returns once its facts are durable.</summary>
internal interface IActors
{
    /// <summary>Starts an actor from its journal, first crashing it if it is running.</summary>
    Effects Start(int actor, Func<Input, byte> field, TimeSpan now);

    Effects Handle(int actor, Stimulus stimulus, TimeSpan now);
}

/// <summary>Controllers with no actor around them, and their stored variables for a journal.</summary>
internal sealed class BareControllers(Network network) : IActors
{
    private readonly Controller?[] controllers = new Controller?[network.Machines.Count];
    private readonly int[] incarnations = new int[network.Machines.Count];

    /// <summary>Controllers that a copy shares, and that must be copied before they are changed.</summary>
    private readonly bool[] shared = new bool[network.Machines.Count];

    /// <summary>Gives each controller its observer as it starts.</summary>
    public Func<int, IControllerObserver>? Observers { get; init; }

    public BareControllers Copy(IControllerObserver? observer = null)
    {
        var copy = new BareControllers(network) { Observers = observer is null ? null : _ => observer };
        controllers.CopyTo(copy.controllers, 0);
        incarnations.CopyTo(copy.incarnations, 0);
        Array.Fill(shared, true);
        Array.Fill(copy.shared, true);
        return copy;
    }

    public Effects Start(int actor, Func<Input, byte> field, TimeSpan now)
    {
        var next = new Controller(network, actor) { Observer = Observers?.Invoke(actor) };
        foreach (var fact in controllers[actor]?.Snapshot() ?? [])
        {
            next.Recover(fact);
        }

        controllers[actor] = next;
        shared[actor] = false;
        return next.Start(++incarnations[actor], field, now);
    }

    public Effects Handle(int actor, Stimulus stimulus, TimeSpan now)
    {
        var controller = controllers[actor]
            ?? throw new InvalidOperationException($"{network.Machines[actor]} has not started.");
        if (shared[actor])
        {
            controller = new Controller(controller) { Observer = Observers?.Invoke(actor) };
            controllers[actor] = controller;
            shared[actor] = false;
        }

        return controller.Handle(stimulus, now);
    }
}
