using Akka.Actor;
using Tappet.Field;
using Tappet.Layout;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>The simulated field in real time. No actor hears of a change to it before that change is durable.</summary>
/// <remarks>
/// It takes a <see cref="Begin"/>, and then any <see cref="Drive"/>, <see cref="Instruct"/>, <see cref="Heard"/> or
/// <see cref="Stimulus.Wake"/>.
/// </remarks>
internal sealed class FieldActor : JournalledActor<FieldEffects>
{
    /// <summary>An item's path has three parts, so none can be the same as this.</summary>
    public const string Path = "field";

    private readonly Interlocking interlocking;
    private readonly FieldMemory memory;
    private readonly SimulatedField field;
    private readonly TrainHandover? handover;

    public FieldActor(Railway railway, Interlocking interlocking, NodeServices services, IWiring<FieldEffects> wiring)
        : base(Path, wiring)
    {
        this.interlocking = interlocking;
        memory = new(railway.Scheme);
        field = new(railway, interlocking.Topology, wiring.Now);
        if (services.Cluster is { Division.Territories.Count: > 1 } cluster)
        {
            handover = new(cluster.Division, cluster.Own, memory);
            field.Traffic.Border.IsForeign = handover.IsForeign;
        }
    }

    public static Props For(
        Railway railway,
        Interlocking interlocking,
        NodeServices services,
        IWiring<FieldEffects> wiring
    ) => Props.Create<FieldActor>(railway, interlocking, services, wiring);

    protected override void Recover(Entry entry)
    {
        memory.Recover(entry);
        handover?.Recover(entry);
    }

    protected override Entry Everything()
    {
        var entry = memory.Everything();
        entry.Borders = handover?.Kept;
        return entry;
    }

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

        if (message is Heard heard)
        {
            handover?.Hear(heard.Neighbour, heard.Report);
        }

        var instruct = message as Instruct;
        string? refusal = instruct?.Action is { } action
            ? handover?.Refusal(action, field.Traffic) ?? field.Apply(action)
            : null;
        var borders = handover?.Settle(field, NextIncarnation - 1);
        var entry = memory.Changes(field);
        entry.Borders = borders;
        entry.Command = refusal is null ? instruct?.Command : null;
        bool isNews = entry.CalculateSize() > 0;
        Commit(
            isNews ? entry : null,
            new(field.TakeChanges(), refusal, isNews ? View() : null, field.NextEvent)
            {
                Borders = isNews ? handover?.Report(field.Traffic) : null,
            }
        );
    }

    private void Start()
    {
        // At the very first start, points are found lying whichever way they are driven.
        if (NextIncarnation > 1)
        {
            memory.Restore(field);
        }

        field.AdvanceTo(field.Now);
        var borders = handover?.Settle(field, NextIncarnation);
        field.TakeChanges();
        var started = memory.Changes(field);
        started.Incarnation = NextIncarnation;
        started.Borders = borders;
        var sources = interlocking
            .Network.Machines.SelectMany(machine => machine.Inputs)
            .Select(input => input.Source)
            .Distinct();
        Commit(
            started,
            new([.. sources.Select(item => (item, field.Read(item)))], null, View(), field.NextEvent)
            {
                Borders = handover?.Report(field.Traffic),
            }
        );
    }

    private FieldView View() =>
        new(
            [
                .. field.Traffic.Trains.Select(View),
                .. (handover?.Leaving ?? []).Select(train => View(train) with { State = TrainView.Waiting }),
            ],
            [.. memory.Incidents]
        );

    private TrainView View(Train train) =>
        new(
            train.Name,
            train.Length,
            train.IsWrecked ? "wrecked"
                : field.Traffic.IsMoving(train) ? "moving"
                : "standing",
            [.. train.Ways.Select(way => way.Track)]
        );

    internal sealed record Begin;

    internal sealed record Drive(Item Item, byte Value);

    internal sealed record Heard(string Neighbour, Borders Report);

    /// <param name="Action">Null only enters the command in the register.</param>
    internal sealed record Instruct(FieldCommand? Action, GivenCommand Command);
}

/// <param name="Inputs">Those that changed, in order. At the start, all of them.</param>
/// <param name="View">Null if it is as it was.</param>
internal sealed record FieldEffects(
    IReadOnlyList<(Item Item, byte Value)> Inputs,
    string? Refusal,
    FieldView? View,
    TimeSpan? WakeAt
)
{
    /// <summary>What the neighbours' fields are to be told. Null if it is as it was.</summary>
    public Borders? Borders { get; init; }
}
