using Akka.Actor;
using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>The simulated field in real time. No actor hears of a change to it before that change is durable.</summary>
/// <remarks>It takes a <see cref="Begin"/>, and then any <see cref="Drive"/>, <see cref="Instruct"/> or <see cref="Stimulus.Wake"/>.</remarks>
internal sealed class FieldActor(Railway railway, Interlocking interlocking, IWiring<FieldEffects> wiring) : JournalledActor<FieldEffects>(Path, wiring)
{
    /// <summary>An item's path has three parts, so none can be the same as this.</summary>
    public const string Path = "field";

    private readonly FieldMemory memory = new(railway.Scheme);
    private readonly SimulatedField field = new(railway, interlocking.Topology, wiring.Now);

    public static Props For(Railway railway, Interlocking interlocking, IWiring<FieldEffects> wiring) => Props.Create<FieldActor>(railway, interlocking, wiring);

    protected override void Recover(Entry entry) => memory.Recover(entry);

    protected override Entry Everything() => memory.Everything();

    protected override void Step(object message)
    {
        field.FollowClock(TimeOnly.FromDateTime(TimeOfDay.LocalDateTime), Now);
        if (message is Begin)
        {
            Start();
            return;
        }

        // One event at a time even when it is late, so that actors hear of each before the next.
        var now = Now;
        field.AdvanceTo(field.NextEvent is { } due && due < now ? due : now);
        if (message is Drive drive)
        {
            field.Drive(drive.Item, drive.Value);
        }

        var instruct = message as Instruct;
        string? refusal = instruct?.Action is { } action ? field.Apply(action) : null;
        var entry = memory.Changes(field);
        entry.Command = refusal is null ? instruct?.Command : null;
        bool isNews = entry.CalculateSize() > 0;
        Commit(isNews ? entry : null, new(field.TakeChanges(), refusal, isNews ? View() : null, field.NextEvent));
    }

    private void Start()
    {
        // At the very first start, points are found lying whichever way they are driven.
        if (NextIncarnation > 1)
        {
            memory.Restore(field);
        }

        field.AdvanceTo(field.Now);
        field.TakeChanges();
        var started = memory.Changes(field);
        started.Incarnation = NextIncarnation;
        var sources = interlocking.Network.Machines.SelectMany(machine => machine.Inputs).Select(input => input.Source).Distinct();
        Commit(started, new([.. sources.Select(item => (item, field.Read(item)))], null, View(), field.NextEvent));
    }

    private FieldView View() => new([.. field.Traffic.Trains.Select(View)], [.. memory.Incidents]);

    private TrainView View(Train train) => new(
        train.Name,
        train.Length,
        train.IsWrecked ? "wrecked" : field.Traffic.IsMoving(train) ? "moving" : "standing",
        [.. train.Ways.Select(way => way.Track)]);

    internal sealed record Begin;

    internal sealed record Drive(Item Item, byte Value);

    /// <param name="Action">Null only enters the command in the register.</param>
    internal sealed record Instruct(FieldCommand? Action, GivenCommand Command);
}

/// <param name="Inputs">Those that changed, in order. At the start, all of them.</param>
/// <param name="View">Null if it is as it was.</param>
internal sealed record FieldEffects(IReadOnlyList<(Item Item, byte Value)> Inputs, string? Refusal, FieldView? View, TimeSpan? WakeAt);
