using Akka.Actor;

namespace Tappet.Runtime;

/// <summary>One machine as a persistent actor. It decides nothing: its <see cref="Controller"/> does.</summary>
/// <remarks>It takes a <see cref="Begin"/>, and then any <see cref="Stimulus"/> or <see cref="Instruct"/>.</remarks>
internal sealed class EquipmentActor(string persistenceId, Controller controller, IWiring<Effects> wiring)
    : JournalledActor<Effects>(persistenceId, wiring)
{
    /// <param name="scope">Goes before the item's path, to keep apart runs that share a journal.</param>
    public static Props For(Network network, int actor, IWiring<Effects> wiring, string scope = "") =>
        Props.Create<EquipmentActor>(scope + network.Machines[actor].Item.Path, new Controller(network, actor), wiring);

    protected override void Recover(Entry entry)
    {
        foreach (var fact in entry.AllFacts)
        {
            controller.Recover(fact);
        }
    }

    protected override Entry Everything() => Entries.Of(controller.Snapshot());

    protected override void Step(object message)
    {
        if (message is Begin begin)
        {
            var first = controller.Start(NextIncarnation, input => begin.Inputs[input.Source], Now);
            var started = Entries.Of(first.Facts);
            started.Incarnation = NextIncarnation;
            Commit(started, first);
            return;
        }

        var instruct = message as Instruct;
        var effects = controller.Handle(
            instruct is null ? (Stimulus)message : new Stimulus.Ordered(instruct.Order),
            Now
        );
        var command = effects.Refused ? null : instruct?.Command;
        var entry = effects.Facts.Length > 0 || command is not null ? Entries.Of(effects.Facts) : null;
        entry?.Command = command;
        Commit(entry, effects);
    }

    /// <summary>Starts a new incarnation, with what its field equipment reads now.</summary>
    internal sealed record Begin(IReadOnlyDictionary<Item, byte> Inputs)
    {
        public static Begin Reading(Machine machine, Func<Input, byte> field) =>
            new(machine.Inputs.DistinctBy(input => input.Source).ToDictionary(input => input.Source, field));
    }

    /// <summary>An order whose command, if it is obeyed, is journalled in the same entry as its facts.</summary>
    internal sealed record Instruct(Order Order, GivenCommand? Command);
}
