namespace Tappet.Node;

/// <summary>One machine as a journalled actor. It decides nothing: its <see cref="Controller"/> does.</summary>
/// <remarks>It takes a <see cref="Begin"/>, and then any <see cref="Stimulus"/> or <see cref="Instruct"/>.</remarks>
internal sealed class EquipmentCore : ActorCore
{
    private readonly Controller controller;
    private readonly PlantedBugs bugs;
    private DateTimeOffset? lastWritten;

    public EquipmentCore(Controller controller, PlantedBugs bugs = default)
        : base(bugs)
    {
        this.controller = controller;
        this.bugs = bugs;
    }

    public override string Path => controller.Machine.Item.Path;

    protected override void Apply(Entry entry)
    {
        lastWritten = entry.When;
        foreach (var fact in entry.AllFacts)
        {
            controller.Recover(fact);
        }
    }

    protected override Entry Everything() => Entries.Of(controller.Snapshot());

    protected override (Entry? Entry, ActorReport Report) Decide(
        Stimulus message,
        TimeSpan now,
        DateTimeOffset timeOfDay
    )
    {
        if (message is Begin begin)
        {
            var timersFrom = bugs.Has(PlantedBug.TimerSurvivesRestart)
                ? now - (timeOfDay - (lastWritten ?? timeOfDay))
                : now;
            return Start(begin, timersFrom);
        }

        var instruct = message as Instruct;
        var effects = controller.Handle(instruct is null ? message : new Stimulus.Ordered(instruct.Order), now);
        var command = effects.Refused ? null : instruct?.Command;
        var entry = effects.Facts.Length > 0 || command is not null ? Entries.Of(effects.Facts) : null;
        entry?.Command = command;
        return (entry, new EquipmentReport(effects));
    }

    private (Entry Entry, ActorReport Report) Start(Begin begin, TimeSpan now)
    {
        var effects = controller.Start(NextIncarnation, input => begin.Inputs[input.Source], now);
        var entry = Entries.Of(effects.Facts);
        entry.Incarnation = NextIncarnation;
        return (entry, new EquipmentReport(effects));
    }

    /// <summary>Starts a new incarnation, with what its field equipment reads now.</summary>
    internal sealed record Begin(IReadOnlyDictionary<Item, byte> Inputs) : Stimulus
    {
        public static Begin Reading(Machine machine, Func<Input, byte> field) =>
            new(machine.Inputs.DistinctBy(input => input.Source).ToDictionary(input => input.Source, field));
    }

    /// <summary>An order whose command, if it is obeyed, is journalled in the same entry as its facts.</summary>
    internal sealed record Instruct(Order Order, GivenCommand? Command) : Stimulus;
}

internal sealed record EquipmentReport(Effects Effects) : ActorReport(Effects.WakeAt);
